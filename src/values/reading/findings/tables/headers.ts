/** Keeps the latest lines, and finds among them the header of a first row. It knows nothing of earlier tables. */
import { remembered } from '../../memory.ts';
import { isPadded } from '../../tokens/cells.ts';
import type { Line } from '../../tokens/line.ts';
import type { Summary } from '../finding.ts';
import { isInTitleCase, isLikeMessage, startsWithCounter } from '../prose.ts';
import { holdsLimits, isRound, mayBeFirst, startsWithWord } from './first-cell.ts';
import { firstRowOf, OWN_TAG } from './layout.ts';
import type { LineKind } from './line-kinds.ts';
import { isFull, type Layout, numberCells, type Row } from './row.ts';

/** A header is forgotten unless a row comes within this many lines of text. */
export const NEARBY_LINES = 10;
const MAX_HEADER_LINES = 3;
/** How many lines above a header can show that it is only a message between rows, or the lower line of a header. */
export const LINES_ABOVE_HEADER = 6;

/** A line that is not empty. */
export interface Above {
  line: Line;
  kind: LineKind;
  summary: Summary | undefined;
  /** Its number among all lines, with the empty ones. */
  number: number;
  /** It has been taken for a header. */
  hasRows?: boolean;
  /** A line that fitted it, but seemed to hold limits. */
  skipped?: { text: string; isSure: boolean };
}

/** A header, and the line that is being read as its first row. */
export interface Start {
  header: Above;
  /** The header's line, and those straight below it that may be the rest of it. */
  lines: Line[];
  row: Row;
}

const titleOf = ({ columns }: Layout): string => columns[0]?.headings.join(' ') ?? '';
const mayBeMessage = remembered((layout: Layout) => isLikeMessage(titleOf(layout)));

/** `above` has the lines before this one, the nearest last. */
export function startAt(line: Line, above: Above[]): Start | undefined {
  let best: Start | undefined;
  for (let index = above.length - 1; index >= Math.max(0, above.length - NEARBY_LINES); index--) {
    const { line: earlier, kind, hasRows } = above[index] as Above;
    // A row of limits may have no label, but then it leaves the first column blank.
    if (hasRows || (kind.isNumbers && earlier.startOf(1) < line.endOf(1))) break;
    const start = kind.mayBeHeader ? startUnder(index, line, above) : undefined;
    if (start && (!best || isBetter(start, best))) best = start;
  }
  return best;
}

function startUnder(index: number, line: Line, above: Above[]): Start | undefined {
  const header = above[index] as Above;
  const block = above.slice(index, index + MAX_HEADER_LINES);
  const end = block.findIndex(({ kind, number }, at) => !kind.mayBeHeader || number !== header.number + at);
  const lines = block.slice(0, end < 0 ? undefined : end).map((each) => each.line);
  const row = firstRowOf(lines, line);
  if (!row) return undefined;
  const nearby = above
    .slice(Math.max(0, index - LINES_ABOVE_HEADER), index)
    .filter(({ number }) => number >= header.number - LINES_ABOVE_HEADER);
  if (isLaterTaggedHeader(header, row, nearby) || isMessageBetweenRows(row, line, nearby)) return undefined;
  if (holdsLimits(row, line) || !mayBeFirst(row, line)) {
    header.skipped ??= { text: line.text, isSure: startsWithWord(row) || isRound(row, line) };
    return undefined;
  }
  // Other text may come between a header and its first row. The less sure the fit, the less so.
  const hasTextBetween = above.length - index > row.layout.lines + (header.skipped ? 1 : 0);
  const isOffColumns = !row.layout.delimiter && line.text.includes('  ') && !startsWithCounter(titleOf(row.layout));
  const isSure = row.isAligned || ((isFull(row) || row.layout.delimiter) && !isOffColumns && !mayBeMessage(row.layout));
  return !hasTextBetween || isSure ? { header, lines, row } : undefined;
}

/** Of `RUN STEP: n energy` and then `RUN SIZE: a b`, only the first may head rows with another tag, such as `RUN>`. */
function isLaterTaggedHeader({ line }: Above, row: Row, nearby: Above[]): boolean {
  return row.tag !== '' && /^\s*\w+ \w+:/.test(line.text) && OWN_TAG.test(nearby.at(-1)?.line.text ?? '');
}

/**
 * `checkpoint saved` has as many words as `Step Temp` by chance. It is off the columns, and the rows on both sides have
 * one shape and count on. Besides that it reads like a message, or the rows are aligned, as their header would then be
 * too.
 */
function isMessageBetweenRows(row: Row, line: Line, nearby: Above[]): boolean {
  const before = nearby.findLast(({ kind }) => !kind.isText)?.line;
  const title = titleOf(row.layout);
  if (row.isAligned || line.count < 2 || before?.shape.text !== line.shape.text || startsWithCounter(title))
    return false;
  const step = numberCells(row)[0]?.spot.first ?? 1;
  const countsOn = Number(line.numbers[step]) > Number(before.numbers[step]);
  const areAligned =
    isPadded(numberCells(row)) && !row.layout.delimiter && line.standsLike(before) && !isInTitleCase(title);
  // In `3 0.3`, `Rank errors` and `4 0`, the last number is another kind of thing.
  const differing = line.numbers.filter(
    (number, at) => at > 0 && number.includes('.') !== before.numbers[at]?.includes('.'),
  );
  return countsOn && 2 * differing.length < line.count && (mayBeMessage(row.layout) || areAligned);
}

/** A line further up is the header only if it explains more numbers, is a surer fit, or has the nearer line in it. */
function isBetter(further: Start, nearer: Start): boolean {
  const [ours, theirs] = [further, nearer].map(({ row }) => numberCells(row).length) as [number, number];
  const [ourWidth = 0, theirWidth = 0] = [further, nearer].map(({ row }) => row.layout.columns[0]?.headings.length);
  if (ours !== theirs) return ours > theirs;
  // A line such as `Values,` over `n,loss` only groups the columns.
  if (nearer.header.number < further.header.number + further.row.layout.lines) return ourWidth >= theirWidth;
  return !nearer.row.isAligned && (further.row.isAligned || mayBeMessage(nearer.row.layout));
}
