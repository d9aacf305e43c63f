/** A line as the cells of a table. */
import { readNumber, startsLikeNumber } from '../../../numbers.ts';
import { knownUnitAt } from '../../units.ts';
import type { Line, Spot } from './line.ts';

/** The columns of the screen that something takes. */
export interface Extent {
  start: number;
  end: number;
}

export interface Cell extends Extent {
  text: string;
  /**
   * `digits` start like a number but are none, as `12:30`. A `crowd` is several under one heading, and a `dash` is
   * none.
   */
  kind: 'number' | 'digits' | 'crowd' | 'dash' | 'word';
  unit: string;
  /** Where its text starts in the line. */
  offset: number;
  /** Where its number is, or else all of its text. */
  spot: Spot;
}

const TAB_WIDTH = 8;
/** Blanks and bars part cells. So do a bracket after a bracket, and the sign in `-1.5-2.5`. */
const CELL = /[^\s|│┃║](?:(?!(?<=\))\(|(?<=\d)-\d*\.\d)[^\s|│┃║])*/g;
/**
 * Solvers mark a number with brackets, a sign or a letter: `(3.1e-07)`, `0+`, `2r`, `H12345`. The letters left out are
 * units.
 */
const MARKED =
  /^([([]|\D(?=\d{5,}$)|)([-+]?[\d.]{1,64}(?:[eEdD][-+]\d+)?)(?:[)\]*+#]|(?![kKMGTBsmd])[a-zA-Z]|(?<=[-+]\d\d)[a-zA-Z]|(?<=^\p{L}\d+))$/u;
const DASH = /^(?:-+|[–—]|n\/a)$/i;
const PLUS_OR_MINUS = /^(?:\+\/?-|±)$/;
/** As `640: 50% |==  | 1/2`. */
const PROGRESS_BAR = /: +\d+%[ |].*/s;

/** The cells from this place in a line on, if blanks part them. */
export function spacedCellsOf(line: Line, from: number): Cell[] {
  const cells: Cell[] = [];
  let isError = false;
  for (const { text, index, start } of wordsOnScreen(withoutProgressBar(line.text.slice(from)), CELL)) {
    const before = cells.at(-1);
    // `Change of energy : 0.5 eV` is a label's line.
    if (before?.kind === 'word' && (text === ':' || text === '=')) return [];
    // In `1.5 +/- 0.1` and `20 ms`, all belongs to the first number. A lone colon parts cells, as a bar does.
    if (isError || text === ':') isError = false;
    else if (before?.kind === 'number' && PLUS_OR_MINUS.test(text)) isError = true;
    else if (before?.kind === 'number' && start === before.end + 1 && isUnit(text)) before.unit ||= text;
    else cells.push(cellOf(line, from + index, text, start));
  }
  // A comment is no row, and nor is a line whose only numbers are stars.
  return cells[0]?.text.startsWith('#') || !cells.some(({ kind, text }) => kind === 'number' && text[0] !== '*')
    ? []
    : cells;
}

/** Splits the numbers that have run together, as `2012345.678` under `step   energy`, where the columns end. */
export function splitAtEdges(line: Line, cells: Cell[], columns: Extent[]): Cell[] {
  return cells.flatMap((cell) => {
    const covered = cell.kind === 'word' ? [] : columns.filter(({ end }) => end > cell.start && end <= cell.end);
    // A wide number may also reach into a blank cell, but not over all of it.
    if (covered.at(-1)?.end !== cell.end || (cell.kind === 'number' && cell.start > (covered[0] as Extent).start))
      return cell;
    const parts = covered.map(({ end }, at) => {
      const from = Math.max(0, (covered[at - 1]?.end ?? 0) - cell.start);
      return cellOf(line, cell.offset + from, cell.text.slice(from, end - cell.start), cell.start + from);
    });
    return parts.every(({ kind, text }) => kind === 'number' && !/^\.|\.$/.test(text)) ? parts : cell;
  });
}

export function withoutProgressBar(text: string): string {
  return text.replace(PROGRESS_BAR, '');
}

/** What a pattern matches, with the column at which each match starts once tabs are expanded. */
export function wordsOnScreen(text: string, pattern: RegExp): { text: string; index: number; start: number }[] {
  let [at, column] = [0, 0];
  return [...text.matchAll(pattern)].map(({ 0: word, index }) => {
    for (; at < index; at++) column += text[at] === '\t' ? TAB_WIDTH - (column % TAB_WIDTH) : 1;
    return { text: word, index, start: column };
  });
}

/** For text at this offset in the line. */
export function cellOf(line: Line, offset: number, text: string, start = 0): Cell {
  const [, bracket = '', marked] = MARKED.exec(text) ?? [];
  const reading = text === '*' ? undefined : readNumber(marked ?? text);
  const kind = reading ? 'number' : startsLikeNumber(text, 0) ? 'digits' : DASH.test(text) ? 'dash' : 'word';
  const from = reading && !marked ? text.search(/[^\s"']/) : bracket.length;
  const to = reading ? bracket.length + reading.end : text.length;
  const spot = spotOf(line, offset + (reading ? from : 0), offset + to);
  return { text, start, end: start + text.length, kind, unit: reading?.unit ?? '', offset, spot };
}

function spotOf(line: Line, start: number, end: number): Spot {
  const first = numbersBefore(line, (number) => line.endOf(number) <= start) + 1;
  const last = numbersBefore(line, (number) => line.startOf(number) < end);
  if (first > last) return { first: 0, last: 0, from: start, to: end };
  return { first, last, from: start - line.startOf(first), to: end - line.endOf(last) };
}

/** How many of the line's numbers pass a test that holds up to some place. */
function numbersBefore(line: Line, isBefore: (number: number) => boolean): number {
  let [low, high] = [0, line.count];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (isBefore(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** A single letter may as well be a flag or an element. */
function isUnit(text: string): boolean {
  return (text.length > 1 || text === 's' || text === '%') && knownUnitAt(text, 0) === text;
}

/** A lone letter or sign beside a number, such as the `*` for a criterion that is met. */
export function isFlag({ kind, text }: Cell): boolean {
  return kind === 'word' && text.length === 1;
}

/** How many columns the two share. Negative for the gap between them. */
export function overlap(a: Extent, b: Extent): number {
  return Math.min(a.end, b.end) - Math.max(a.start, b.start);
}

export function sharesEdge(a: Extent, b: Extent): boolean {
  return a.start === b.start || a.end === b.end;
}

/** More than one blank stands before some cell. */
export function isPadded(cells: readonly Extent[]): boolean {
  return cells.some(({ start }, at) => start - (cells[at - 1]?.end ?? -1) > 1);
}
