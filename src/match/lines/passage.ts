import type { Encoding } from './encoding.ts';
import { endOfLineAbove, LineEnds, lineStartAbove } from './line-ends.ts';
import { type Piece, visibleTextOf, wholeLine } from './piece.ts';

/** What the passages of one block share. They must be read in order. */
export class PassageBlock {
  /** Where it starts in the bytes that it came in. Negative if that was in earlier ones. */
  offset = 0;
  readonly units: string;
  readonly isRaw: boolean;
  readonly encoding: Encoding;
  readonly lineEnds: LineEnds;
  private readonly bytesPerUnit: number;

  constructor(units: string, isRaw: boolean, encoding: Encoding) {
    this.units = units;
    this.isRaw = isRaw;
    this.encoding = encoding;
    this.lineEnds = new LineEnds(units);
    this.bytesPerUnit = encoding.bytesPerUnit;
  }

  inBytes(place: number): number {
    return Math.max(0, this.offset + place * this.bytesPerUnit);
  }
}

/** Whole lines that no pattern matches, with no wanted word and no move. They are cut apart only if they are asked for. */
export class Passage {
  /** How many candidates come before it in the bytes that it came in. */
  place = 0;
  readonly block: PassageBlock;
  /** Where the next line starts in the block's units. */
  at: number;
  readonly end: number;
  /** No line is skipped from here on. */
  private kept: number;

  constructor(block: PassageBlock, start: number, end: number) {
    this.block = block;
    this.at = start;
    this.end = this.kept = end;
  }

  get isEmpty(): boolean {
    return this.at === this.end;
  }

  get units(): string {
    return this.block.units;
  }

  takeLine(): Piece {
    const { block, at: start } = this;
    const text = block.units.slice(start, this.skipLine());
    const line = wholeLine(
      text,
      block.isRaw,
      block.inBytes(start),
      block.inBytes(this.at),
      block.lineEnds.isCr(this.at - 1),
    );
    if (block.isRaw) line.text = visibleTextOf(line, block.encoding);
    return line;
  }

  /** The line before the next, for one that was read where it stood. */
  lineAbove(): Piece {
    const { block, at } = this;
    const start = lineStartAbove(block.units, at);
    const text = block.units.slice(start, endOfLineAbove(block.units, at));
    return wholeLine(text, false, block.inBytes(start), block.inBytes(at), block.lineEnds.isCr(at - 1));
  }

  keepLast(count: number): void {
    for (let left = count; left > 0 && this.kept > this.at; left--)
      this.kept = lineStartAbove(this.block.units, this.kept);
  }

  /** Returns whether there were any to skip. */
  skipAll(): boolean {
    const hasAny = this.at < this.kept;
    this.at = Math.max(this.at, this.kept);
    return hasAny;
  }

  /** Returns where the line's text ends. */
  private skipLine(): number {
    const { lineEnds } = this.block;
    const lineEnd = lineEnds.from(this.at);
    this.at = lineEnds.past(lineEnd);
    return lineEnd;
  }
}
