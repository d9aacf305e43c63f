/** Matches cells to the headings that they stand under. */
import { type Cell, cellOf, type Extent, isFlag, overlap } from '../../tokens/cells.ts';
import type { Line } from '../../tokens/line.ts';
import type { Heading, Split } from './row.ts';

/** A short number may stand this far beside its heading. */
const SLACK = 2;
const MIN_NUMBERS_PER_CROWD = 3;

/** `isCrowded`: some heading has several numbers under it, and so gets no sample. */
export function byPosition(
  all: readonly Cell[],
  given: readonly Heading[],
  isFirstRow: boolean,
): (Split & { isCrowded: boolean }) | undefined {
  const headings = [...given];
  const cells: (Cell | undefined)[] = [];
  const tags: string[] = [];
  /** The last of the numbers that are under or beside one heading. */
  const crowded = new Map<number, Cell>();
  let column = 0;
  for (const [index, cell] of all.entries()) {
    column = nearest(headings, cell, column);
    const heading = headings[column] as Heading;
    const before = cells[column];
    if (overlap(heading, cell) <= 0 && (before || !isBeside(heading, cell, all[index + 1]))) {
      if (column === 0 && cell.end <= heading.start && !/^[-+]?\d*\.\d/.test(cell.text)) tags.push(cell.text);
      else if (cell.kind !== 'word') crowded.set(column, cell);
      // What follows the last column is a comment.
      else if (column === headings.length - 1 && cell.start >= heading.end) break;
    } else if (!before || isFlag(before)) cells[column] = cell;
    else if (!isFlag(cell)) {
      // In a later row, `Cuts: 27` may stand in place of a number, and must not cut its heading in two.
      const numbers = [before, cell].filter(({ kind }) => kind !== 'word').length;
      const mayCut = numbers === 2 || (numbers === 1 && isFirstRow && !before.text.endsWith(':'));
      const halves = mayCut && cutBetween(heading, before, cell);
      if (halves) {
        headings.splice(column, 1, ...halves);
        cells[++column] = cell;
      } else if (numbers === 2) crowded.set(column, cell);
      else cells[column] = { ...before, text: `${before.text} ${cell.text}`, end: cell.end, kind: 'word' };
    }
  }
  const numbers = cells.filter((cell, at) => cell?.kind === 'number' && !crowded.has(at)).length;
  if (isFirstRow && numbers < MIN_NUMBERS_PER_CROWD * crowded.size) return undefined;
  for (const [at, last] of crowded) cells[at] = crowdOf(cells[at] ?? last, last);
  const split = { headings: headings.length === given.length ? given : headings, cells, tag: tags.join(' ') };
  return { ...split, isPlain: false, isCounted: false, isAligned: true, isCrowded: crowded.size > 0 };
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

/** Splits the numbers that have run together, as `2012345.678` under `step   energy`, where the columns end. */
export function splitAtEdges(line: Line, cells: readonly Cell[], columns: readonly Extent[]): Cell[] {
  let column = 0;
  return cells.flatMap((cell) => {
    while ((columns[column]?.end ?? Infinity) <= cell.start) column++;
    // A wide number may also reach into a blank cell, but not over all of it.
    if (cell.kind === 'word' || (cell.kind === 'number' && cell.start > (columns[column]?.start ?? 0))) return cell;
    const parts: Cell[] = [];
    for (let start = cell.start; (columns[column]?.end ?? Infinity) <= cell.end; column++) {
      const [from, to] = [start - cell.start, (columns[column] as Extent).end - cell.start];
      parts.push(cellOf(line, cell.offset + from, cell.text.slice(from, to), start));
      start = cell.start + to;
    }
    const areNumbers = parts.every(({ kind, text }) => kind === 'number' && !/^\.|\.$/.test(text));
    return areNumbers && parts.at(-1)?.end === cell.end ? parts : cell;
  });
}

/** Several numbers under one heading are no number. */
function crowdOf(first: Cell, last: Cell): Cell {
  const spot =
    first.spot.first > 0 && last.spot.first > 0 ? { ...first.spot, last: last.spot.last, to: last.spot.to } : last.spot;
  return { ...first, end: last.end, kind: 'digits', spot };
}

function isBeside(heading: Heading, cell: Cell, next: Cell | undefined): boolean {
  const isNextUnder = next !== undefined && next.kind !== 'word' && overlap(heading, next) > 0;
  return cell.kind !== 'word' && overlap(heading, cell) >= -SLACK && !isNextUnder;
}

/** Cuts a phrase that stands over two cells, as `lowest highest`, at the blank that is nearest to the edge of either. */
function cutBetween({ text, start, end }: Heading, left: Cell, right: Cell): [Heading, Heading] | undefined {
  const miss = (at: number): number =>
    Math.min(Math.abs(start + at - left.end), Math.abs(start + at + 1 - right.start));
  const blanks = [...text.matchAll(/ (?![([])/g)].map(({ index }) => index);
  const [at] = blanks
    .filter((at) => start + at >= left.start && start + at < right.end)
    .sort((a, b) => miss(a) - miss(b));
  if (at === undefined) return undefined;
  const first = { text: text.slice(0, at), start, end: start + at };
  const second = { text: text.slice(at + 1), start: first.end + 1, end };
  return overlap(first, left) >= 0 && overlap(second, right) >= 0 ? [first, second] : undefined;
}
