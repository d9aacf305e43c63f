import { type Cell, isPadded } from '../../tokens/cells.ts';
import type { Line } from '../../tokens/line.ts';
import type { FoundRow, Summary, TableDoubt } from '../finding.ts';
import { tellsOfRestart } from '../prose.ts';
import { isRound, startsAlike, startsBlank, startsWithWord } from './first-cell.ts';
import { type Above, NEARBY_LINES, type Start } from './headers.ts';
import { findingsOf, firstRowOf, laterRowOf } from './layout.ts';
import { hasSameFormats, isFull, type Layout, linesUp, numberCells, type Row } from './row.ts';

const MAX_BLANK_CELLS = 3;
const FEW_LINES = 3;

/** The rows under one printing of a header. */
export class Table {
  readonly header: string;
  readonly summary: Summary | undefined;
  layout: Layout;
  /** The number of its latest row, among the lines that are not empty. */
  lastAt: number;
  /** The next line is a row too, with no more checks, if it has the shape of the latest. */
  takesLikeLines: boolean;
  isWanted = true;
  private readonly start: Start;
  private readonly firstLine: Line;
  private lastLine: Line;
  private lineBefore: Line | undefined;
  private wraps = false;

  constructor(start: Start, line: Line, at: number) {
    this.header = start.header.line.text;
    this.summary = start.header.summary;
    this.layout = start.row.layout;
    this.start = start;
    this.firstLine = this.lastLine = line;
    this.lastAt = at;
    this.takesLikeLines = isRepeatable(start.row) && !this.layout.mayWrap;
  }

  found(row: Row, doubt?: TableDoubt): FoundRow {
    return { findings: findingsOf(row), table: this, doubt };
  }

  /**
   * The line as the rest of a row. Where a header has several lines, the second line of numbers shows whether each row
   * has as many: it does unless that counts on from the first. `at` is the line's number among those that are not
   * empty.
   */
  restOfRow(line: Line, at: number): FoundRow | undefined {
    const mayBeRest = this.wraps || (this.layout.mayWrap && this.lastLine === this.firstLine);
    const header = mayBeRest ? this.start.lines[at - this.lastAt] : undefined;
    const part = header && firstRowOf([header], line);
    if (!part || !isFull(part) || (!this.wraps && countsOn(line, this.firstLine))) return undefined;
    if (!this.wraps) this.layout = firstRowOf(this.start.lines.slice(0, 1), this.firstLine)?.layout ?? this.layout;
    this.wraps = true;
    return this.found(part);
  }

  /** The line as its next row, and why it may not be one. Undefined if it is none. */
  match(line: Line, at: number, above: Above[]): { row: Row; isSure: boolean } | undefined {
    const distance = at - this.lastAt - 1;
    if (distance >= NEARBY_LINES && !this.mayResumeWith(line)) return undefined;
    const row = laterRowOf(this.layout, line);
    const last = row && this.rowIn(this.lastLine);
    if (!row || !last || !startsAlike(row, line, last, this.lastLine)) return undefined;
    // A mark such as `*` may come and go.
    if (distance === 0 && (row.tag === last.tag || row.tag.length + last.tag.length <= 2)) return { row, isSure: true };

    const before = this.lineBefore && this.rowIn(this.lineBefore);
    const [step, lastStep] = [stepOf(row, line), stepOf(last, this.lastLine)];
    const stride = before && this.lineBefore ? lastStep - stepOf(before, this.lineBefore) : Number.NaN;
    const isNextStep = step === lastStep + 1 || (stride > 0 && Math.abs(step - lastStep - stride) < 1e-6 * stride);
    // The signature of its rows is their edges and formats, or their count and tag where they have no fixed places.
    const hasFixedPlaces = last.isAligned || (before && isPadded(numberCells(last)) && linesUp(last, before));
    const hasSignature = hasFixedPlaces
      ? linesUp(row, last) && (isNextStep || hasSameFormats(row, last))
      : row.isCounted && row.tag === last.tag;
    // A wide number may shift a row, and so may another tag, as in `restarted: 30 1.25`.
    const goesOn = isNextStep || (step > lastStep && distance <= FEW_LINES && row.tag === last.tag);
    const isShifted = row.isCounted && goesOn && distance < NEARBY_LINES;
    if (!hasSignature && !isShifted)
      return isFull(row) && !row.tag && distance < NEARBY_LINES ? { row, isSure: false } : undefined;
    // An inner loop starts again from the beginning, and a restart from one of the steps so far. Neither is going back.
    const sinceFirst = step - stepOf(this.start.row, this.firstLine);
    const goesBack =
      step < lastStep && stride > 0 && Number.isInteger(lastStep) && !(sinceFirst >= 0 && sinceFirst % stride === 0);
    const texts = above.slice(-Math.min(distance, NEARBY_LINES));
    return { row, isSure: !goesBack || texts.some((each) => tellsOfRestart(each.line.text)) };
  }

