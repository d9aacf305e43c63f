/** The ways in which two rows show that they are of one table. */
import type { Cell } from './cells.ts';
import { numbersIn, type Row } from './row.ts';

/** It has half of the other row's numbers at least, and they start or end where those do. */
export function linesUp(row: Row, other: Row): boolean {
  const pairs = numbersInBoth(row, other);
  const areEnough = pairs.length >= Math.min(2, row.headings.length) && 2 * pairs.length >= numbersIn(other);
  return areEnough && pairs.every(([cell, above]) => cell.end === above.end || cell.start === above.start);
}

/** Half of its numbers at least are whole, or have a point or an exponent, where the other row's do. */
export function hasSameFormats(row: Row, other: Row): boolean {
  const pairs = numbersInBoth(row, other).filter((pair) =>
    pair.every(({ reading }) => Number.isFinite(reading?.value)),
  );
  return 2 * pairs.filter(([cell, above]) => formatOf(cell) === formatOf(above)).length >= pairs.length;
}

/** It has words where the other row has, and its first cell is whole if that row's is. */
export function hasSameKinds(row: Row, other: Row): boolean {
  const isWhole = ({ cells }: Row): boolean => !cells[0]?.text.includes('.');
  const isText = (cell: Cell | undefined): boolean => cell?.kind === 'text';
  return isWhole(row) === isWhole(other) && row.cells.every((cell, at) => isText(cell) === isText(other.cells[at]));
}

function formatOf({ text }: Cell): string {
  return /\d[ed][-+]?\d/i.test(text) ? 'exponent' : text.includes('.') ? 'point' : 'whole';
}

function numbersInBoth(row: Row, other: Row): [Cell, Cell][] {
  const pairs: [Cell, Cell][] = [];
  for (const [at, cell] of row.cells.entries()) {
    const above = other.cells[at];
    if (cell?.reading && above?.reading) pairs.push([cell, above]);
  }
  return pairs;
}
