import { copyOf } from '../../text.ts';
import type { Name } from './names-in.ts';

/** Words that mean the same wherever they stand, and need no escaping. */
const PLAIN_WORDS = /^[a-z_ ,;:]{1,100}$/i;

/** Text that ends in names. It comes again and again with other numbers, mostly in the same order. */
export class Lead {
  readonly names: Name[];
  /** What follows its number. */
  readonly inLine = new Sequel();
  /** How the next line with a label starts, if it is the first in its own. */
  readonly nextLine = new Sequel();

  constructor(names: Name[]) {
    this.names = names;
  }
}

/** The text that first came at some place, up to the end of a lead. If it comes again, it needs no search. */
export class Sequel {
  lead: Lead | undefined;
  private text: RegExp | undefined;

  /** Where the text ends, if it stands here. */
  endIn(line: string, from: number): number | undefined {
    if (!this.text) return undefined;
    this.text.lastIndex = from;
    return this.text.test(line) ? this.text.lastIndex : undefined;
  }

  /** No name may end in the text before its end. */
  learn(text: string, lead: Lead): void {
    this.lead = lead;
    this.text = PLAIN_WORDS.test(text) ? new RegExp(copyOf(text), 'y') : undefined;
  }
}
