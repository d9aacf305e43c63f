import { type Cell, type Extent, sharesEdge } from '../../tokens/cells.ts';

export interface Heading extends Extent {
  text: string;
  /** What the further lines of the header have for it. */
  below?: string[];
}

/** How the rows of one table are split. It is settled by the header and the first row. */
export interface Layout {
  /** Under this, its rows are remembered. */
  key: string;
  /** What stands before the cells in each line, such as a time. */
  prefix: RegExp | undefined;
  /** Empty where blanks part the cells. */
  delimiter: string;
  headings: readonly Heading[];
  /** The headings' texts, and all of them in one. */
  texts: Set<string>;
  title: string;
  /** How many lines the header has. */
  lines: number;
  first: Split;
}

/** A line's cells, matched to headings. */
export interface Split {
  /** They differ from the layout's if this row has shown that one heading is really two. */
  headings: readonly Heading[];
  /** One for each heading. Undefined where it is blank. */
  cells: readonly (Cell | undefined)[];
  /** What stands in front of the cells, with no heading over it. */
  tag: string;
  /** A delimiter parts its cells, or it has one number for each heading and nothing else. */
  isPlain: boolean;
  /** Its cells were matched by their count, so it does not matter where they stand. */
  isCounted: boolean;
  /** Each cell stands under its heading. */
  isAligned: boolean;
}

export interface Row extends Split {
  layout: Layout;
}

export function numberCells({ cells }: Split): Cell[] {
  return cells.filter((cell): cell is Cell => cell?.kind === 'number');
}

export function headingsOf({ headings }: Pick<Split, 'headings'>): string[] {
  return headings.map(({ text }) => text).filter(Boolean);
}

/** Whether two headers are versions of each other. */
export function sharesHeadings(a: Layout, b: Layout): boolean {
  const ours = [...a.texts];
  const [first] = b.texts;
  return ours[0] === first || ours.filter((text) => b.texts.has(text)).length > Math.max(1, ours.length / 2);
}

/** It has half of the other row's numbers at least, and they start or end where those do. */
export function linesUp(row: Split, other: Split): boolean {
  const pairs = numbersInBoth(row, other);
  const areEnough = pairs.length >= Math.min(2, row.headings.length) && 2 * pairs.length >= numberCells(other).length;
  return areEnough && pairs.every(([cell, above]) => sharesEdge(cell, above));
}

/** The share of its numbers that are whole, or have a point or an exponent, where the other row's do. */
export function shareOfSameFormats(row: Split, other: Split): number {
  const pairs = numbersInBoth(row, other).filter((pair) => pair.every(({ text }) => /^[^*]*\d/.test(text)));
  const same = pairs.filter(([cell, above]) => formatOf(cell) === formatOf(above));
  return pairs.length > 0 ? same.length / pairs.length : 1;
}

export function formatOf({ text }: Cell): 'exponent' | 'point' | 'whole' {
  return /\d[ed][-+]?\d/i.test(text) ? 'exponent' : text.includes('.') ? 'point' : 'whole';
}

function numbersInBoth(row: Split, other: Split): [Cell, Cell][] {
  const pairs: [Cell, Cell][] = [];
  for (let at = 0; at < row.cells.length; at++) {
    const [cell, above] = [row.cells[at], other.cells[at]];
    if (cell?.kind === 'number' && above?.kind === 'number') pairs.push([cell, above]);
  }
  return pairs;
}
