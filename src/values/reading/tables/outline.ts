import { startsLikeProse } from '../prose.ts';

const [SPACE, NINE, BAR] = [0x20, 0x39, 0x7c];
/** Text that may be a number, with a mark or a unit joined to it. */
const NUMBER = String.raw`(?:[^\s|a-zA-Z]|[iInNqQsS][nNaA]|[a-zA-Z]\d)\S*`;
const TAG = String.raw`(?:[^\s\d.+-]\S*\s+)?`;
const STARTS_WITH_NUMBERS = new RegExp(String.raw`^\s*${TAG}${NUMBER}(?:\s+${NUMBER}|\s*$)`);

/** For a line with so many numbers. */
const shapesByWidth: RegExp[] = [];

/**
 * Where the numbers of a plain row stand. A table may go on at any time, so every later line is held against its
 * latest row, and this rules out most of them without splitting them.
 */
export class Outline {
  /** The start and the end of each number. */
  private readonly edges: number[] = [];
  private readonly shape: RegExp;

  /** The row has nothing but numbers and spaces. */
  constructor(row: string) {
    for (let at = 0, wasBlank = true; at <= row.length; at++) {
      if (partsCells(row, at) === wasBlank) continue;
      wasBlank = !wasBlank;
      this.edges.push(at);
    }
    this.shape = shapeOf(this.edges.length / 2);
  }

  /** It has a word where the first number stands, or starts with numbers, perhaps after a tag. */
  admits(line: string): boolean {
    return this.hasWordAt(line, 0) || STARTS_WITH_NUMBERS.test(line);
  }

  /** It is no prose, and has as many numbers and no more, or words where the first and half of all stand. */
  admitsStrictly(line: string): boolean {
    if (startsLikeProse(line, 0)) return false;
    return (this.hasWordAt(line, 0) && this.hasHalf(line)) || this.shape.test(line);
  }

  private hasHalf(line: string): boolean {
    let alike = 0;
    for (let edge = 0; edge < this.edges.length; edge += 2) if (this.hasWordAt(line, edge)) alike++;
    return 4 * alike >= this.edges.length;
  }

  /** The next number may have grown into it, and starts with a digit, a sign or the stars of an overflow. */
  private hasWordAt(line: string, edge: number): boolean {
    const start = this.edges[edge] as number;
    const end = this.edges[edge + 1] as number;
    if (partsCells(line, start - 1) && !partsCells(line, start)) return true;
    return !partsCells(line, end - 1) && (partsCells(line, end) || line.charCodeAt(end) <= NINE);
  }
}

function shapeOf(width: number): RegExp {
  shapesByWidth[width] ??= new RegExp(`^\\s*${Array(width).fill(NUMBER).join('\\s+')}\\s*$`);
  return shapesByWidth[width];
}

function partsCells(line: string, at: number): boolean {
  const code = at >= 0 && at < line.length ? line.charCodeAt(at) : SPACE;
  return code <= SPACE || code === BAR;
}