  /** Takes a row, and returns what it gives. */
  read(row: Row, line: Line, at: number): FoundRow[] {
    const mistaken = this.mistakenRow(row, line);
    this.layout = row.layout;
    this.take(line, at);
    const mayStillWrap = row.layout.mayWrap && this.lineBefore === this.firstLine;
    this.takesLikeLines = isRepeatable(row) && !this.wraps && !mayStillWrap;
    return [
      this.found(row),
      ...(mistaken ? [this.found(row, { kind: 'earlier-row', line: mistaken.text, wasRead: true })] : []),
    ];
  }

  take(line: Line, at: number): void {
    this.lineBefore = this.lastLine;
    this.lastLine = line;
    this.lastAt = at;
  }

  /** For when lines have been skipped, so that its next row may have any step. */
  forgetSteps(): void {
    this.lineBefore = undefined;
  }

  /**
   * Far below its table, a row has about as many numbers as the last, and if that was padded, starts or ends as it did.
   */
  private mayResumeWith(line: Line): boolean {
    const { lastLine: last, layout } = this;
    if (Math.abs(line.count - last.count) > MAX_BLANK_CELLS) return false;
    if (layout.delimiter) return line.shape.text.includes(layout.delimiter) || line.shape.text.includes('│');
    if (layout.prefix || !last.text.includes('  ')) return true;
    const isAtEdge = (number: number, above: number): boolean =>
      line.endOf(number) === last.endOf(above) || line.startOf(number) === last.startOf(above);
    return isAtEdge(1, 1) || isAtEdge(line.count, last.count);
  }

  /** The last row, if this one shows that it may have been none. */
  private mistakenRow(row: Row, line: Line): Line | undefined {
    const { lastLine, firstLine, start } = this;
    // A first row such as `wanted 100 0.5` may have held limits, if the second starts with a number.
    const wereLimits =
      lastLine === firstLine && startsWithWord(start.row) && !startsWithWord(row) && isRound(start.row, firstLine);
    // A second line that seemed to count on may have been the rest of the first row, if the third counts back.
    const mayBeRest = this.layout.mayWrap && this.lineBefore === firstLine;
    return wereLimits || (mayBeRest && Number(line.numbers[1]) < Number(lastLine.numbers[1])) ? lastLine : undefined;
  }

  private rowIn(line: Line): Row | undefined {
    return laterRowOf(this.layout, line) ?? (line === this.firstLine ? this.start.row : undefined);
  }
}

function isRepeatable(row: Row): boolean {
  return row.isCounted && !startsBlank(row) && !startsWithWord(row);
}

/** The first number, which in most tables counts steps. */
function stepOf(row: Row, line: Line): number {
  return line.valueAt((numberCells(row)[0] as Cell).spot);
}

/** A step that is whole grows by any amount, and a time by no more than it was. */
function countsOn(line: Line, first: Line): boolean {
  const [step, firstStep] = [line, first].map(({ numbers }) => numbers[1] as string) as [string, string];
  const [isWhole, wasWhole] = [step, firstStep].map((text) => /^\d+$/.test(text));
  const grows =
    Number(step) > Number(firstStep) && (isWhole || !Number(firstStep) || Number(step) <= 2.001 * Number(firstStep));
  return line.count === first.count && isWhole === wasWhole && grows;
}
