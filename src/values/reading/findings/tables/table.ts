/** Whether a line goes on with a table. */
import { remembered } from '../../memory.ts';
import { isPadded } from '../../tokens/cells.ts';
import type { Line } from '../../tokens/line.ts';
import type { FoundRow, Summary, TableDoubt } from '../finding.ts';
import { hasVerb, isLikeMessage, tellsOfRestart } from '../prose.ts';
import { isRound, startsAlike, startsBlank, startsWithWord } from './first-cell.ts';
import type { Above, Start } from './headers.ts';
import { columnsOf, findingsOf, laterRowOf } from './layout.ts';
import {
  formatOf,
  headingsOf,
  type Layout,
  linesUp,
  numberCells,
  type Row,
  shareOfSameFormats,
  sharesHeadings,
} from './row.ts';

/** After more lines of text than this, numbers that do not line up with the table are not worth a warning. */
const NEARBY_LINES = 10;
/** After that much text, a row may have this many numbers more or fewer than the last. */
const MAX_BLANK_CELLS = 3;
export const NO_ROWS: FoundRow[] = [];

/** What has come before a line. */
export interface Surroundings {
  /** The line's number, among those that are not empty. */
  at: number;
  /** The lines before it, the nearest last. */
  above: readonly Above[];
  /** The line as the first row of each header above it. */
  rivals: readonly Start[];
  /** One of those is a header beyond doubt. */
  hasOwnHeader: boolean;
}

/** The rows under one printing of a header. */
export class Table {
  readonly header: string;
  readonly summary: Summary | undefined;
  layout: Layout;
  /** The number of its latest row, among the lines that are not empty. */
  lastAt: number;
  /** The next line is a row too, with no more checks, if it has the shape of the latest. */
  takesLikeLines: boolean;
  private readonly firstLine: Line;
  private lastLine: Line;
  private lineBefore: Line | undefined;
  /** The latest line that fitted its columns, but was another table's. */
  private foreign: Line | undefined;

  constructor({ header, row }: Start, line: Line, at: number) {
    this.header = header.line.text;
    this.summary = header.summary;
    this.layout = row.layout;
    this.firstLine = this.lastLine = line;
    this.lastAt = at;
    this.takesLikeLines = isRepeatable(row);
  }

  /** What its columns may be called. */
  get names(): string[] {
    return namesIn(this.layout);
  }

  /** For when lines have been skipped, so that its next row may have any step. */
  forgetSteps(): void {
    this.lineBefore = undefined;
  }

  found(row: Row, doubt?: TableDoubt): FoundRow {
    return { findings: findingsOf(row), table: this, doubt };
  }

  /** Returns what the line gives, or would give but for a doubt. */
  read(line: Line, around: Surroundings): FoundRow[] {
    const isNextLine = around.at === this.lastAt + 1;
    if (around.hasOwnHeader && !isNextLine) {
      if (line.count === this.lastLine.count) this.foreign = line;
      return NO_ROWS;
    }
    const row = isNextLine || this.mayFit(line, around.at) ? laterRowOf(this.layout, line) : undefined;
    const last = row && this.rowIn(this.lastLine);
    if (!row || !last || !startsAlike(row, line, last, this.lastLine) || hasOtherKindOfTag(row, last)) return NO_ROWS;
    const isStraightOn =
      isNextLine && (row.tag === last.tag || (row.isAligned && row.tag.length + last.tag.length <= 2));
    const ruling = isStraightOn ? 'row' : this.afterText(row, line, last, around);
    if (ruling !== 'row') {
      this.foreign = row.isCounted ? line : this.foreign;
      return ruling === 'other' ? [] : [this.found(row, ruling)];
    }
    // A first row such as `wanted 100 0.5` may have held limits after all.
    const wereLimits = !this.lineBefore && startsWithWord(last) && !startsWithWord(row) && isRound(last, this.lastLine);
    const doubts = wereLimits
      ? [this.found(last, { kind: 'earlier-row', line: this.lastLine.text, wasRead: true })]
      : [];
    this.layout = row.layout;
    this.takesLikeLines = isRepeatable(row);
    this.foreign = undefined;
    this.take(line, around.at);
    return [...doubts, this.found(row)];
  }

  take(line: Line, at: number): void {
    this.lineBefore = this.lastLine;
    this.lastLine = line;
    this.lastAt = at;
  }

