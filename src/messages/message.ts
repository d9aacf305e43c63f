/** One entry of the catalogue: how the facts of an event are put into words. */
export interface Message<Facts> {
  /** A hint is advice, which `--quiet` silences. A warning says that something went wrong, and the run goes on. */
  level: 'hint' | 'warning';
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
