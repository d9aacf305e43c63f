import { valueBetween } from '../../numbers.ts';
import type { NamedOffer } from './choice/names.ts';
import { sourceOf } from './tokens/pattern.ts';
import type { Shape } from './tokens/shape.ts';

/**
 * Whole lines that have not been cut apart: the text that they are part of, where the next starts, and where they end.
 */
export interface Lines {
  readonly units: string;
  at: number;
  readonly end: number;
}

/**
 * Uses what was worked out for one row for all the rows of its shape that follow, without cutting them out of their
 * text. It leaves the last two to the reader, so that tables and names see the end of the rows just as they would
 * without it.
 */
export class Run {
  private readonly pattern: RegExp;
  private readonly offers: NamedOffer[];
  /** For each offer, its group in the pattern. */
  private readonly groups: number[];
  /** The matches of the next two lines. */
  private next: RegExpExecArray | null = null;
  private second: RegExpExecArray | null = null;

  /** Undefined unless each offer is for one whole number. */
  static of(shape: Shape, offers: NamedOffer[]): Run | undefined {
    const spots = offers.map(({ offer }) => offer.finding.spot);
    const numbers = [...new Set(spots.map(({ first }) => first))].sort((a, b) => a - b);
    const source = sourceOf(shape, (number) => numbers.includes(number));
    if (!source || spots.some(({ first, last, from, to }) => first === 0 || first !== last || from !== 0 || to !== 0))
      return undefined;
    return new Run(
      source,
      offers,
      spots.map(({ first }) => numbers.indexOf(first) + 1),
    );
  }

  private constructor(source: string, offers: NamedOffer[], groups: number[]) {
    this.pattern = new RegExp(`${source}(?:\\r\\n?|\\n)`, 'y');
    this.offers = offers;
    this.groups = groups;
  }

  /** Returns whether enough of these lines are its rows. */
  begin(lines: Lines): boolean {
    this.pattern.lastIndex = lines.at;
    this.next = this.pattern.exec(lines.units);
    this.second = this.next && this.pattern.exec(lines.units);
    return this.second !== null;
  }

  /** Gives the next row's samples, and returns whether there was one to read. */
  readRow(lines: Lines): boolean {
    const { next: row, second, offers, groups } = this;
    const third = this.pattern.exec(lines.units);
    if (!row || !second || !third || this.pattern.lastIndex > lines.end) return false;
    for (let at = 0; at < offers.length; at++) {
      const { choice, offer } = offers[at] as NamedOffer;
      const printed = row[groups[at] as number] as string;
      choice.receiver.sampleAgain?.(valueBetween(printed, 0, printed.length), printed, offer);
    }
    lines.at = second.index;
    this.next = second;
    this.second = third;
    return true;
  }
}
