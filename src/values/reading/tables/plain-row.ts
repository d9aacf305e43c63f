/** Nearly every row is plain numbers between blanks or delimiters. That is quick to check, and only the wanted cells need be read. */
import { type Reading, readNumber, readPlainNumber } from '../../../numbers.ts';
import type { Column } from './column.ts';

const NUMBER = String.raw`-?\d+(?:\.\d+|)(?:[eE][+-]\d+|)`;
const WIDEST = 64;
const [SPACE, COMMA, SEMICOLON, BAR] = [0x20, 0x2c, 0x3b, 0x7c];

const shapes = new Map<string, RegExp>();

/** Matches such a row, but only up to the cell that is read first. */
function shapeOf(delimiter: string, width: number, first: number): RegExp {
  const key = `${delimiter} ${width} ${first}`;
  const known = shapes.get(key);
  if (known) return known;
  const [edge, between] = delimiter ? [' *', ` *[${delimiter}] *`] : ['[ \t]*', '[ \t]+'];
  const rest = Array(width - first)
    .fill(NUMBER)
    .join(between);
  const shape = new RegExp(`${edge}${(NUMBER + between).repeat(first)}(?=${rest}${edge}(?![^\\r\\n]))`, 'y');
  shapes.set(key, shape);
  return shape;
}

/** Reads such rows of one table. */
export class PlainRows {
  private readonly columns: Column[];
  private readonly first: number;
  private readonly shape: RegExp | undefined;

  constructor(width: number, delimiter: string, columns: Column[]) {
    this.columns = columns;
    this.first = columns[0]?.index ?? 0;
    this.shape = width > WIDEST ? undefined : shapeOf(delimiter, width, this.first);
  }

  /** For the line that starts here. The text may have others after it. */
  fits(text: string, start = 0): boolean {
    if (!this.shape) return false;
    this.shape.lastIndex = start;
    return this.shape.test(text);
  }

  /** For the line that has just been found to fit. */
  read(text: string): void {
    let at = this.shape?.lastIndex ?? 0;
    let passed = this.first;
    for (let index = 0; index < this.columns.length; index++) {
      const column = this.columns[index] as Column;
      if (column.state !== 'read') continue;
      at = skipCells(text, at, column.index - passed);
      const plain = readPlainNumber(text, at);
      const printed = text.slice(at, plain?.end ?? endOfCell(text, at));
      column.claim.receiver.sample(plain ?? (readNumber(printed) as Reading), printed, column);
      passed = column.index;
    }
  }
}

/** Where the next cell starts, after so many have been skipped. */
function skipCells(text: string, from: number, count: number): number {
  let at = from;
  for (let skipped = 0; ; skipped++) {
    while (isBetweenCells(text.charCodeAt(at))) at++;
    if (skipped === count) return at;
    at = endOfCell(text, at);
  }
}

function endOfCell(text: string, start: number): number {
  let at = start;
  while (at < text.length && !isBetweenCells(text.charCodeAt(at))) at++;
  return at;
}

function isBetweenCells(code: number): boolean {
  return code <= SPACE || code === COMMA || code === SEMICOLON || code === BAR;
}
