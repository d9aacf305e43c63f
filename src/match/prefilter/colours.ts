import { ESC } from '../lines/visible.ts';
import type { PairTable } from './pair-table.ts';

/** Colours, and the `ESC[K` and `ESC(B` that programs write with them. They take no room, and move nothing. */
const COLOUR = /\x1b(?:\[(?:[0-;]*m|K)\x0f?|\(B)/g;
const [SHIFT_IN, ZERO, SEMICOLON] = [0x0f, 0x30, 0x3b];
const [OPENING, COLOUR_END, ERASE, CHARACTER_SET, ASCII_SET] = [0x5b, 0x6d, 0x4b, 0x28, 0x42];
const WINDOW_BYTES = 32 * 1024;

/** Undefined if the text has any other escape. */
export function withoutColours(text: string): string | undefined {
  if (!text.includes('\x1b')) return text;
  const plain = text.replace(COLOUR, '');
  return plain.includes('\x1b') ? undefined : plain;
}

/** Finds the escapes that could hide a piece of text from a search of the bytes as they were written. */
export class HidingEscapes {
  private readonly bytes: Buffer;
  private readonly pairs: PairTable;
  /** The next escape that has not been cleared. */
  private next = -1;
  /** Some of the bytes as text, in which one is found ten times as fast. */
  private window = '';
  private windowStart = 0;

  constructor(bytes: Buffer, pairs: PairTable) {
    this.bytes = bytes;
    this.pairs = pairs;
  }

  /** The first between these places, or else `to`. `from` must only move forward. */
  firstIn(from: number, to: number): number {
    const { bytes, pairs } = this;
    let at = this.next < from ? this.escapeFrom(from) : this.next;
    while (at < to) {
      const end = pastColours(bytes, at);
      if (end < 0 || (at > 0 && end < bytes.length && pairs.hasPieceAround(bytes, at - 1, end))) break;
      at = this.escapeFrom(end);
    }
    this.next = at;
    return Math.min(at, to);
  }

  private escapeFrom(from: number): number {
    const inWindow = this.window.indexOf('\x1b', from - this.windowStart);
    return inWindow < 0 ? this.moveWindow(from) : this.windowStart + inWindow;
  }

  /** It then starts at the next escape. */
  private moveWindow(from: number): number {
    const { bytes } = this;
    const found = bytes.indexOf(ESC, Math.max(from, this.windowStart + this.window.length));
    this.windowStart = found < 0 ? bytes.length : found;
    this.window = found < 0 ? '' : bytes.toString('latin1', found, found + WINDOW_BYTES);
    return this.windowStart;
  }
}

/** Goes past what `COLOUR` matches, as often as it comes. Gives -1 at any other escape. */
function pastColours(bytes: Buffer, start: number): number {
  // A read past the end would make V8 drop its fast code, so an escape with nothing after it counts as any other.
  const last = bytes.length - 4;
  let at = start;
  do {
    if (at > last) return -1;
    const kind = bytes[at + 1];
    at += 2;
    let code = bytes[at] as number;
    if (kind === OPENING && code !== ERASE) {
      while (code >= ZERO && code <= SEMICOLON && at <= last + 1) code = bytes[++at] as number;
      if (code !== COLOUR_END) return -1;
    } else if (kind !== OPENING && (kind !== CHARACTER_SET || code !== ASCII_SET)) return -1;
    at += kind === OPENING && bytes[at + 1] === SHIFT_IN ? 2 : 1;
  } while (at < bytes.length && bytes[at] === ESC);
  return at;
}
