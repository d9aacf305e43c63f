import type { Cell } from './cells.ts';
import type { Heading } from './headings.ts';

/** A line whose cells have been matched to a header's headings. */
export interface Row {
  /** The same array for row after row, until a row shows that a heading is really two. */
  headings: readonly Heading[];
  /** One for each heading. Undefined where it is blank. */
  cells: readonly (Cell | undefined)[];
  /** A delimiter parts its cells, or it has one number for each heading and nothing else. */
  isPlain: boolean;
  /** Each cell stands under its heading. */
  isAligned: boolean;
  /** Some heading has several numbers under it, and so gets none. */
  isCrowded?: boolean;
  /** What stands in front of the cells, with no heading over it. */
  tag: string;
}

/** How the rows of one table are split. */
export interface Layout {
  /** Empty where blanks part the cells. */
  delimiter: string;
  /** `last` is the table's latest row. */
  rowOf(line: string, last: Row): Row | undefined;
  /** What a further line of the header adds to each heading. Undefined if it is no such line. */
  wordsUnder(line: string, row: Row): string[] | undefined;
}

/** A header, and the first row that fits it. */
export interface Fit {
  layout: Layout;
  row: Row;
}

const NO_SAMPLES =
  /^\W*(?:\w+ )?(?:limits?|criteri\w+|tol(?:erances?)?|thresh\w*|targets?|goals?|totals?|sum|mean|averages?|avg)\b/i;
/** With another word, as in `max force`, these name a value. */
const EXTREMES = /^\s*(?:max|min)(?:imum|\.)? +[-+.]?\d/i;

/** A row of limits or of totals stands under the headings too. */
export function holdsLimitsOrTotals(line: string): boolean {
  return NO_SAMPLES.test(line) || EXTREMES.test(line);
}

export function startsWithNumber({ cells }: Row): boolean {
  return cells.find(Boolean)?.reading !== undefined;
}

export function numbersIn({ cells }: Row): number {
  return cells.reduce((count, cell) => (cell?.reading ? count + 1 : count), 0);
}

export function cellCountOf({ cells }: Row): number {
  return cells.reduce((count, cell) => (cell ? count + 1 : count), 0);
}
