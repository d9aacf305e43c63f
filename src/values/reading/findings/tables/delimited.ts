/** Tables whose cells are parted by tabs, semicolons, bars or commas. */
import { type Cell, cellOf } from '../../tokens/cells.ts';
import type { Line } from '../../tokens/line.ts';
import type { Heading, Split } from './row.ts';

export const DELIMITERS = ['\t', ';', '|', ','];
/** The delimiter parts groups of columns, as in `| 1  2 |`, or it is a sentence's, as in `1, 2, and so on`. */
const NO_CELL = /^\s*[-+]?[\d.]+\s+[-+]?\.?\d+(?:\.|\s|$)|^ (?:and|or|but|the|then)\s/;
/** A bar at the start of the line, or the brackets of a list: `- [1, 2.5]`. */
const FRAME = /^\s*\||^(?:[^,[\]]*\s)?\[(?=[^[\]]*,[^[\]]*\],?\s*$)/;

/** The fields of a line, without their quotes. For their extents, each counts as one character. */
export function fieldsOf(line: string, delimiter: string): (Heading & { offset: number })[] {
  const text = line.replace(/[│┃║]/g, '|');
  const frame = FRAME.exec(text)?.[0] ?? '';
  const body = text.slice(frame.length, frame.endsWith('[') ? text.lastIndexOf(']') : undefined);
  // A lone quote is no quoting, but perhaps inches.
  const field = new RegExp(`(?<=^|[${delimiter}])(?:"[^"]*"|[^${delimiter}])*`, 'g');
  return [...body.matchAll(field)].map(({ 0: whole, index }, at) => {
    const inner = unquoted(unquoted(whole));
    return { text: inner, start: at, end: at + 1, offset: frame.length + index + whole.indexOf(inner) };
  });
}

/** `from` is where the line's cells start. */
export function delimitedRow(line: Line, from: number, delimiter: string, headings: Heading[]): Split | undefined {
  const body = line.text.slice(from);
  const fields = fieldsOf(body, delimiter);
  // Some writers end the header with a delimiter and not the rows, or the other way round.
  const hasExcess = [...fields.slice(headings.length), ...headings.slice(fields.length)].some(({ text }) => text);
  if (fields.length < 2 || hasExcess || body.split(delimiter).some((field) => NO_CELL.test(field))) return undefined;
  const hasDecimalCommas = delimiter === ';' && /\d,\d/.test(body);
  const cells = fields.slice(0, headings.length).map(({ text, offset }): Cell | undefined => {
    const cell = text ? cellOf(line, from + offset, hasDecimalCommas ? text.replace(/,(?=\d)/, '.') : text) : undefined;
    // Beside decimal commas, the point in `1.200` may mark thousands. And `~0.5` is a number that went wrong.
    const isUnreadable = (hasDecimalCommas && text.includes('.')) || (cell?.kind === 'word' && cell.spot.first > 0);
    return cell && isUnreadable ? { ...cell, kind: 'digits' } : cell;
  });
  return { headings, cells, tag: '', isCounted: true, isAligned: false };
}

/** A spreadsheet takes the quotes of a padded field for part of its text, and saves it in a second pair. */
export function unquoted(field: string): string {
  const [, , inner] = /^(["'])(.*)\1$/s.exec(field.trim()) ?? [];
  return (inner?.replaceAll('""', '"') ?? field).trim();
}
