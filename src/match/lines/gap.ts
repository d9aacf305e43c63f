import type { Encoding } from './encoding.ts';
import { LineEnds } from './line-ends.ts';
import { type Piece, visibleTextOf, wholeLine } from './piece.ts';

/** Whole lines that no pattern matches, with no wanted word and no move. They are cut apart only if they are asked for. */
export class Gap {
  /** Where it ends in the bytes that it came in. */
  end: number;
  /** How many of those bytes' candidates come before it. */
  place = 0;
  private readonly units: string;
  private readonly isRaw: boolean;
  private readonly encoding: Encoding;
  private readonly bytesPerUnit: number;
  private at = 0;
  private readonly lineEnds: LineEnds;

  constructor(units: string, end: number, isRaw: boolean, encoding: Encoding) {
    this.units = units;
    this.lineEnds = new LineEnds(units);
    this.end = end;
    this.isRaw = isRaw;
    this.encoding = encoding;
    this.bytesPerUnit = encoding.bytesPerUnit;
  }

  get isEmpty(): boolean {
    return this.at === this.units.length;
  }

  takeLine(): Piece {
    const { units, at: start } = this;
    const text = units.slice(start, this.passLine());
    const line = wholeLine(
      text,
      this.isRaw,
      this.inBytes(start),
      this.inBytes(this.at),
      this.lineEnds.isCr(this.at - 1),
    );
    if (this.isRaw) line.text = visibleTextOf(line, this.encoding);
    return line;
  }

  skipAll(): void {
    this.at = this.units.length;
  }

  /** The test is given code units, and where a line starts in them. Returns a way to read the skipped lines later. */
  skipWhile(test: (units: string, start: number) => boolean): (() => string[]) | undefined {
    const { units, at: start } = this;
    while (!this.isEmpty && test(units, this.at)) this.passLine();
    const skipped = units.slice(start, this.at);
    return skipped ? () => new Gap(skipped, 0, this.isRaw, this.encoding).takeTexts() : undefined;
  }

  private takeTexts(): string[] {
    const texts: string[] = [];
    while (!this.isEmpty) texts.push(this.takeLine().text);
    return texts;
  }

  /** Returns where the line's text ends. */
  private passLine(): number {
    const lineEnd = this.lineEnds.from(this.at);
    this.at = this.lineEnds.past(lineEnd);
    return lineEnd;
  }

  private inBytes(place: number): number {
    return Math.max(0, this.end - (this.units.length - place) * this.bytesPerUnit);
  }
}
