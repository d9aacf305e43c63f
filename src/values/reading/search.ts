import type { Claim } from './claim.ts';
import type { Label } from './label.ts';

export type TakeLabel = (claim: Claim, label: Label) => void;

/** Which names a reader looks for. It chooses where to look, and has no say in what a line means. */
export interface Search {
  /** Some wanted name has several words. */
  readonly hasPhrases: boolean;
  /** Undefined for a name that is not wanted. */
  claimOf(name: string): Claim | undefined;
  /** Hands over each label in this line, with the claim of its name. */
  findLabels(line: string, take: TakeLabel): void;
  /** False only for a line in which neither a wanted name nor a summary's heading can start. */
  hasWord(line: string): boolean;
  /** Whether a wanted heading may start in this line. */
  mayHaveHeading(line: string): boolean;
  /** Told of a name whose table is no longer followed, so that its samples may be incomplete. */
  giveUp?(claim: Claim): void;
}
