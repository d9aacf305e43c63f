import { isDigitAt, type Reading, readNumber, readPlainNumber, startsLikeNumber } from '../../../numbers.ts';
import { knownUnitAt } from '../../units.ts';

/** Where something stands in its line. */
export interface Extent {
  start: number;
  end: number;
}

export interface Cell extends Extent {
  text: string;
  /** `digits` start like a number but are none, as `12:30`. A `dash` holds the place of a number. */
  kind: 'number' | 'digits' | 'dash' | 'text';
  reading: Reading | undefined;
}

const DASH = /^(?:-+|[–—]|n\/a)$/i;
/** Solvers flag a number with a sign or a letter. The letters that are left out are units. */
const MARKED = /^([-+]?[\d.]+(?:[eEdD][-+]\d+)?)(?:[*+#]|(?![kKMGTBsmd])[a-zA-Z])$|^([-+]?[\d.]+[eE][-+]\d+)[a-zA-Z]$/;
/** A negative number leaves no room for a blank before it. */
const FUSED = /^[-+]?(?:\d*\.)?\d+(?:[eEdD][-+]\d+)?(?=-\d*\.\d)/;
const TOKEN = /"[^"\s]*"(?![^\s|])|[^\s|]+/g;

export function cellOf(text: string, start = 0): Cell {
  if (isWord(text)) return { text, start, end: start + text.length, kind: 'text', reading: undefined };
  const marked = isDigitAt(text, text.length - 1) ? null : MARKED.exec(text);
  const reading = text === '*' ? undefined : readNumber(marked?.[1] ?? marked?.[2] ?? text);
  const kind = reading ? 'number' : startsLikeNumber(text, 0) ? 'digits' : DASH.test(text) ? 'dash' : 'text';
  return { text, start, end: start + text.length, kind, reading };
}

/** A quick test for most text. It leaves out what may be `inf`, `nan` or `n/a`. */
function isWord(text: string): boolean {
  return /^(?![qs]?n[a/]|inf)[a-z([=:#]/i.test(text);
}

let latest = { line: '', cells: [] as Cell[] };

/** Splits a line at blanks and bars. Several tables may ask for the same line. */
export function cellsIn(line: string): readonly Cell[] {
  if (line === latest.line) return latest.cells;
  const cells: Cell[] = [];
  let isError = false;
  let end = 0;
  for (const text of line.match(TOKEN) ?? []) {
    const index = line.indexOf(text, end);
    const before = cells.at(-1);
    end = index + text.length;
    const reading = readPlainNumber(text, 0);
    const follows = before?.kind === 'number';
    // In `1.5 +/- 0.1` and `20 ms`, all belongs to the first number.
    if (isError) isError = false;
    else if (reading?.end === text.length) cells.push({ text, start: index, end, kind: 'number', reading });
    else if (follows && /^(?:\+\/?-|±)$/.test(text)) isError = true;
    else if (follows && before.reading && index === before.end + 1 && isUnit(text)) before.reading.unit ||= text;
    else pushUnfused(cells, text, index);
  }
  latest = { line, cells };
  return cells;
}

/** A single letter may as well be a flag or an element. */
function isUnit(text: string): boolean {
  return (text.length > 1 || text === 's' || text === '%') && knownUnitAt(text, 0) === text;
}

function pushUnfused(cells: Cell[], token: string, index: number): void {
  let at = 0;
  for (let first = FUSED.exec(token); first; first = FUSED.exec(token.slice(at))) {
    cells.push(cellOf(first[0], index + at));
    at += first[0].length;
  }
  cells.push(cellOf(token.slice(at), index + at));
}

/** Splits the cells that have run together. `ends` are where the columns end. */
export function splitAtEdges(cells: readonly Cell[], ends: readonly Extent[]): readonly Cell[] {
  const split: Cell[] = [];
  let column = 0;
  const partsOf = (cell: Cell): Cell[] => {
    const parts: Cell[] = [];
    for (let start = cell.start; start < cell.end; column++) {
      const end = ends[column]?.end ?? Infinity;
      if (end > cell.end || (parts.length === 0 && end === cell.end)) return [cell];
      parts.push(cellOf(cell.text.slice(start - cell.start, end - cell.start), start));
      start = end;
    }
    return parts.every(({ reading, text }) => reading && !text.startsWith('.') && !text.endsWith('.')) ? parts : [cell];
  };
  for (const cell of cells) {
    while (column < ends.length && (ends[column] as Extent).end <= cell.start) column++;
    // A wide number may also reach into a blank cell, but not over all of it.
    if (cell.kind === 'text' || (cell.reading && cell.start > (ends[column]?.start ?? 0))) split.push(cell);
    else for (const part of partsOf(cell)) split.push(part);
  }
  return split;
}

/** How many characters the two share. Negative for the gap between them. */
export function overlap(a: Extent, b: Extent): number {
  return Math.min(a.end, b.end) - Math.max(a.start, b.start);
}

export function isNumeric({ kind }: Cell): boolean {
  return kind !== 'text';
}

/** More than one blank stands before some cell. */
export function isPadded(cells: readonly Extent[]): boolean {
  return cells.some(({ start }, at) => start - (at > 0 ? (cells[at - 1] as Extent).end : -1) > 1);
}

export function expandTabs(line: string): string {
  if (!line.includes('\t')) return line;
  return line.replace(
    /([^\t]*)(\t+|$)/g,
    (_, text: string, tabs: string) => text + (tabs && ' '.repeat(8 * tabs.length - (text.length % 8))),
  );
}
