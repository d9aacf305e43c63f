import { type Reading, readNumber, readNumberAt } from '../numbers.ts';
import { fieldsOf, isDelimiter, type Split, splitsFor } from './fields.ts';
import { plainName } from './names.ts';
import { plainRow } from './plain-row.ts';

/** One way to read a header. */
export interface Layout {
  split: Split;
  names: string[];
}

/** A line that fits a layout. */
export interface Row {
  printed(column: number): string;
  /** Undefined where the cell is no number. */
  reading(column: number): Reading | undefined;
}

/** Every way to split this line that leaves no field a number. */
export function layoutsOf(line: string): Layout[] {
  const text = line.replace(/^\s*#+/, '');
  return splitsFor(text)
    .map((split) => ({ split, names: fieldsOf(text, split).map(plainName) }))
    .filter(({ names }) => names.some(Boolean) && !names.some(isNumber));
}

/** `2theta` can head a column, so a number with a unit does not count. */
function isNumber(field: string): boolean {
  const reading = readNumber(field.replace(/^([+-]?\d+),(?=\d)/, '$1.'));
  return reading !== undefined && (reading.unit === '' || !Number.isFinite(reading.value));
}

export function rowOf(line: string, { split, names }: Layout): Row | undefined {
  if (isDelimiter(split)) return delimitedRow(line, split, names);
  return plainRow(line, names.length) ?? rowOfNumbers(line, names.length);
}

function delimitedRow(line: string, split: Split, names: string[]): Row | undefined {
  const cells = fieldsOf(line, split);
  // Some writers end the header with a delimiter and not the rows, or the other way round.
  const excess = cells.length > names.length ? cells.slice(names.length) : names.slice(cells.length);
  if (excess.some(Boolean) || cells[0]?.startsWith('#')) return undefined;
  const printed = (column: number): string => cells[column] ?? '';
  const hasDecimalCommas = split === ';' && /\d,\d/.test(line);
  const reading = (column: number): Reading | undefined =>
    hasDecimalCommas ? readWithComma(printed(column)) : readNumber(printed(column));
  return cells.some((_, column) => reading(column)) ? { printed, reading } : undefined;
}

/** Beside decimal commas, the point in `1.200` may mark thousands. */
function readWithComma(cell: string): Reading | undefined {
  return /^[+-]?[1-9]\d{0,2}\.\d{3}$/.test(cell) ? undefined : readNumber(cell.replace(/,(?=\d)/, '.'));
}

/** Where only blanks part the fields, a line with the right number of them by chance is common. Hence "all numbers". */
export function rowOfNumbers(line: string, width: number): Row | undefined {
  const starts: number[] = [];
  const readings: Reading[] = [];
  for (let at = pastPadding(line, 0); at < line.length; ) {
    const reading = readings.length < width ? readNumberAt(line, at) : undefined;
    if (!reading) return undefined;
    starts.push(at);
    readings.push(reading);
    at = pastPadding(line, reading.end);
    if (at === reading.end && at < line.length) return undefined;
  }
  // A line of nothing but stars is a rule or a banner.
  if (readings.length < width || (Number.isNaN(readings[0]?.value) && !/[^\s*]/.test(line))) return undefined;
  return {
    printed: (column) => line.slice(starts[column], readings[column]?.end),
    reading: (column) => readings[column],
  };
}

const [QUOTE, NO_BREAK_SPACE] = [0x22, 0xa0];

function pastPadding(line: string, start: number): number {
  for (let at = start; at < line.length; at++) {
    const code = line.charCodeAt(at);
    if (code > 0x20 && code !== QUOTE && code !== NO_BREAK_SPACE) return at;
  }
  return line.length;
}
