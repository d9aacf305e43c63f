/** Keeps the latest lines, and finds among them the headers of a first row. */
import type { Line } from '../../tokens/line.ts';
import type { Summary } from '../finding.ts';
import { isLikeMessage } from '../prose.ts';
import { holdsLimits, isRound, mayBeFirst, startsWithWord } from './first-cell.ts';
import { firstRowOf, hasOwnTag } from './layout.ts';
import type { LineKind } from './line-kinds.ts';
import { numberCells, type Row, sharesHeadings } from './row.ts';

/** A header is forgotten unless a row comes within this many lines of text. */
export const MAX_LINES_TO_FIRST_ROW = 10;
export const MAX_HEADER_LINES = 3;
const NO_STARTS: Start[] = [];

/** A line that is not empty. */
export interface Above {
  line: Line;
  kind: LineKind;
  summary: Summary | undefined;
  followsEmptyLine: boolean;
  /** It has been taken for a header. */
  hasRows: boolean;
  /** A line that fitted it, but seemed to hold limits. */
  skipped: { text: string; isSure: boolean } | undefined;
}

/** A header, and the line that is being read as its first row. */
export interface Start {
  header: Above;
  row: Row;
  /** The header's line, and those straight below it that may be the rest of it. */
  lines: Line[];
  /** How many lines stand between the header's line and the row. */
  distance: number;
}

export class Headers {
  /** The nearest comes last. */
  above: Above[] = [];

  add(line: Line, kind: LineKind, summary: Summary | undefined, followsEmptyLine: boolean): void {
    if (this.above.length > 8 * MAX_LINES_TO_FIRST_ROW) this.above = this.above.slice(-MAX_LINES_TO_FIRST_ROW - 1);
    this.above.push({ line, kind, summary, followsEmptyLine, hasRows: false, skipped: undefined });
  }

  /** Whether this line may still turn out to be a header. */
  awaitsRows(line: Line): boolean {
    const { above } = this;
    for (let at = above.length - 1; at >= Math.max(0, above.length - MAX_LINES_TO_FIRST_ROW); at--) {
      if (above[at]?.line === line) return !above[at]?.hasRows;
    }
    return false;
  }

  /** The nearest comes first. */
  startsAt(line: Line): Start[] {
    let starts = NO_STARTS;
    for (let distance = 0; distance < Math.min(MAX_LINES_TO_FIRST_ROW, this.above.length); distance++) {
      const { line: earlier, kind, hasRows } = this.above[this.above.length - 1 - distance] as Above;
      // A row of limits may have no label, but then it leaves the first column blank.
      if (hasRows || (kind.isNumbers && earlier.startOf(1) < line.endOf(1))) break;
      const start = kind.mayBeHeader ? this.startAt(distance, line) : undefined;
      if (start && !starts.some((nearer) => isBetter(nearer, start))) starts = [...starts, start];
    }
    return starts;
  }

  private startAt(distance: number, line: Line): Start | undefined {
    const index = this.above.length - 1 - distance;
    const header = this.above[index] as Above;
    const lines = this.linesFrom(index);
    const row = firstRowOf(lines, line);
    if (!row || (row.tag && this.isLaterTaggedHeader(index))) return undefined;
    if (holdsLimits(row, line) || !mayBeFirst(row, line)) {
      header.skipped ??= { text: line.text, isSure: startsWithWord(row) || isRound(row, line) };
      return undefined;
    }
    const hasTextBetween = distance >= row.layout.lines + (header.skipped ? 1 : 0);
    return !hasTextBetween || mayFollowText(row) ? { header, row, lines, distance } : undefined;
  }

  private linesFrom(index: number): Line[] {
    const lines = [(this.above[index] as Above).line];
    for (let at = index + 1; at < this.above.length && lines.length < MAX_HEADER_LINES; at++) {
      const { line, kind, followsEmptyLine } = this.above[at] as Above;
      if (followsEmptyLine || !kind.mayBeHeader) break;
      lines.push(line);
    }
    return lines;
  }

  /** Of `RUN STEP: n energy` and then `RUN SIZE: a b`, only the first may head the rows of `RUN>`. */
  private isLaterTaggedHeader(index: number): boolean {
    const [before, header] = [this.above[index - 1], this.above[index] as Above];
    return !header.followsEmptyLine && /^\s*\w+ \w+:/.test(header.line.text) && hasOwnTag(before?.line.text ?? '');
  }
}

/** Other text may come between a header and its first row. The less sure the fit, the less so. */
function mayFollowText(row: Row): boolean {
  if (row.isAligned && row.headings.length > 1) return true;
  const hasOnlyNumbers = row.isCounted && numberCells(row).length === row.headings.length;
  return (row.isPlain || hasOnlyNumbers) && !isLikeMessage(row.layout.title) && !row.cells[0]?.text.includes('.');
}

/** Whether a nearer line explains a row so well that one further up has no claim to it. */
function isBetter(nearer: Start, { row, distance }: Start): boolean {
  const [ours, theirs] = [nearer.row.layout, row.layout];
  if (numberCells(nearer.row).length < numberCells(row).length) return false;
  // A line such as `Values,` over `n,loss` only groups the columns.
  if (sharesHeadings(ours, theirs) || (theirs.delimiter && ours.texts.size > theirs.texts.size)) return true;
  if (!nearer.row.isAligned) return isLikeMessage(theirs.title);
  return !row.isAligned || distance - nearer.distance >= theirs.lines;
}
