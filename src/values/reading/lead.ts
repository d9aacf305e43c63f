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

/** The text that came at some place, up to the end of a lead. If it comes again, it needs no search. */
export class Sequel {
  lead: Lead | undefined;
  private text: RegExp | undefined;
  private misses = 0;

  /** Where the text ends, if it stands here. */
  endIn(line: string, from: number): number | undefined {
    if (!this.text) return undefined;
    this.text.lastIndex = from;
    return this.text.test(line) ? this.text.lastIndex : undefined;
  }

  /** For other text that has come instead. No name may end in it before its end. */
  learn(text: string, lead: Lead): void {
    // A log's first lines are not its usual ones. To learn costs much, so it is done ever more seldom.
    if (!Number.isInteger(Math.log2(++this.misses))) return;
    this.lead = lead;
    this.text = PLAIN_WORDS.test(text) ? new RegExp(`${copyOf(text)}(?![a-zA-Z])`, 'y') : undefined;
  }
}
