import type { Search } from '../search.ts';
import { hasValue, isRuleOrBlank, MAX_LINES_TO_FIRST_ROW, mayBeHeader, mayBeRow, startOf } from './header.ts';
import type { Row } from './row.ts';
import { Table } from './table.ts';

const MAX_TABLES = 64;
const MAX_LINES_BETWEEN = 5 * MAX_LINES_TO_FIRST_ROW;

/** A line of text that may turn out to be a header. */
interface Candidate {
  header: string;
  between: string[];
  textsLeft: number;
  summary: object | undefined;
}

/** Follows the tables of one source. Each header is judged by the lines after it, and never by an earlier table. */
export class Tables {
  private readonly search: Search;
  private tables: Table[] = [];
  private candidates: Candidate[] = [];
  private lineNumber = 0;
  private isLearning = false;

  constructor(search: Search) {
    this.search = search;
  }

  get isIdle(): boolean {
    return this.tables.length === 0 && this.candidates.length === 0;
  }

  /** No line that starts like prose can be a row. */
  get areAtRest(): boolean {
    return this.candidates.length === 0 && this.tables.every(isAtRest);
  }

  /** The one table that is followed, if no header is waiting for its rows. */
  get only(): Table | undefined {
    return this.tables.length === 1 && this.candidates.length === 0 ? this.tables[0] : undefined;
  }

  isInRowOf(table: Table): boolean {
    return table.lastRowAt === this.lineNumber;
  }

  /** The quick way for plain numbers straight after a row like them, or its header. Returns whether the line was such. */
  readPlainRow(line: string): boolean {
    if (this.candidates.length > 0) return this.readRepeatedStart(line);
    const { tables } = this;
    let fitting = 0;
    while (fitting < tables.length && !tables[fitting]?.fitsPlainly(line)) fitting++;
    if (fitting === tables.length) return false;
    this.lineNumber++;
    if (tables.length === 1) tables[0]?.readPlainly(line, this.lineNumber);
    else this.follow(line, true);
    return true;
  }

  /** The quick way for a line that has no wanted word, and can be no row. Returns whether the line was one. */
  passOver(line: string): boolean {
    if (this.tables.length === 0 || this.candidates.length > 0) return false;
    for (const table of this.tables) if (!table.break.rulesOut(line)) return false;
    if (this.search.hasWord(line)) return false;
    this.lineNumber++;
    for (const table of this.tables) table.break.add(line);
    return true;
  }

  /** For lines that can be no rows, and that are read only if a row follows. */
  passTexts(lines: () => string[]): void {
    for (const table of this.tables) table.break.add(lines);
  }

  read(line: string): void {
    this.lineNumber++;
    if (!this.isIdle) this.follow(line, mayBeRow(line));
  }

  /** For the line that has just been read, if it has no value. */
  offerHeader(line: string, summary: object | undefined): void {
    if (this.search.mayHaveHeading(line) && mayBeHeader(line))
      this.candidates.push({ header: line, between: [], textsLeft: MAX_LINES_TO_FIRST_ROW, summary });
  }

  /** For a line with ` = `. It heads nothing, and few tables could have it for a row. */
  readAssignment(line: string): void {
    this.lineNumber++;
    if (this.isIdle) return;
    // The sign may also stand in a prefix, in a field, or in a progress bar beside the row.
    const isText = this.candidates.length === 0 && this.tables.every(({ isBare }) => isBare) && !line.includes('%');
    if (isText) for (const table of this.tables) table.break.add(line);
    else this.follow(line, mayBeRow(line));
  }

  learnHeaders(lines: string[]): void {
    this.isLearning = true;
    for (const line of lines) {
      this.read(line);
      if (!hasValue(line)) this.offerHeader(line, undefined);
    }
    for (const table of this.tables) table.forgetRows();
    this.isLearning = false;
  }

  /** A log may print one header thousands of times, and to judge it afresh costs as much as 15 rows. */
  private readRepeatedStart(line: string): boolean {
    const [table] = this.tables;
    const [{ header, textsLeft, summary }] = this.candidates as [Candidate];
    if (this.tables.length > 1 || this.candidates.length > 1 || summary) return false;
    if (textsLeft < MAX_LINES_TO_FIRST_ROW || !table?.isRepeatedBy(header, line)) return false;
    this.candidates = [];
    table.startAgain(line, ++this.lineNumber);
    return true;
  }

  private follow(line: string, hasCell: boolean): void {
    const started = this.candidates.length > 0 ? this.startTables(line, hasCell) : [];
    for (const table of this.tables) {
      if (!hasCell) table.break.add(line);
      else if (table.fitsPlainly(line)) table.readPlainly(line, this.lineNumber);
      else if (started.some(({ header }) => header === table.header)) table.end();
      else {
        const row = table.rowIn(line);
        if (row) this.take(table, line, row);
      }
    }
    if (!hasCell) return;
    // The fullest header has the first claim, and then the nearest.
    for (const table of started.reverse().sort((a, b) => b.headerLines - a.headerLines))
      this.take(table, line, table.first);
    this.tables.push(...started);
    if (this.tables.some(isOver)) this.tables = this.tables.filter((table) => !isOver(table));
    while (this.tables.length > MAX_TABLES) this.dropStalest();
  }

  private take(table: Table, line: string, row: Row): void {
    if (this.isLearning) table.pass(line, row, this.lineNumber);
    else table.read(line, row, this.lineNumber, this);
  }

  private startTables(line: string, hasCell: boolean): Table[] {
    const started: Table[] = [];
    const isText = !isRuleOrBlank(line);
    this.candidates = this.candidates.filter((candidate) => {
      const { header, between, summary } = candidate;
      const start = hasCell ? startOf(header, between, line) : undefined;
      if (start) started.push(new Table(header, start, summary, this.search));
      return !start && between.push(line) < MAX_LINES_BETWEEN && (!isText || --candidate.textsLeft > 0);
    });
    return started;
  }

  private dropStalest(): void {
    const stalest = this.tables.reduce((a, b) => (b.lastRowAt <= a.lastRowAt ? b : a));
    for (const { claim, state } of stalest.columns) if (state !== 'lost') this.search.giveUp?.(claim);
    this.tables.splice(this.tables.indexOf(stalest), 1);
  }
}

function isAtRest(table: Table): boolean {
  return table.isAtRest;
}

function isOver(table: Table): boolean {
  return table.isOver;
}
