/** One label may stand in lines that are about different things, as in `train: loss = 1` and `test: loss = 2`. */
import { copyOf } from '../text.ts';
import { SETTLED } from './reading/choice/choice.ts';
import type { Offer } from './reading/choice/offer.ts';
import { DATE_WORD, LOG_LEVEL } from './reading/findings/prose.ts';
import { Memory } from './reading/memory.ts';
import type { Line } from './reading/tokens/line.ts';
import { knownUnitAt } from './units.ts';

const MAX_CONTEXTS = 100;
/** A word that is not itself the label of a number, and is no part of a path or of an id such as `a3f9`. */
const FREE_WORD = /(?<![\p{L}\d_/.-])\p{L}{2,40}(?![\p{L}_/-]|\d+[\p{L}_/.-]|\.\w|["']? ?[=: ] ?["']?0)/gu;
const VARYING = new RegExp(`^(?:${LOG_LEVEL}|${DATE_WORD})$`, 'i');

/** The kinds of line that have given one name its samples. */
export class Contexts {
  private readonly ofOffers = new Memory<Offer, string>();
  private readonly seen = new Set<string>();
  private samples = 0;
  private firstLine = '';

  /**
   * For a sample. If it is the first from its kind of line, but not the name's first, this tells of the earlier ones.
   */
  note(offer: Offer, line: Line): { firstLine: string; isSettled: boolean } | undefined {
    const context = this.ofOffers.get(offer) ?? this.ofOffers.keep(offer, contextOf(offer, line));
    const earlier = this.samples++;
    if (this.seen.has(context) || this.seen.size === MAX_CONTEXTS) return undefined;
    this.seen.add(context);
    if (earlier === 0) this.firstLine = copyOf(line.text);
    return earlier === 0 ? undefined : { firstLine: this.firstLine, isSettled: earlier >= SETTLED };
  }
}

/** The free words before a label, which tell what its line is about. */
function contextOf({ label, key }: Offer, { shape }: Line): string {
  if (!label) return '';
  const words = shape.text.slice(Math.max(0, label.start - 200), label.start).match(FREE_WORD) ?? [];
  const telling = words.filter((word) => !VARYING.test(word) && knownUnitAt(word, 0) !== word);
  return `${key} ${telling.join(' ').toLowerCase()}`;
}
