import { NO_MATCHES } from '../patterns/pattern.ts';
import type { Encoding } from './encoding.ts';
import type { Line } from './line.ts';
import { hasMove, nextMove, startOfMoveIn } from './moves.ts';
import { decoded, type Piece, type Take } from './piece.ts';
import { ScreenRow } from './screen-row.ts';

export interface SliceSizes {
  /** A line up to this long is seen whole. */
  firstSize: number;
  laterSize: number;
  overlap: number;
  /** How much at the start of a later slice is there only for `^`, `\b` and lookbehind to see. */
  context: number;
}

/** V8 allocates larger strings outside its young generation, which is several times slower. */
export const CHEAP_STRING_LENGTH = 120 * 1024;

/** The overlap holds a match of 64 KiB and its context, with room to spare. */
export const SLICE_SIZES: SliceSizes = {
  firstSize: 1024 * 1024,
  laterSize: CHEAP_STRING_LENGTH,
  overlap: 68 * 1024,
  context: 1024,
};

/** The line that is being written. It carries out cursor moves as they come, so its size has a bound. */
export class OpenLine {
  private readonly slices: SliceSizes;
  /** The line up to its last move, if it has had one since the last CR or LF. */
  private row: ScreenRow | undefined;
  /** The code units since then. */
  private units = '';
  /** Held back until it is known whether it is a move. */
  private startOfMove = '';
  /** A move has ended a line, so a CR or LF straight after it makes no empty one. */
  private endedByMove = false;
  private from = 0;
  private counted: Piece['counted'];

  constructor(slices: SliceSizes) {
    this.slices = slices;
  }

  get isEmpty(): boolean {
    return !this.row && this.units === '' && this.startOfMove === '' && !this.counted;
  }

  get isRedrawn(): boolean {
    return this.row?.wentBack === true;
  }

  /** Adds units that hold no CR or LF, and lie at `start` in their block. Returns where the open line now starts. */
  add(units: string, start: number, encoding: Encoding, take: Take): number {
    const offset = start - this.startOfMove.length;
    const text = this.startOfMove + units;
    let [lineStart, at] = [start, 0];
    for (let move = hasMove(text) && nextMove(text, 0); move; move = nextMove(text, at)) {
      this.append(text.slice(at, move.index), lineStart, offset + at, encoding, take);
      at = move.index + move[0].length;
      if (this.carryOut(move[0], lineStart, offset + at, encoding, take)) lineStart = offset + at;
    }
    this.startOfMove = startOfMoveIn(text.slice(at));
    this.append(text.slice(at, text.length - this.startOfMove.length), lineStart, offset + at, encoding, take);
    return lineStart;
  }

  /** Ends the line, which lies between these places in its block. */
  finish(start: number, end: number, encoding: Encoding, take: Take): void {
    this.units += this.startOfMove;
    const piece = this.piece('finished', start, end, encoding);
    if (piece.text !== '' || !this.endedByMove) take(piece);
    this.row = undefined;
    this.units = this.startOfMove = '';
    this.endedByMove = false;
    this.startAfresh();
  }

  /** The line as it stands, with any units of it that could not be added yet. */
  peek(ahead: string, encoding: Encoding, take: Take): void {
    if (this.isEmpty && ahead === '') return;
    const piece = this.piece('prompt', 0, 0, encoding, this.units + this.startOfMove + ahead);
    if (piece.text !== '') take(piece);
  }

  /** Slices lie at fixed distances from the start of the line, so reads cannot change them. */
  private append(units: string, lineStart: number, offset: number, encoding: Encoding, take: Take): void {
    for (let at = 0; at < units.length; ) {
      const fitting = units.slice(at, at + this.sliceSize - this.units.length);
      this.units += fitting;
      at += fitting.length;
      if (at === units.length) break;
      take(this.piece('slice', lineStart, offset + at, encoding));
      // Starting inside a UTF-8 character would make the whole slice invalid.
      this.units = this.units.slice(-this.slices.overlap).replace(/^[\x80-\xbf]{1,3}/, '');
      this.row = undefined;
      this.from = this.slices.context;
    }
  }

  /** Returns whether the move ended a line. */
  private carryOut(move: string, start: number, end: number, encoding: Encoding, take: Take): boolean {
    this.row ??= new ScreenRow();
    this.row.write(decoded(this.units, encoding, false));
    this.units = '';
    const text = this.row.move(move);
    if (text !== undefined) {
      take({ ...this.piece('finished', start, end, encoding), text, endsInMove: true });
      this.endedByMove = true;
      this.startAfresh();
    } else if (this.row.width > this.sliceSize) {
      take(this.piece('slice', start, end, encoding));
      this.row.keepLast(this.slices.overlap);
      this.from = this.slices.context;
    }
    return text !== undefined;
  }

  private get sliceSize(): number {
    return this.from === 0 ? this.slices.firstSize : this.slices.laterSize;
  }

  private startAfresh(): void {
    this.from = 0;
    this.counted = undefined;
  }

  private piece(extent: Line['extent'], start: number, end: number, encoding: Encoding, units = this.units): Piece {
    const { row, from } = this;
    if (extent !== 'finished') this.counted ??= new Set();
    return {
      text: row ? row.showing(decoded(units, encoding, extent !== 'finished')) : units,
      from,
      extent,
      isRaw: !row,
      mayDecide: true,
      isWhole: extent === 'finished' && from === 0,
      matches: NO_MATCHES,
      start,
      end,
      endsInCr: false,
      counted: this.counted,
    };
  }
}
