/** A line, or part of one, as a person would see it. */
export interface Line {
  text: string;
  /** Where a match may start. Above 0 only in the later slices of a long line, where the text before is context. */
  from: number;
  /** A `prompt` is as much as has arrived, and a `slice` is part of a long line. More may follow either. */
  extent: 'finished' | 'prompt' | 'slice';
}
