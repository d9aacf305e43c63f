/** Tables whose cells are parted by tabs, semicolons, bars or commas. */
import { hasLittleWord } from '../prose.ts';
import { type Cell, cellOf } from './cells.ts';
import { type Heading, isNumber, unquoted } from './headings.ts';
import type { Fit, Layout, Row } from './row.ts';

const DELIMITERS = ['\t', ';', '|', ','];
/** The delimiter parts groups of columns, as in `| 1  2 |`, or it is a sentence's. */
const NO_CELL: Record<string, RegExp> = {
  '|': /\d\s+[-+]?\.?\d/,
  '\t': /\d {2,}[-+]?\.?\d/,
  ',': /^ \p{L}+ \p{L}+ \p{L}|^ \d+ \p{Ll}{4}|^ (?:and|or|but|the|then)\s|^ [^([\]) ]*[\])]$/u,
};

export function fitDelimited(header: string, line: string): Fit | undefined {
  for (const delimiter of DELIMITERS) {
    if (!header.includes(delimiter) || !line.includes(delimiter)) continue;
    // Runs of tabs are padding.
    if (delimiter === '\t' && /\S\t\t+\S/.test(header)) continue;
    const names = fieldsOf(header, delimiter).map(unquoted);
    if (!names.some(Boolean) || names.some(isNumber)) continue;
    if (delimiter === ',' && header.includes(', ') && !header.includes('"') && names.some(isClause)) continue;
    if (fieldsOf(line, delimiter).some((field) => NO_CELL[delimiter]?.test(field))) continue;
    const headings = names.map((text) => ({ text, start: 0, end: 0 }));
    const layout = delimitedLayout(delimiter, headings);
    const row = delimitedRow(line, delimiter, headings);
    if (row) return { layout, row };
  }
  return undefined;
}

function isClause(text: string): boolean {
  return hasLittleWord(text) && text.split(' ').length > 3;
}

function delimitedLayout(delimiter: string, headings: Heading[]): Layout {
  return {
    delimiter,
    rowOf: (line) => (line.includes(delimiter) ? delimitedRow(line, delimiter, headings) : undefined),
    wordsUnder(line) {
      const fields = fieldsOf(line, delimiter).map(unquoted);
      // A line with fewer headings above a full one only groups the columns.
      const fits = fields.length === headings.length && fields.every((field, at) => !field || headings[at]?.text);
      return fits ? fields : undefined;
    },
  };
}

function delimitedRow(line: string, delimiter: string, headings: Heading[]): Row | undefined {
  const fields = fieldsOf(line, delimiter).map(unquoted);
  // Some writers end the header with a delimiter and not the rows, or the other way round.
  const hasExcess =
    fields.slice(headings.length).some(Boolean) || headings.slice(fields.length).some(({ text }) => text);
  if (hasExcess || fields[0]?.startsWith('#')) return undefined;
  const read = delimiter === ';' && /\d,\d/.test(line) ? cellWithComma : cellOf;
  const cells = fields.map((field) => (field ? new Field(field, read) : undefined));
  if (!cells.some((cell) => cell?.reading)) return undefined;
  return { headings, cells, isPlain: true, isAligned: false, tag: '' };
}

/** A cell that is read only if it is asked for, since a CSV has many columns that nobody wants. */
class Field implements Cell {
  readonly text: string;
  readonly start = 0;
  readonly end = 0;
  private readonly read: (text: string) => Cell;
  private cell: Cell | undefined;

  constructor(text: string, read: (text: string) => Cell) {
    this.text = text;
    this.read = read;
  }

  get kind(): Cell['kind'] {
    // Between delimiters, text with a digit is a number that went wrong, as in `~0.5`.
    return this.whole.kind === 'text' && /\d/.test(this.text) ? 'digits' : this.whole.kind;
  }

  get reading(): Cell['reading'] {
    return this.whole.reading;
  }

  private get whole(): Cell {
    this.cell ??= this.read(this.text);
    return this.cell;
  }
}

/** Beside decimal commas, the point in `1.200` may mark thousands. */
function cellWithComma(text: string): Cell {
  const cell = { ...cellOf(text.replace(/,(?=\d)/, '.')), text };
  return /^[+-]?[1-9]\d{0,2}\.\d{3}$/.test(text) ? { ...cell, kind: 'digits', reading: undefined } : cell;
}

function fieldsOf(line: string, delimiter: string): string[] {
  if (!line.includes('"')) return line.split(delimiter);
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
