import type { Column, Finding, Label } from '../findings/finding.ts';
import type { Wishes } from '../findings/tables/tables.ts';
import type { Line } from '../tokens/line.ts';
import type { Choice } from './choice.ts';
import type { Offer } from './offer.ts';

export interface NamedOffer {
  choice: Choice;
  offer: Offer;
}

/** Which names a reader reads: those of the conditions, or all for `--list`. It has no say in what a line means. */
export interface Names extends Wishes {
  /** Undefined for a name that is not wanted. */
  choiceOf(name: string): Choice | undefined;
  /** The wanted names that this label may be read as. The answer must hold for every line of this shape. */
  offersOf(finding: Finding<Label>, line: Line): NamedOffer[];
  /** The wanted names such as `Epoch[1]`, for a cell such as `1/50`. */
  partsOf?(finding: Finding<Column>): NamedOffer[];
  /** False only for a line that has no part of a wanted name. */
  hasWord(text: string): boolean;
}
