import { valueBetween } from '../../../numbers.ts';
import type { Shape } from './shape.ts';

/** In a line that is shorter than this, each column fits into one character, and there are few enough for one call. */
const MAX_CODED = 10_000;
const [POINT, FIRST_DIGIT, LAST_DIGIT] = [0x2e, 0x30, 0x39];

/** A stretch of a line, given by its numbers, so that it holds for every line of the same shape. */
export interface Spot {
  /** The first and the last number that it touches, counted from 1. With 0, the offsets count from the line's start. */
  first: number;
  last: number;
  /** How far it starts from the start of the first, and ends from the end of the last. */
  from: number;
  to: number;
}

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
  private key: string | undefined;

  constructor(text: string, shape: Shape, numbers: readonly string[]) {
    this.text = text;
    this.shape = shape;
    this.numbers = numbers;
  }

  get count(): number {
    return this.shape.formats.length;
  }

  /** A key for all lines that have its shape, with their numbers in the same columns and styles. */
  get outline(): string {
    if (this.key === undefined) {
      const edges: number[] = [];
      for (let at = 1; at <= this.count; at++)
        edges.push(this.startOf(at), this.endOf(at), styleOf(this.numbers[at] as string));
      this.key = `${this.shape.id} ${this.text.length < MAX_CODED ? String.fromCharCode(...edges) : edges.join()}`;
    }
    return this.key;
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
    const starts = [0];
    let at = 0;
    for (let number = 1; number <= this.count; number++) {
      // The shape does not say how many blanks stand beside a number.
      while (this.text[at] === ' ') at++;
      at += this.shape.widths[number - 1] as number;
      while (this.text[at] === ' ') at++;
      starts.push(at);
      at += (this.numbers[number] as string).length;
    }
    return starts;
  }
}

/** Tells `12`, `1.5`, `1e5` and `nan` apart. */
function styleOf(number: string): number {
  let style = 0;
  for (let at = 0; at < number.length; at++) {
    const code = number.charCodeAt(at);
    style |= code === POINT ? 1 : code > LAST_DIGIT ? 2 : code >= FIRST_DIGIT ? 4 : 0;
  }
  return style;
}
