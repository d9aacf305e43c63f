/** What may stand under a table's first heading. Limits and totals often have nothing there, but so do some rows. */
import { isFlag } from './by-position.ts';
import { cellOf } from './cells.ts';
import { cellCountOf, type Row } from './row.ts';

const MIN_CELLS_AFTER_BLANK = 5;

/** With no row to compare it to, one that starts blank must be long and full, and count from 0. */
export function mayBeFirst(row: Row): boolean {
  if (!startsBlank(row)) return true;
  return (
    isLong(row) && isFullAfterBlank(row) && countIn(row) === 0 && row.cells.some((cell) => cell?.text.includes('.'))
  );
}

/** A later row may start blank where its next cell counts on by one, or if it is long and the column is for marks. */
export function mayFollow(first: Row, last: Row, row: Row): boolean {
  if (!startsBlank(row)) return true;
  const [mark] = first.cells;
  const isForMarks = mark ? isFlag(mark) : !first.tag;
  if (isForMarks && isLong(row)) return countIn(row) >= 0 && countIn(last) >= 0;
  return isFullAfterBlank(row) && countIn(row) === countIn(last) + 1;
}

/** Where the first column counts, a row has a number there, though a mark may be joined to it, as in `H1234`. */
export function withFirstCellLike(last: Row, row: Row): Row | undefined {
  const [first, ...others] = row.cells;
  if (row.isPlain || !last.cells[0]?.reading || first?.reading) return row;
  if (first?.kind === 'digits' || startsBlank(row)) return row;
  const marked = first && /^\D\d+$/.test(first.text) ? cellOf(first.text.slice(1), first.start + 1) : undefined;
  return marked && { ...row, cells: [marked, ...others] };
}

function startsBlank({ cells, tag }: Row): boolean {
  return !cells[0] && !tag;
}

function isLong(row: Row): boolean {
  return cellCountOf(row) >= MIN_CELLS_AFTER_BLANK;
}

function isFullAfterBlank(row: Row): boolean {
  return cellCountOf(row) === row.headings.length - 1;
}

/** The whole number in its second cell, or NaN. */
function countIn({ cells }: Row): number {
  const cell = cells[1];
  return cell?.reading && /^\d+[a-z]?$/i.test(cell.text) ? cell.reading.value : Number.NaN;
}
