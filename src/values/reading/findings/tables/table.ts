import { remembered } from '../../memory.ts';
import type { Line } from '../../tokens/line.ts';
import type { FoundRow, Summary, TableDoubt } from '../finding.ts';
import { NEARBY_LINES, type Past, ruleAfterText, type Seen, stepOf } from './after-text.ts';
import { isRound, startsAlike, startsBlank, startsWithWord } from './first-cell.ts';
import type { Above, Start } from './headers.ts';
import { columnsOf, findingsOf, laterRowOf } from './layout.ts';
import type { Layout, Row } from './row.ts';

/** Far below its table, a row may have this many numbers more or fewer than the last. */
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
      this.foreign = line;
      return NO_ROWS;
    }
    const row = isNextLine || this.mayFit(line, around.at) ? laterRowOf(this.layout, line) : undefined;
    const last = row && this.seen(this.lastLine);
    if (!row || !last || !startsAlike(row, line, last.row, last.line) || hasOtherKindOfTag(row, last.row))
      return NO_ROWS;
    const ruling =
      isNextLine && hasSameTag(row, last.row) ? 'row' : ruleAfterText({ row, line }, this.pastOf(last, around));
    if (ruling === 'unlike') return NO_ROWS;
    this.foreign = ruling === 'row' ? undefined : line;
    if (ruling !== 'row') return ruling === 'foreign' ? NO_ROWS : [this.found(row, ruling)];

    // A first row such as `wanted 100 0.5` may have held limits after all.
    const wereLimits =
      last.line === this.firstLine && startsWithWord(last.row) && !startsWithWord(row) && isRound(last.row, last.line);
    this.layout = row.layout;
    this.takesLikeLines = isRepeatable(row);
    this.take(line, around.at);
    if (!wereLimits) return [this.found(row)];
    return [this.found(last.row, { kind: 'earlier-row', line: last.line.text, wasRead: true }), this.found(row)];
  }

  take(line: Line, at: number): void {
    this.lineBefore = this.lastLine;
    this.lastLine = line;
    this.lastAt = at;
  }

  private pastOf(last: Seen, { at, above, rivals }: Surroundings): Past {
    const count = Math.min(at - this.lastAt - 1, NEARBY_LINES);
    const texts = above.slice(above.length - count).map(({ line }) => line);
    return {
      firstStep: stepOf({ row: this.layout.first, line: this.firstLine }),
      last,
      beforeLast: this.lineBefore && this.seen(this.lineBefore),
      // The other table may have had more rows, which this one was not asked about.
      foreign: this.foreign && (this.seen(texts.at(-1) ?? this.foreign) ?? this.seen(this.foreign)),
      texts,
      rivals: rivals.filter(({ distance }) => distance < count),
    };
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

  private seen(line: Line): Seen | undefined {
    const { layout, firstLine } = this;
    const row = laterRowOf(layout, line) ?? (line === firstLine ? { ...layout.first, layout } : undefined);
    return row && { row, line };
  }
}

const namesIn = remembered((layout: Layout) => columnsOf(layout).flatMap(({ names }) => names));

/** A mark such as `*` may come and go. */
function hasSameTag(row: Row, last: Row): boolean {
  return row.tag === last.tag || (row.isAligned && row.tag.length <= 1 && last.tag.length <= 1);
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
