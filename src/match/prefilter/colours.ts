import type { PairTable } from './pair-table.ts';

/** Colours, and the `ESC[K` and `ESC(B` that programs write with them. They take no room, and move nothing. */
const COLOUR = /\x1b(?:\[(?:[0-;]*m|K)\x0f?|\(B)/g;
const ESC = 0x1b;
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
  let at = start;
  do {
    if (bytes[at + 1] === 0x5b) {
      at += 2;
      if (bytes[at] !== 0x4b) {
        while ((bytes[at] as number) >= 0x30 && (bytes[at] as number) <= 0x3b) at++;
        if (bytes[at] !== 0x6d) return -1;
      }
      at += bytes[at + 1] === 0x0f ? 2 : 1;
    } else if (bytes[at + 1] === 0x28 && bytes[at + 2] === 0x42) at += 3;
    else return -1;
  } while (bytes[at] === ESC);
  return at;
}
