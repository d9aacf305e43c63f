import { remembered } from '../../memory.ts';
import type { Line } from '../../tokens/line.ts';
import type { Shape } from '../../tokens/shape.ts';
import type { FoundRow } from '../finding.ts';
import { isLikeMessage } from '../prose.ts';
import type { Start } from './headers.ts';
import { namesOf, wordsIn } from './headings.ts';
import { firstRowOf } from './layout.ts';
import { formatOf, headingsOf, numberCells, type Row } from './row.ts';
import { type Surroundings, Table } from './table.ts';

/** A line that starts with such a heading is a header of its own, and what stands above it is a title. */
const COUNTER = /^\W*(?:step|it|iter|iteration|cycle|epoch|n|no|nr)\b/i;
const MIN_COLUMNS = 3;

/** Whether the further lines of a header could each head a line of numbers of their own: no word is a unit, or repeats. */
export function mayWrap({ row, lines, distance }: Start): boolean {
  const { layout, isPlain, isAligned } = row;
  if (!isPlain || distance === 0 || distance >= lines.length || layout.prefix) return false;
  const below = lines.slice(1).map(({ text }) => text.trim());
  if (layout.headings.length < (isAligned ? 2 : MIN_COLUMNS)) return false;
  if (below.some((text) => COUNTER.test(text) || isLikeMessage(text))) return false;
  const words = [...headingsOf(row), ...lines.slice(1).flatMap(({ shape }) => wordsOf(shape))];
  return new Set(words).size === words.length && !words.some((word) => /^[-([]/.test(word));
}

/** For the lines of a header. Lines of one shape differ only in their numbers, which no name here has. */
const wordsOf = remembered(({ text }: Shape) => wordsIn(text).map((word) => word.text));
const namesIn = remembered(({ text }: Shape) => [text, ...wordsIn(text).flatMap(namesOf)]);

/**
 * A table whose header has several lines. Its second line of numbers shows whether each row has as many:
 *
 *     step  energy   temp
 *     time  volume  press
 *        1    -5.0  300.0
 *      0.1    10.0    1.5
 */
export class WrappedTable extends Table {
  private readonly lines: Line[];
  /** The tables that the further lines of the header would start if each row has one line. */
  private readonly lower: Table[];
  private readonly opening: { row: Row; line: Line };
  private wraps: boolean | undefined;
  /** The index of the header line that the next line belongs to, from 0 for the first. */
  private turn = 1;

  constructor(start: Start, line: Line, at: number, lower: Start[]) {
    super(start, line, at);
    this.lines = start.lines;
    this.lower = lower.map((each) => new Table(each, line, at));
    this.opening = { row: start.row, line };
    this.takesLikeLines = false;
  }

  override get names(): string[] {
    return [...super.names, ...this.lines.flatMap(({ shape }) => namesIn(shape))];
  }

  override read(line: Line, around: Surroundings): FoundRow[] {
    const header = around.at === this.lastAt + this.turn ? this.lines[this.turn] : undefined;
    const part = header && this.wraps !== false ? firstRowOf([header], line) : undefined;
    if (part?.isPlain && (this.wraps || !this.countsOn(part, line))) {
      if (!this.wraps) this.layout = firstRowOf(this.lines.slice(0, 1), this.opening.line)?.layout ?? this.layout;
      this.wraps = true;
      this.turn++;
      return [this.found(part)];
    }
    const isSecond = this.wraps === undefined;
    const rows = super.read(line, around);
    this.takesLikeLines &&= !this.wraps && this.lower.length === 0;
    if (this.lastAt === around.at) {
      this.wraps ??= false;
      this.turn = 1;
    }
    if (this.wraps !== false) return rows;
    const lower = this.lower.flatMap((table) => table.read(line, around));
    const doubt = { kind: 'earlier-row', line: this.opening.line.text, wasRead: false } as const;
    return [...rows, ...lower, ...(isSecond ? lower.map((row) => ({ ...row, doubt })) : [])];
  }

  /** Whether this looks like the next row, and not like the rest of the first. */
  private countsOn(part: Row, line: Line): boolean {
    const { row, line: firstLine } = this.opening;
    const [ours, theirs] = [numberCells(part)[0], numberCells(row)[0]];
    if (!ours || !theirs || headingsOf(part).length !== headingsOf(row).length) return false;
    const [step, first] = [line.valueAt(ours.spot), firstLine.valueAt(theirs.spot)];
    return (
      formatOf(ours) === formatOf(theirs) &&
      step > first &&
      (formatOf(ours) === 'whole' || first === 0 || step <= 2.001 * first)
    );
  }
}
