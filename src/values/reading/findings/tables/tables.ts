/** Follows the tables of one source, and says whose row a line is. */
import type { Line } from '../../tokens/line.ts';
import type { Column, FoundRow, Summary } from '../finding.ts';
import { startsWithWord } from './first-cell.ts';
import { type Above, LINES_ABOVE_HEADER, NEARBY_LINES, type Start, startAt } from './headers.ts';
import { kindOf } from './line-kinds.ts';
import { type Layout, numberCells } from './row.ts';
import { Table } from './table.ts';

const MAX_TABLES = 64;
const LINES_KEPT = NEARBY_LINES + LINES_ABOVE_HEADER;
const NO_ROWS: FoundRow[] = [];

/** Only speed and memory depend on these. */
export interface Wishes {
  /** False only for a header that can give no wanted name anything. */
  wants(columns: Column[], lowerLines: Line[]): boolean;
  /** Told of a table that had to make room, so that its names may lack samples. */
  giveUp?(columns: Column[]): void;
}

export class Tables {
  /**
   * Whether some table that may go on is of use. The others are followed only so that their rows are known as theirs.
   */
  hasWanted = false;
  /** The rows of all those start with a number. */
  private wantsOnlyNumbers = false;
  /** The one with the latest row comes first. */
  private open: Table[] = [];
  private readonly wishes: Wishes;
  private above: Above[] = [];
  /** How many lines have come, with the empty ones and without. */
  private number = 0;
  private at = 0;
  /** What the latest line gave. */
  private rows = NO_ROWS;

  constructor(wishes: Wishes) {
    this.wishes = wishes;
  }

  /** The latest line as a row, if any line of its shape would be the next. */
  get repeatable(): FoundRow | undefined {
    const [table] = this.open;
    return table?.lastAt === this.at && table.takesLikeLines && this.rows.length === 1 ? this.rows[0] : undefined;
  }

  /** Whether this line may still turn out to be a header. */
  awaitsRows(line: Line): boolean {
    const index = this.above.findLastIndex((each) => each.line === line);
    return index >= Math.max(0, this.above.length - NEARBY_LINES) && !this.above[index]?.hasRows;
  }

  /** For when lines have been skipped. No line before them heads a row, and a table may go on at any step. */
  forgetLines(): void {
    this.above = [];
    if (!this.hasWanted) this.open = [];
    for (const table of this.open) table.forgetSteps();
  }

  /** Without `mayStart`, no wanted header is waiting for its rows. */
  read(line: Line, summary: Summary | undefined, mayStart = true): FoundRow[] {
    const kind = kindOf(line.shape);
    this.number++;
    if (kind.isEmpty) return NO_ROWS;
    const last = this.above[this.above.length - 1]?.line;
    const isLikeLast = line.shape.text === last?.shape.text && line.count === last.count;
    if (isLikeLast && this.repeatable) this.open[0]?.take(line, this.at + 1);
    // A block of numbers that is no table's goes on for as long as its lines stand alike.
    else if (!(isLikeLast && kind.isNumbers && this.rows.every(({ doubt }) => doubt) && line.standsLike(last))) {
      const isOfNoUse = !mayStart && this.wantsOnlyNumbers && kind.startsWithWord;
      this.rows = kind.mayBeRow && !isOfNoUse ? this.rowsIn(line, this.at + 1) : NO_ROWS;
    }
    this.at++;
    if (this.above.length > 8 * LINES_KEPT) this.above = this.above.slice(-LINES_KEPT);
    this.above.push({ line, kind, summary, number: this.number });
    return this.rows;
  }

  /** A line with a header of its own starts a table. Any other is a row of the latest table whose rows it is like. */
  private rowsIn(line: Line, at: number): FoundRow[] {
    const [latest] = this.open;
    const rest = latest?.restOfRow(line, at);
    if (rest) return [rest];
    const next = latest?.lastAt === at - 1 ? latest.match(line, at, this.above) : undefined;
    if (latest && next?.isSure) return latest.read(next.row, line, at);
    const start = startAt(line, this.above);
    // A header with a word over each cell leaves no doubt. And tables that nobody wants matter only as rivals.
    const isSure = start?.row.isCounted && start.row.isAligned;
    const mayGoOn = !isSure && this.open.some((table) => table.isWanted && table.match(line, at, this.above));
    const doubts: FoundRow[] = [];
    for (const table of mayGoOn ? this.open : []) {
      const match = start && isVersion(start, table) ? undefined : table.match(line, at, this.above);
      // A header that explains fewer numbers than a table does gives way to it.
      if (match?.isSure && (!start || numberCells(start.row).length < numberCells(match.row).length)) {
        this.open = [table, ...this.open.filter((other) => other !== table)];
        return table.read(match.row, line, at);
      }
      const after = (start?.header ?? this.above.at(-1))?.line.text ?? '';
      if (match && (match.isSure || !start?.row.isAligned))
        doubts.push(table.found(match.row, { kind: 'other-table', after }));
    }
    return start ? [...this.begin(start, line, at), ...doubts] : doubts;
  }

  private begin(start: Start, line: Line, at: number): FoundRow[] {
    const { header, row } = start;
    const table = new Table(start, line, at);
    for (const each of this.above.slice(-NEARBY_LINES))
      each.hasRows ||= each.number >= header.number && each.number < header.number + row.layout.lines;
    this.open = [table, ...this.open.filter((other) => !isNewPrinting(start, other))];
    table.isWanted = this.wishes.wants(row.layout.columns, row.layout.mayWrap ? start.lines : []);
    if (this.open.length > MAX_TABLES) {
      const [dropped] = this.open.splice(
        this.open.findLastIndex(({ isWanted }) => !isWanted),
        1,
      );
      this.wishes.giveUp?.((dropped as Table).layout.columns);
    }
    const wanted = this.open.filter(({ isWanted }) => isWanted);
    this.hasWanted = wanted.length > 0;
    this.wantsOnlyNumbers = this.hasWanted && wanted.every(({ layout }) => startsWithNumber(layout));
    // What seemed to be limits may have been a row, if the table's rows start with words too.
    const { skipped } = header;
    if (!skipped || (skipped.isSure && !startsWithWord(row))) return [table.found(row)];
    return [table.found(row), table.found(row, { kind: 'earlier-row', line: skipped.text, wasRead: false })];
  }
}

/** A header that comes again, perhaps with more columns, takes over from its earlier printing. */
function isNewPrinting({ row }: Start, { layout }: Table): boolean {
  const [ours = [], theirs = []] = [row.layout.columns[0]?.headings, layout.columns[0]?.headings];
  return (
    ours === theirs ||
    (theirs.length <= ours.length && theirs.every((heading, at) => ours[at] === heading || ours.includes(heading)))
  );
}

/** As `Step Press` is of `Step Temp`. Its rows are surely not the earlier table's. */
function isVersion(start: Start, table: Table): boolean {
  return start.row.headings[0]?.text === table.layout.first.headings[0]?.text || isNewPrinting(start, table);
}

function startsWithNumber({ prefix, first }: Layout): boolean {
  return !prefix && !first.tag && first.cells[0]?.kind === 'number';
}
