import type { OtherLines } from '../other-lines.ts';
import type { PlainRows } from './plain-row.ts';

/** Reads plain rows where they stand among other lines, which is quicker than to cut each out. */
export class Run {
  private readonly lines: OtherLines;
  private readonly rows: PlainRows;
  private readonly remember: (line: string) => void;
  /** Where the last three rows start, since a table keeps so many. */
  private third: number;
  private second: number;
  private last: number;

  constructor(lines: OtherLines, rows: PlainRows, remember: (line: string) => void) {
    this.lines = lines;
    this.rows = rows;
    this.remember = remember;
    this.third = this.second = this.last = lines.at;
  }

  /** Returns whether the next line was such a row. */
  readRow(): boolean {
    const { lines, rows } = this;
    if (!lines.maySkip || !rows.fits(lines.units, lines.at)) return false;
    rows.read(lines.units);
    this.third = this.second;
    this.second = this.last;
    this.last = lines.at;
    lines.skipLine();
    return true;
  }

  end(): void {
    for (const line of this.lines.skippedSince(this.third)()) this.remember(line);
  }
}