  /** After other text, a row is the table's if it has no header of its own, looks like the table's rows, and goes on. */
  private afterText(
    row: Row,
    line: Line,
    last: Row,
    { at, above, rivals }: Surroundings,
  ): 'row' | 'other' | TableDoubt {
    const texts = above.slice(Math.max(0, above.length - (at - this.lastAt - 1))).map((each) => each.line.text);
    const doubt = (after = texts.at(-1) ?? ''): TableDoubt => ({ kind: 'other-table', after });
    const [step, lastStep] = [stepOf(row, line), stepOf(last, this.lastLine)];
    const before = this.lineBefore && this.rowIn(this.lineBefore);
    const stride = before && this.lineBefore ? lastStep - stepOf(before, this.lineBefore) : Number.NaN;
    const isNext = step === lastStep + 1 || (stride > 0 && Math.abs(step - lastStep - stride) < 1e-6 * stride);
    const isInLine = linesUp(row, last);
    const sameFormats = shareOfSameFormats(row, last);
    const hasFixedPlaces =
      last.isAligned || (before !== undefined && isPadded(numberCells(last)) && linesUp(last, before));
    const isAlike = hasFixedPlaces ? isInLine && (isNext || sameFormats >= 0.5) : row.tag === last.tag && row.isCounted;
    // A wide number or another tag may shift a row.
    const mayBeShifted = step > lastStep && (row.isPlain ? texts.length <= 3 : texts.length === 0 && sameFormats === 1);
    const fits = isAlike || (row.isCounted && (isNext || mayBeShifted));
    if (!fits && !(row.isPlain && texts.length > 0 && at - this.lastAt < NEARBY_LINES)) return 'other';

    for (const { header, row: rival, distance } of rivals) {
      if (distance >= texts.length || numberCells(rival).length < numberCells(row).length) continue;
      if (sharesHeadings(rival.layout, last.layout) && !isLikeMessage(rival.layout.title)) return 'other';
      if (isMessage(rival, last, isNext, step > lastStep, isInLine && sameFormats === 1)) continue;
      return rival.isAligned ? 'other' : doubt(header.line.text);
    }
    const foreign = this.foreign && this.rowIn(this.foreign);
    if (foreign && linesUp(row, foreign) && shareOfSameFormats(row, foreign) === 1 && !(isNext && isInLine))
      return 'other';
    const goesBack = step < lastStep && stride > 0 && !this.mayStartAgainAt(row, step, stride, last);
    return !fits || (goesBack && !texts.some(tellsOfRestart)) ? doubt() : 'row';
  }

  /** An inner loop starts again from the beginning, and a restart from one of the steps so far. */
  private mayStartAgainAt(row: Row, step: number, stride: number, last: Row): boolean {
    const [count, lastCount] = [numberCells(row)[0], numberCells(last)[0]];
    if (!count || !lastCount || formatOf(lastCount) !== 'whole') return true;
    const distance = step - stepOf(this.layout.first, this.firstLine);
    return formatOf(count) === 'whole' && distance >= 0 && distance % stride === 0;
  }

  /** A quick test before a line is split: it has as many numbers as the latest row, or half of them stand at the columns. */
  private mayFit(line: Line, at: number): boolean {
    const { delimiter, prefix, first } = this.layout;
    const difference = Math.abs(line.count - this.lastLine.count);
    const isNearby = at - this.lastAt < NEARBY_LINES;
    if (delimiter) return line.shape.text.includes(delimiter) || line.shape.text.includes('│');
    if (!isNearby && difference > MAX_BLANK_CELLS) return false;
    if (prefix || (difference === 0 && (isNearby || !first.isAligned))) return true;
    const { starts, ends } = edgesOf(this.layout);
    let shared = 0;
    for (let number = 1; number <= line.count; number++) {
      if (ends.has(line.endOf(number)) || starts.has(line.startOf(number))) shared++;
    }
    return 2 * shared >= line.count;
  }

  private rowIn(line: Line): Row | undefined {
    return (
      laterRowOf(this.layout, line) ??
      (line === this.firstLine ? { ...this.layout.first, layout: this.layout } : undefined)
    );
  }
}

const namesIn = remembered((layout: Layout) => columnsOf(layout).flatMap(({ names }) => names));

export const mayBeMessage = remembered(({ title }: Layout) => hasVerb(title) || isLikeMessage(title));

/** A message may have as many words as a header by chance, as `checkpoint saved` has under `Step Temp`. */
function isMessage(rival: Row, last: Row, isNext: boolean, goesOn: boolean, looksTheSame: boolean): boolean {
  const text = rival.layout.title;
  if (isNext && mayBeMessage(rival.layout)) return true;
  if (rival.isAligned) return false;
  // A program that aligns one header aligns the next.
  if ((last.isAligned && looksTheSame) || tellsOfRestart(text)) return true;
  const hasLowerCase = (row: Row): boolean => headingsOf(row).some((heading) => /^\p{Ll}/u.test(heading));
  return goesOn && (/[:.!](?: |$)/.test(text) || (hasLowerCase(rival) && (!hasLowerCase(last) || hasVerb(text))));
}

/** A tag may change, as from `CG:` to `SD:`. But the rows of `RUN TIME>` are not those of `RUN>`. */
function hasOtherKindOfTag({ tag }: Row, last: Row): boolean {
  return tag.length > 1 && last.tag.length > 1 && tag.split(' ').length !== last.tag.split(' ').length;
}

/** Where the headings and the cells of the first row start and end. */
const edgesOf = remembered(({ headings, first }: Layout) => {
  const cells = first.cells.filter((cell) => cell !== undefined);
  const all = [...headings, ...cells.map(({ offset, text }) => ({ start: offset, end: offset + text.length }))];
  return { starts: new Set(all.map(({ start }) => start)), ends: new Set(all.map(({ end }) => end)) };
});

function isRepeatable(row: Row): boolean {
  return row.isCounted && !startsBlank(row) && !startsWithWord(row);
}

/** The first number, which in most tables counts steps. */
function stepOf({ cells }: Pick<Row, 'cells'>, line: Line): number {
  const cell = cells.find((each) => each?.kind === 'number');
  return cell ? line.valueAt(cell.spot) : Number.NaN;
}
