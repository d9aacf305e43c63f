import { NO_MATCHES, type PatternMatch } from '../patterns/pattern.ts';
import type { Encoding } from './encoding.ts';
import type { Line } from './line.ts';
import { withoutEscapes, withoutUnfinishedEscape } from './visible.ts';

/** A line, or part of one, on its way from the bytes to the rules. */
export interface Piece extends Line {
  /** Those of `--ignore` come first. A pattern that matched while the line was unfinished does not match again. */
  matches: readonly PatternMatch[];
  /** Its text is still code units, with any colours in it. Most pieces are dropped without being decoded. */
  isRaw: boolean;
  /** False once it is known that only the patterns which serve the conditions can match it. */
  mayDecide: boolean;
  /** The line has ended, and this is all of it. */
  isWhole: boolean;
  /** Its place in the bytes that completed it, with its line end. */
  start: number;
  end: number;
  endsInCr: boolean;
  /** A move of the cursor has ended it, as when a progress bar is wiped to be drawn again. */
  endsInMove?: boolean;
  /** What it has counted for so far, shared by all pieces of a line that is judged more than once. */
  counted: Set<unknown> | undefined;
}

export type Take = (piece: Piece) => void;

export function wholeLine(text: string, isRaw: boolean, start: number, end: number, endsInCr: boolean): Piece {
  return {
    text,
    from: 0,
    extent: 'finished',
    isRaw,
    mayDecide: true,
    isWhole: true,
    matches: NO_MATCHES,
    start,
    end,
    endsInCr,
    counted: undefined,
  };
}

const NOT_PLAIN_ASCII = /[^\t -~]/;

export function visibleTextOf({ text, isRaw, extent }: Piece, encoding: Encoding): string {
  if (!isRaw || !NOT_PLAIN_ASCII.test(text)) return text;
  return withoutEscapes(decoded(text, encoding, extent !== 'finished'));
}

/** If the line may go on, a character or an escape that is cut short at its end is left out. */
export function decoded(units: string, encoding: Encoding, mayGoOn: boolean): string {
  const text = NOT_PLAIN_ASCII.test(units) ? encoding.decode(units, mayGoOn) : units;
  return mayGoOn ? withoutUnfinishedEscape(text) : text;
}
