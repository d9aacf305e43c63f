/**
 * A warning means that the verdict or the results may be wrong, and its text says how to clear it. `--strict` counts it.
 * All else is a hint, which `--quiet` silences.
 */
export type Level = 'hint' | 'warning';

/** One entry of the catalogue: how the facts of an event are put into words. */
export interface Message<Facts> {
  level: Level;
  /** For a warning: whether these facts are too weak a sign for one, so that it is said as a hint. */
  isOnlyAHint?(facts: Facts): boolean;
  words(facts: Facts): string;
  /** It is said once for each value of this fact. Without one, it is said once for each text. */
  oncePer: keyof Facts | undefined;
}

/** Facts that are all text. */
export type Texts<Name extends string> = Record<Name, string>;

export function hint<Facts>(words: (facts: Facts) => string, oncePer?: keyof Facts): Message<Facts> {
  return { level: 'hint', words, oncePer };
}

export function warning<Facts>(words: (facts: Facts) => string, oncePer?: keyof Facts): Message<Facts> {
  return { level: 'warning', words, oncePer };
}
