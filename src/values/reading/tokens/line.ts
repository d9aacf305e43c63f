import { valueBetween } from '../../../numbers.ts';
import { TextMemory } from '../memory.ts';
import type { Shape } from './shape.ts';

/** A stretch of a line, given by its numbers, so that it holds for every line of the same shape. */
export interface Spot {
  /** The first and the last number that it touches, counted from 1. With 0, the offsets count from the line's start. */
  first: number;
  last: number;
  /** How far it starts from the start of the first, and ends from the end of the last. */
  from: number;
  to: number;
}

/** Stands for all lines of one shape that differ only in their digits, and so have their cells in the same columns. */
export interface Outline {
  id: number;
}

const outlines = new TextMemory<Outline>(500_000);
let outlinesMade = 0;

export function spotOfNumber(number: number): Spot {
  return { first: number, last: number, from: 0, to: 0 };
}

/** One line, cut into its numbers and the texts between them. */
export class Line {
  readonly text: string;
  readonly shape: Shape;
  /** As they were printed, counted from 1. */
  readonly numbers: readonly string[];
  private starts: number[] | undefined;
  private knownOutline: Outline | undefined;

  constructor(text: string, shape: Shape, numbers: readonly string[]) {
    this.text = text;
    this.shape = shape;
    this.numbers = numbers;
  }

  get count(): number {
    return this.shape.formats.length;
  }

  get outline(): Outline {
    if (this.knownOutline) return this.knownOutline;
    const text = `${this.shape.id} ${this.text.replace(/[1-9]/g, '0')}`;
    this.knownOutline = outlines.get(text) ?? outlines.keep(text, { id: outlinesMade++ });
    return this.knownOutline;
  }

  /**
   * For a line of its shape: whether their numbers start or end in the same columns, and are whole in the same places.
   */
  standsLike(other: Line): boolean {
    return this.numbers.every((number, at) => {
      const isInLine = this.endOf(at) === other.endOf(at) || this.startOf(at) === other.startOf(at);
      return at === 0 || (isInLine && number.includes('.') === other.numbers[at]?.includes('.'));
    });
  }

  startOf(number: number): number {
    this.starts ??= this.findStarts();
    return this.starts[number] as number;
  }

  endOf(number: number): number {
    return number === 0 ? 0 : this.startOf(number) + (this.numbers[number] as string).length;
  }

  textAt({ first, last, from, to }: Spot): string {
    if (first === last && from === 0 && to === 0 && first > 0) return this.numbers[first] as string;
    return this.text.slice(this.startOf(first) + from, this.endOf(last) + to);
  }

  /** For a spot that holds a number, perhaps with a unit or a decimal comma. */
  valueAt(spot: Spot): number {
    const isOneNumber = spot.first === spot.last && spot.first > 0 && spot.from === 0 && spot.to >= 0;
    const text = isOneNumber ? (this.numbers[spot.first] as string) : this.textAt(spot).replace(',', '.');
    return valueBetween(text, 0, text.length);
  }

  /** A stretch of the shape's text, with this line's numbers in it. */
  withNumbers(start: number, end: number): string {
    const { text, starts, formats } = this.shape;
    let [result, from] = ['', start];
    for (const [index, at] of starts.entries()) {
      if (at < start || at >= end) continue;
      result += text.slice(from, at) + this.numbers[index + 1];
      from = at + (formats[index] as string).length;
    }
    return result + text.slice(from, end);
  }

  private findStarts(): number[] {
    let end = 0;
    return this.numbers.map((number, at) => {
      if (at === 0) return 0;
      // The shape does not say how many blanks stand beside a number.
      const before = (this.shape.texts[at - 1] as string).trim();
      const start = this.text.indexOf(number, this.text.indexOf(before, end) + before.length);
      end = start + number.length;
      return start;
    });
  }
}
