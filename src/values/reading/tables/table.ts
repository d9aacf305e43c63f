import type { OtherLines } from '../other-lines.ts';
import type { Search } from '../search.ts';
import { Break } from './break.ts';
import { cellsIn } from './cells.ts';
import { type Column, columnsOf } from './column.ts';
import { isRuleOrBlank, MAX_LINES_TO_FIRST_ROW, type Start, startOf } from './header.ts';
import { type Past, ruleOn } from './interruption.ts';
import { Outline } from './outline.ts';
import { PlainRows } from './plain-row.ts';
import { bodyOf } from './prefix.ts';
import { cellCountOf, holdsLimitsOrTotals, type Row, startsWithNumber } from './row.ts';
import { Run } from './run.ts';
import type { Tables } from './tables.ts';

const KEPT_ROWS = 3;
/** Such a header parts in one way over any row of plain numbers, since nothing in it can be a prefix or a delimiter. */
const SIMPLE_HEADER = /^[ #]*[a-zA-Z][^\t:]*$/;

/** Follows the rows of one header, and hands their cells to the names of its columns. */
export class Table {
  readonly header: string;
  /** The summary that its header stands in, if any. */
  readonly summary: object | undefined;
  columns: Column[];
  /** The number of its latest row among the lines of its source. */
  lastRowAt = -1;

  private start: Start;
  /** Its first row since the header came again, until that has been split. */
  private newFirst: string | undefined;
  private readonly search: Search;
  /** The latest row that was split in full. */
  private model: Row;
  private plainRows: PlainRows | undefined;
  /** The lines of the latest rows, in a ring. They are split again only when other text has followed them. */
  private readonly lines = Array<string>(KEPT_ROWS).fill('');
  private newest = 0;
  private currentBreak: Break | undefined;
  private hasEnded = false;

  constructor(header: string, start: Start, summary: object | undefined, search: Search) {
    this.header = header;
    this.start = start;
    this.summary = summary;
    this.search = search;
    this.model = start.row;
    this.columns = columnsOf(this, start.row, start, search);
  }

  get first(): Row {
    return this.start.row;
  }

  /** The line of its latest row. */
  get latest(): string {
    return this.lines[this.newest] as string;
  }

  get tag(): string {
    return this.start.isTagged ? this.start.prefix : '';
  }

  /** Blanks part its cells, and nothing stands before them. */
  get isBare(): boolean {
    return !this.start.layout.delimiter && !this.start.prefix;
  }

  /** No line that starts like prose can be its next row. */
  get isAtRest(): boolean {
    return this.currentBreak?.rulesOutProse === true;
  }

  /** It has no name left to read. One with none yet may gain one, when a row shows that a heading is really two. */
  get isOver(): boolean {
    if (this.columns.length > 0) return this.columns.every(isLost);
    if (this.hasEnded || !this.first.isAligned || this.currentBreak?.isFull) return true;
    return !this.model.headings.some(({ text }) => text.includes(' ') && this.search.mayHaveHeading(text));
  }

  /** What has followed its latest row. */
  get break(): Break {
    this.currentBreak ??= new Break(this.hasPlainLatest() ? new Outline(this.latest) : undefined);
    return this.currentBreak;
  }

  get headerLines(): number {
    return 1 + this.start.below.length;
  }

  /** Whether this line is plain numbers, straight after a row like it. */
  fitsPlainly(line: string): boolean {
    return this.currentBreak?.isEmpty !== false && this.plainRows !== undefined && this.plainRows.fits(line);
  }

  readPlainly(line: string, lineNumber: number): void {
    this.remember(line, lineNumber);
    this.plainRows?.read(line);
  }

  /** Undefined unless its latest row was plain, and nothing has followed it. */
  runIn(lines: OtherLines): Run | undefined {
    if (!this.plainRows || this.currentBreak?.isEmpty === false) return undefined;
    return new Run(lines, this.plainRows, (line) => this.remember(line, this.lastRowAt));
  }

  /** Whether this header and its first row would start a table just like this one, with the same names. */
  isRepeatedBy(header: string, line: string): boolean {
    const { first } = this;
    if (header !== this.header || !this.isBare || this.headerLines > 1 || this.summary) return false;
    if (!first.isPlain || first.headings !== this.model.headings || !SIMPLE_HEADER.test(header)) return false;
    return this.columns.every(isFirmlyHeld) && this.plainRows?.fits(line) === true;
  }

  /** Stands in for the table that such a line would start. */
  startAgain(line: string, lineNumber: number): void {
    this.forgetRows();
    this.newFirst = line;
    this.readPlainly(line, lineNumber);
  }

  /** The line as one of its rows, if it is one. */
  rowIn(line: string): Row | undefined {
    const body = this.break.rulesOut(line) ? undefined : bodyOf(line, this.start.prefix);
    if (body !== undefined) this.splitNewFirst();
    const row = body === undefined || !this.mayFit(body) ? undefined : this.start.layout.rowOf(body, this.model);
    if (body !== undefined && row && !this.isClosingRow(body, row) && this.isOwn(body, row)) return row;
    this.break.add(line);
    return undefined;
  }

  read(line: string, row: Row, lineNumber: number, source: Tables): void {
    const { layout, prefix } = this.start;
    this.pass(line, row, lineNumber);
    for (const column of this.columns) {
      const cell = row.cells[column.index];
      if (cell?.reading && column.state === 'waiting') column.state = column.claim.offerColumn(column, source);
      if (cell?.reading && column.state === 'read') column.claim.receiver.sample(cell.reading, cell.text, column);
      else if (column.state !== 'lost' && cell?.kind === 'digits') column.claim.receiver.gap(cell.text);
    }
    // The quick way claims no name, and a field may be blank.
    const isSettled = !layout.delimiter || this.columns.every(({ state }) => state !== 'waiting');
    const isQuick = row.isPlain && !prefix && isSettled;
    this.plainRows = isQuick ? new PlainRows(row.headings.length, layout.delimiter, this.columns) : undefined;
  }

  /** Takes a row, but none of its cells. */
  pass(line: string, row: Row, lineNumber: number): void {
    if (row.headings !== this.model.headings) this.columns = columnsOf(this, row, this.start, this.search);
    this.model = row;
    this.remember(line, lineNumber);
  }

  /** For when another header has taken over. */
  end(): void {
    this.hasEnded = true;
    for (const column of this.columns) column.state = 'lost';
  }

  /** For when lines have been skipped. */
  forgetRows(): void {
    this.remember('', this.lastRowAt);
    this.lines.fill('');
  }

  private splitNewFirst(): void {
    if (this.newFirst === undefined) return;
    this.start = startOf(this.header, [], this.newFirst) ?? this.start;
    this.model = this.first;
    this.newFirst = undefined;
  }

  private remember(line: string, lineNumber: number): void {
    this.newest = (this.newest + 1) % KEPT_ROWS;
    this.lines[this.newest] = line;
    this.lastRowAt = lineNumber;
    this.currentBreak = undefined;
  }

  private hasPlainLatest(): boolean {
    return this.isBare && this.plainRows?.fits(this.latest) === true && !this.latest.includes('\t');
  }

  /** A table may go on at any time, but after much text only with as many cells as before. */
  private mayFit(body: string): boolean {
    if (this.start.layout.delimiter || !this.break.isFull) return true;
    if (body.includes(' = ')) return false;
    const cells = cellsIn(body);
    return Math.abs(cells.length - cellCountOf(this.model)) <= 3;
  }

  private isClosingRow(body: string, row: Row): boolean {
    return !startsWithNumber(row) && holdsLimitsOrTotals(body);
  }

  private rowsBefore(): Past['latest'] {
    const { layout, prefix } = this.start;
    const lines = this.lines.map((_, back) => this.lines.at(this.newest - back) as string);
    const [last = this.model, ...earlier] = lines.flatMap(
      (line) => layout.rowOf(bodyOf(line, prefix) ?? '', this.model) ?? [],
    );
    return [last, ...earlier];
  }

  private isOwn(body: string, row: Row): boolean {
    const { prefix } = this.start;
    const { model, first } = this;
    if (this.break.isEmpty && (row.isAligned || row.tag === model.tag)) return true;
    const texts = this.break.lines
      .map((line) => bodyOf(line, prefix) ?? line)
      .filter((text) => !isRuleOrBlank(text))
      .slice(-MAX_LINES_TO_FIRST_ROW);
    this.break.rows ??= this.rowsBefore();
    const { isRow, endsTable, after } = ruleOn(body, row, { first, latest: this.break.rows, texts });
    // Nobody would miss a line that has a word in place of the step.
    const isForeign = startsWithNumber(model) && !startsWithNumber(row);
    for (const column of this.columns) {
      if (after && !isForeign && column.state === 'read') column.claim.receiver.doubt({ kind: 'other-table', after });
    }
    if (endsTable) this.end();
    return isRow;
  }
}

function isLost({ state }: Column): boolean {
  return state === 'lost';
}

function isFirmlyHeld({ state, claim }: Column): boolean {
  return state === 'read' && !claim.isAfterSummary;
}
