/** Follows the tables of one source. A header is judged by the lines after it, and never by an earlier table. */
import type { Line } from '../../tokens/line.ts';
import type { FoundRow, Summary } from '../finding.ts';
import { mayBeMessage } from './after-text.ts';
import { startsWithWord } from './first-cell.ts';
import { Headers, type Start } from './headers.ts';
import { kindOf } from './line-kinds.ts';
import type { Row } from './row.ts';
import { NO_ROWS, Table } from './table.ts';
import { mayWrap, WrappedTable } from './wrapped-table.ts';

const MAX_TABLES = 64;

export class Tables {
  readonly headers = new Headers();
  /** Those that may go on, the oldest first. */
  open: Table[] = [];
  private readonly onNew: (table: Table) => boolean;
  private readonly onDropped: (table: Table) => void;
  /** How many lines have come, without the empty ones. */
  private at = 0;
  private followsEmptyLine = false;
  /** The tables that the latest line was a row of, and what it gave. */
  private current: Table[] = [];
  private rows = NO_ROWS;

  /** `onNew` says whether a table is worth following. `onDropped` is told of one that had to make room. */
  constructor(onNew: (table: Table) => boolean, onDropped: (table: Table) => void) {
    this.onNew = onNew;
    this.onDropped = onDropped;
  }

  /** The latest line as a row of its one table, if any line of its shape would be the next. */
  get repeatable(): FoundRow | undefined {
    return this.rows.length === 1 && this.current.length === 1 && this.current[0]?.takesLikeLines
      ? this.rows[0]
      : undefined;
  }

  /** Without `mayBeRow`, the line is only kept, since it may stand above a header. */
  read(line: Line, summary: Summary | undefined, mayBeRow = true): FoundRow[] {
    const kind = kindOf(line.shape);
    if (kind.isEmpty) {
      this.followsEmptyLine = true;
      return NO_ROWS;
    }
    this.at++;
    const isLikeRow = mayBeRow && kind.mayBeRow;
    if (isLikeRow && this.goesWithLast(line)) {
      for (const table of this.current) table.take(line, this.at);
    } else {
      this.rows = isLikeRow ? this.rowsIn(line) : NO_ROWS;
      if (this.current.length + this.rows.length > 0)
        this.current = this.open.filter(({ lastAt }) => lastAt === this.at);
    }
    this.headers.add(line, kind, summary, this.followsEmptyLine);
    this.followsEmptyLine = false;
    return this.rows;
  }

  /** A line goes where the one before it went, if it has its shape. Unless that was a row, it must also stand as it does. */
  private goesWithLast(line: Line): boolean {
    const { above } = this.headers;
    const last = above.length > 0 ? above[above.length - 1] : undefined;
    if (
      line.shape.text !== last?.line.shape.text ||
      line.count !== last.line.count ||
      this.rows.length > this.current.length
    )
      return false;
    if (this.current.length > 0) return this.current.every(takesLikeLines);
    return (
      last.kind.isNumbers &&
      line.endOf(1) === last.line.endOf(1) &&
      line.endOf(line.count) === last.line.endOf(line.count)
    );
  }

  private rowsIn(line: Line): FoundRow[] {
    const starts = this.headers.startsAt(line);
    if (starts.length + this.open.length === 0) return NO_ROWS;
    const around = { at: this.at, above: this.headers.above, rivals: starts, hasOwnHeader: starts.some(isSureHeader) };
    for (const { row } of starts) this.open = this.open.filter((table) => !replaces(row, table));
    const rows: FoundRow[] = [];
    for (const table of this.open) for (const row of table.read(line, around)) rows.push(row);
    // The header of the most lines has the first claim to a name, and then the nearest.
    const linesOf = (start: Start): number => (mayWrap(start) ? start.lines.length : start.row.layout.lines);
    for (const start of starts.length > 1 ? starts.toSorted((a, b) => linesOf(b) - linesOf(a)) : starts) {
      if (!start.header.hasRows) rows.push(...this.begin(start, starts, line));
    }
    return rows;
  }

  private begin(start: Start, starts: Start[], line: Line): FoundRow[] {
    const { header, row } = start;
    const lower = mayWrap(start) ? starts.filter(({ distance }) => distance < start.distance) : undefined;
    header.hasRows = true;
    for (const each of lower ?? []) each.header.hasRows = true;
    const table = lower ? new WrappedTable(start, line, this.at, lower) : new Table(start, line, this.at);
    if (!this.onNew(table)) return NO_ROWS;
    if (this.open.push(table) > MAX_TABLES) this.dropStalest();
    // What seemed to be limits may have been a row, if the table's rows start with words too.
    const { skipped } = header;
    if (!skipped || (skipped.isSure && !startsWithWord(row))) return [table.found(row)];
    return [table.found(row), table.found(row, { kind: 'earlier-row', line: skipped.text, wasRead: false })];
  }

  private dropStalest(): void {
    const stalest = this.open.reduce((a, b) => (b.lastAt < a.lastAt ? b : a));
    this.open = this.open.filter((table) => table !== stalest);
    this.onDropped(stalest);
  }
}

/** Its words stand over a row of plain numbers, and do not read like a message. */
function isSureHeader({ row }: Start): boolean {
  return row.isAligned && row.isPlain && !mayBeMessage(row.layout);
}

function takesLikeLines(table: Table): boolean {
  return table.takesLikeLines;
}

/** A header that comes again, perhaps with more columns, takes over from its earlier printing. */
function replaces(row: Row, { layout }: Table): boolean {
  if (row.layout === layout) return true;
  for (const { text } of layout.first.headings) if (text && !row.layout.texts.has(text)) return false;
  return row.layout.prefix?.source === layout.prefix?.source;
}
