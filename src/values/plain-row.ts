import { type Reading, readNumberAt } from '../numbers.ts';

const NUMBER = String.raw`-?\d+(?:\.\d+|)(?:[eE][+-]\d+|)`;
const WIDEST = 64;
const SPACE = 0x20;

/** By the number of columns. */
const shapes: RegExp[] = [];

/** Nearly every row is plain numbers between blanks. That is quick to check, and only the wanted cells need be read. */
export function plainRow(line: string, width: number): PlainRow | undefined {
  if (width > WIDEST) return undefined;
  shapes[width] ??= new RegExp(String.raw`^[ \t]*${Array(width).fill(NUMBER).join(String.raw`[ \t]+`)}[ \t]*$`);
  return shapes[width].test(line) ? new PlainRow(line) : undefined;
}

class PlainRow {
  private readonly line: string;
  /** The cell that was read last. Cells are mostly asked for from left to right. */
  private column = -1;
  private start = 0;
  private end = 0;
  private latest: Reading | undefined;

  constructor(line: string) {
    this.line = line;
  }

  reading(column: number): Reading | undefined {
    if (column === this.column) return this.latest;
    const { line } = this;
    const isAhead = column > this.column;
    let at = isAhead ? this.end : 0;
    for (let skipped = isAhead ? this.column + 1 : 0; ; skipped++) {
      while (at < line.length && line.charCodeAt(at) <= SPACE) at++;
      if (skipped === column) break;
      while (at < line.length && line.charCodeAt(at) > SPACE) at++;
    }
    this.latest = readNumberAt(line, at);
    this.column = column;
    this.start = at;
    this.end = this.latest?.end ?? at;
    return this.latest;
  }

  printed(column: number): string {
    this.reading(column);
    return this.line.slice(this.start, this.end);
  }
}
