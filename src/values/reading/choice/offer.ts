/** A finding, as one name sees it. */
import { knownUnitAt } from '../../units.ts';
import type { Column, Finding, Label, Position } from '../findings/finding.ts';
import { LOG_LEVEL } from '../findings/prose.ts';
import type { Shape } from '../tokens/shape.ts';

/** How well a place fits a name. The lower is the better. */
export const RANKS = {
  column: 0,
  /** `energy = 5` */
  plain: 1,
  /** `kinetic energy = 5` */
  qualified: 2,
  /** `energy (eV) = 5`, `energy is 5`, `energy .... 5` and `energy < 5`. With a word before it, it is one worse. */
  otherForm: 3,
  /** `| energy | 5 |`, which is often a closing table. */
  bars: 5,
  /** Added for one of several numbers, as in `energy[2]`. */
  part: 6,
  /** Added where the place holds no plain number. */
  text: 20,
};

export interface Offer {
  finding: Finding;
  rank: number;
  /** Offers with the same key are from the same place. */
  key: string;
  /** For a label: where the name stands in the shape's text, and what it leaves out before and after itself. */
  label?: { start: number; end: number; qualifier: string; remark: string };
  /** For a name that has a number in it, and so fits only some lines of the shape. */
  nameWithNumbers?: string;
  /** This is the best name for its finding, and so the one to list. */
  isBest?: boolean;
  /** All the places that fit the name equally well in this line, if there are several. */
  rivals?: Offer[];
}

/** These would make the name the end of a longer one: val_loss, train/loss, train.loss, or the option --loss. */
export const PART_OF_NAME = String.raw`[\p{L}\p{N}_/\\.@$-]`;
const WORD_BEFORE = /(?<=(?:^|[\s"'([{,;|])(\p{L}{1,40}|0-0)[ \u00a0])/uy;
const SUBJECT = /(?<=\bfor (\p{L}[\p{L}\d_.]{0,40}), )/uy;
const NO_QUALIFIER = new RegExp(`^(?:${LOG_LEVEL}|the)$`, 'i');

/** For a name that stands from `start` to `end` in the shape's text. Undefined if a person would not read it so. */
export function labelOffer(shape: Shape, finding: Finding<Label>, start: number, end: number): Offer | undefined {
  const { form, sign, remarkEnd } = finding.place;
  const qualifier = wordBefore(shape.text, start);
  const remark = shape.text.slice(end, remarkEnd).replace(/^\s+/, ' ');
  const before = shape.text.slice(Math.max(0, start - 80), start);
  const isPadded = shape.text.startsWith('  ', remarkEnd);
  // With a word before it and a remark after it, as in `initial energy (at the start)`, too much is left out.
  if (qualifier && remark) return undefined;
  // `stop when residual < 1e-6` and `the limit for residual is 1e-6` tell of a setting.
  if (!isPadded && ((form === '<' && /\p{L}/u.test(before)) || (form === 'is' && qualifier))) return undefined;
  // `*** energy ***` is a banner, and no overflow.
  if (!sign && shape.formats[finding.spot.first - 1] === '**' && /^\W*\*/.test(shape.text)) return undefined;

  const rank = form === '|' ? RANKS.bars : (form || remark ? RANKS.otherForm : RANKS.plain) + (qualifier ? 1 : 0);
  const key = `${qualifier.toLowerCase()}\n${remark}\n${form}`;
  return { finding, rank: rank + textRank(finding), key, label: { start, end, qualifier, remark } };
}

/** `fullness` is the name's index among the column's names. */
export function columnOffer(finding: Finding<Column>, fullness: number): Offer {
  const { heading, headings } = finding.place;
  // Where a name fits two columns, as `rms` fits `rms` and `rms(c)`, it means the one that it names most fully.
  const rank = RANKS.column + fullness / 10 + textRank(finding);
  return { finding, rank, key: `${heading}\n${headings[0]}`, isBest: fullness === 0 };
}

export function positionOffer(finding: Finding<Position>): Offer {
  return { finding, rank: RANKS.column, key: '' };
}

/** The best of one name's offers from one line. */
export function bestOffers(offers: Offer[]): Offer[] {
  const sorted = offers.toSorted((a, b) => a.rank - b.rank);
  const [best] = sorted as [Offer];
  // Names with numbers fit different labels of one shape, as in `probe 1 = 5, probe 2 = 6`.
  if (best.nameWithNumbers) return sorted;
  const rivals = sorted.filter(({ rank }) => rank === best.rank);
  if (rivals.length > 1 && best.rank < RANKS.text) return [{ ...best, rivals }];
  return sorted.filter((offer, at) => at === 0 || (at === 1 && offer.rank === RANKS.qualified));
}

function textRank({ unit }: Finding): number {
  return unit === undefined ? RANKS.text : 0;
}

/** Empty unless it may qualify the name that starts here. */
function wordBefore(text: string, at: number): string {
  WORD_BEFORE.lastIndex = at;
  const word = WORD_BEFORE.exec(text)?.[1];
  return !word || NO_QUALIFIER.test(word) || knownUnitAt(word, 0) === word ? '' : word;
}

/** The `Ux` in `for Ux, residual = 1`, given where `residual` starts. */
export function subjectOf(text: string, start: number): string | undefined {
  SUBJECT.lastIndex = start;
  return SUBJECT.exec(text)?.[1];
}
