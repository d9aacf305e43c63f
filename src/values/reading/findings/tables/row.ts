import { type Cell, type Extent, sharesEdge } from '../../tokens/cells.ts';
import type { Column } from '../finding.ts';

export interface Heading extends Extent {
  text: string;
}

/** A line's cells, matched to headings. */
export interface Split {
  /** They differ from the table's if this row has shown that one heading is really two. */
  headings: Heading[];
  /** One for each heading. Undefined where it is blank. */
  cells: (Cell | undefined)[];
  /** What stands in front of the cells, with no heading over it. */
  tag: string;
  /** Its cells were matched by their count or their delimiters, so it does not matter where they stand. */
  isCounted: boolean;
  /** Each cell stands under its heading. */
  isAligned: boolean;
}

/** How the rows of one table are split. It is settled by the header and the first row. */
export interface Layout {
  /** What stands before the cells in each line, such as a time. */
  prefix: RegExp | undefined;
  /** Empty where blanks part the cells. */
  delimiter: string;
  first: Split;
  columns: Column[];
  /** How many lines the header has, and whether each row may have as many. */
  lines: number;
  mayWrap: boolean;
}

export interface Row extends Split {
  layout: Layout;
}

export function numberCells({ cells }: Split): Cell[] {
  return cells.filter((cell): cell is Cell => cell?.kind === 'number');
}

/** It has one number for each heading. */
export function isFull(split: Split): boolean {
  return split.isCounted && numberCells(split).length === split.headings.length;
}

/** It has half of the other row's numbers at least, and they start or end where those do. */
export function linesUp(row: Split, other: Split): boolean {
  const both = [...row.cells.keys()].filter(
    (at) => row.cells[at]?.kind === 'number' && other.cells[at]?.kind === 'number',
  );
  const areEnough = both.length >= Math.min(2, row.headings.length) && 2 * both.length >= numberCells(other).length;
  return areEnough && both.every((at) => sharesEdge(row.cells[at] as Cell, other.cells[at] as Cell));
}

/** Half of its numbers at least are whole, or have a point or an exponent, where the other row's do. */
export function hasSameFormats(row: Split, other: Split): boolean {
  const formatAt = ({ cells }: Split, at: number): string => (cells[at]?.text ?? '').replace(/[^.ed]/gi, '');
  const differing = row.cells.filter(
    (cell, at) => cell && other.cells[at] && /\d/.test(cell.text) && formatAt(row, at) !== formatAt(other, at),
  );
  return 2 * differing.length <= numberCells(row).length;
}
