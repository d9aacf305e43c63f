/** Tables whose cells are parted by tabs, semicolons, bars or commas. */
import { type Cell, cellOf } from '../../tokens/cells.ts';
import type { Line } from '../../tokens/line.ts';
import { hasLittleWord } from '../prose.ts';
import { isNumber, unquoted } from './headings.ts';
import type { Heading, Split } from './row.ts';

/** For each delimiter, the field which shows that it parts groups of columns, as in `| 1  2 |`, or a sentence. */
const NO_CELL = new Map([
  ['\t', /\d {2,}[-+]?\.?\d/],
  [';', /^ \p{L}+ \p{L}+ \p{L}/u],
  ['|', /\d\s+[-+]?\.?\d/],
  [',', /^ \p{L}+ \p{L}+ \p{L}|^ \d+ \p{Ll}{4}|^ (?:and|or|but|the|then)\s|^ [^([\]) ]*[\])]$/u],
]);

/** `from` is where the line's cells start. */
export function firstDelimitedRow(header: string, line: Line, from: number): [delimiter: string, Split] | undefined {
  const body = withPlainBars(line.text.slice(from));
  for (const [delimiter, noCell] of NO_CELL) {
    if (!header.includes(delimiter) || !body.includes(delimiter)) continue;
    // Runs of tabs are padding.
    if (delimiter === '\t' && /\S\t\t+\S/.test(header)) continue;
    const names = fieldsOf(insideFrame(header, delimiter).text, delimiter).map(unquoted);
    if (names.some(isNumber) || (delimiter === ',' && isListInSentence(header, names))) continue;
    if (fieldsOf(insideFrame(body, delimiter).text, delimiter).some((field) => noCell.test(field))) continue;
    const headings = names.map((text) => ({ text, start: 0, end: 0 }));
    const split = delimitedRow(line, from, delimiter, headings);
    if (split) return [delimiter, split];
  }
  return undefined;
}

export function delimitedRow(
  line: Line,
  from: number,
  delimiter: string,
  headings: readonly Heading[],
): Split | undefined {
  const { start, text: body } = insideFrame(withPlainBars(line.text.slice(from)), delimiter);
  let offset = from + start;
  const fields = fieldsOf(body, delimiter);
  // Some writers end the header with a delimiter and not the rows, or the other way round.
  const hasExcess =
    fields.slice(headings.length).some(unquoted) || headings.slice(fields.length).some(({ text }) => text);
  if (fields.length < 2 || hasExcess || body.trimStart().startsWith('#')) return undefined;
  const hasDecimalCommas = delimiter === ';' && /\d,\d/.test(body);
  const cells = fields.slice(0, headings.length).map((field) => {
    const text = unquoted(field);
    const cell = text ? fieldOf(line, offset + field.indexOf(text), text, hasDecimalCommas) : undefined;
    offset += field.length + 1;
    return cell;
  });
  if (!cells.some((cell) => cell?.kind === 'number')) return undefined;
  return { headings, cells, tag: '', isPlain: true, isCounted: true, isAligned: false };
}

/** What a further line of a header adds to each heading. One with more headings than the first is a header itself. */
export function fieldsUnder(text: string, delimiter: string, headings: readonly Heading[]): string[] | undefined {
  const fields = fieldsOf(insideFrame(text, delimiter).text, delimiter).map(unquoted);
  const fits = fields.length === headings.length && fields.every((field, at) => !field || headings[at]?.text);
  return fits ? fields : undefined;
}

export function withPlainBars(text: string): string {
  return text.replace(/[│┃║]/g, '|');
}

/** The text inside a table's frame, which is a bar at the start of the line, or the brackets of a list: `- [1, 2.5]`. */
function insideFrame(text: string, delimiter: string): { start: number; text: string } {
  const isList = delimiter === ',' && /^[^,[\]]*\[[^[\]]*\],?\s*$/.test(text) && !/\S\[/.test(text);
  if (isList) return { start: text.indexOf('[') + 1, text: text.slice(text.indexOf('[') + 1, text.indexOf(']')) };
  const start = delimiter === '|' ? (/^\s*\|/.exec(text)?.[0].length ?? 0) : 0;
  return { start, text: text.slice(start) };
}

function fieldOf(line: Line, offset: number, text: string, hasDecimalCommas: boolean): Cell {
  const cell = cellOf(line, offset, hasDecimalCommas ? text.replace(/,(?=\d)/, '.') : text);
  // Beside decimal commas, the point in `1.200` may mark thousands. And `~0.5` is a number that went wrong.
  const isUnreadable = (hasDecimalCommas && text.includes('.')) || (cell.kind === 'word' && cell.spot.first > 0);
  return isUnreadable ? { ...cell, kind: 'digits' } : cell;
}

function isListInSentence(header: string, names: string[]): boolean {
  const isClause = (text: string): boolean => hasLittleWord(text) && text.split(' ').length > 3;
  return header.includes(', ') && !header.includes('"') && names.some(isClause);
}

function fieldsOf(line: string, delimiter: string): string[] {
  const fields: string[] = [];
  let start = 0;
  let isQuoted = false;
  for (let at = 0; at < line.length; at++) {
    if (line[at] === '"') isQuoted = !isQuoted;
    if (line[at] !== delimiter || isQuoted) continue;
    fields.push(line.slice(start, at));
    start = at + 1;
  }
  // A lone quote is no quoting, but perhaps inches.
  return isQuoted ? line.split(delimiter) : [...fields, line.slice(start)];
}
