/** A line, or part of one, as a person would see it. */
export interface Line {
  text: string;
  /** Where a match may start. Above 0 only in the later slices of a long line, where the text before is context. */
  from: number;
  /** A `prompt` is as much as has arrived, and a `slice` is part of a long line. More may follow either. */
  extent: 'finished' | 'prompt' | 'slice';
  /** For a prompt: nothing has been added for so long that a group at its end is taken to be whole. */
  isSettled?: boolean;
  /** For a last line with no line end: whoever wrote it has failed, perhaps in the middle of a number. */
  isCutOff?: boolean;
}
