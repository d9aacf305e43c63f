import { type Cell, type Extent, isNumeric, overlap } from './cells.ts';
import { cutBetween, type Heading } from './headings.ts';
import type { Row } from './row.ts';

/** A short number may stand this far beside its heading. */
const SLACK = 2;
const MIN_NUMBERS_PER_CROWD = 3;

/** Gives each cell to the heading that it stands under. `mayCutAtText` is for a first row, which has no doubtful cells. */
export function rowByPosition(
  line: readonly Cell[],
  given: readonly Heading[],
  mayCutAtText: boolean,
): Row | undefined {
  const headings = [...given];
  const cells: (Cell | undefined)[] = [];
  const tags: string[] = [];
  /** The columns that have several numbers under or beside them. */
  const crowded = new Set<number>();
  let column = 0;
  for (const [index, cell] of line.entries()) {
    column = nearest(headings, cell, column);
    const heading = headings[column] as Heading;
    const before = cells[column];
    if (overlap(heading, cell) <= 0 && !(isNumeric(cell) && !before && isBeside(heading, cell, line[index + 1]))) {
      if (column === 0 && cell.end <= heading.start && !/^[-+]?\d*\.\d/.test(cell.text)) tags.push(cell.text);
      else if (isNumeric(cell)) crowded.add(column);
      // What follows the last column is a comment.
      else if (column === headings.length - 1 && cell.start >= heading.end) break;
    } else if (!before || isFlag(before)) cells[column] = cell;
    else if (!isFlag(cell)) {
      const mayCut = (isNumeric(before) && isNumeric(cell)) || (mayCutAtText && !before.text.endsWith(':'));
      const halves = mayCut ? cutBetween(heading, before, cell) : undefined;
      if (halves) {
        headings.splice(column, 1, ...halves);
        cells[++column] = cell;
      } else if (isNumeric(before) && isNumeric(cell)) crowded.add(column);
      else cells[column] = { ...cell, start: before.start, kind: 'text', reading: undefined };
    }
  }
  for (const at of crowded) cells[at] = undefined;
  if (cells.filter((cell) => cell?.reading).length < MIN_NUMBERS_PER_CROWD * crowded.size) return undefined;
  const isSame = headings.length === given.length;
  const isCrowded = crowded.size > 0;
  return {
    headings: isSame ? given : headings,
    cells,
    isPlain: false,
    isAligned: true,
    isCrowded,
    tag: tags.join(' '),
  };
}

/** The index of the extent that shares most with this one, or else is closest. The search only moves right. */
export function nearest(extents: readonly Extent[], to: Extent, from: number): number {
  let best = from;
  for (let at = from + 1; at < extents.length; at++) {
    const extent = extents[at] as Extent;
    if (overlap(extent, to) > overlap(extents[best] as Extent, to)) best = at;
    if (extent.end >= to.end) break;
  }
  return best;
}

function isBeside(heading: Heading, cell: Cell, next: Cell | undefined): boolean {
  return overlap(heading, cell) >= -SLACK && !(next && isNumeric(next) && overlap(heading, next) > 0);
}

/** A lone letter or sign beside a number, such as the `*` for a criterion that is met. */
export function isFlag(cell: Cell): boolean {
  return cell.kind === 'text' && cell.text.length === 1;
}
