/** What may stand under a table's first heading. */
import { cellOf } from './cells.ts';
import type { Row } from './row.ts';

/** Where the first column counts, a row has a number there, though a mark may be joined to it, as in `H1234`. */
export function withFirstCellLike(last: Row, row: Row): Row | undefined {
  const [first, ...others] = row.cells;
  if (row.isPlain || !last.cells[0]?.reading || first?.reading) return row;
  if (first?.kind === 'digits') return row;
  const marked = first && /^\D\d+$/.test(first.text) ? cellOf(first.text.slice(1), first.start + 1) : undefined;
  return marked && { ...row, cells: [marked, ...others] };
}
