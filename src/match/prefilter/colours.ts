import { ESC } from '../lines/visible.ts';
import type { PairTable } from './pair-table.ts';

/** Colours, and the `ESC[K` and `ESC(B` that programs write with them. They take no room, and move nothing. */
const COLOUR = /\x1b(?:\[(?:[0-;]*m|K)\x0f?|\(B)/g;
const [SHIFT_IN, ZERO, SEMICOLON] = [0x0f, 0x30, 0x3b];
const [OPENING, COLOUR_END, ERASE, CHARACTER_SET, ASCII_SET] = [0x5b, 0x6d, 0x4b, 0x28, 0x42];
/** A loop finds an escape this near in less time than a call to the system's search takes. */
const NEAR_BYTES = 512;

/** Undefined if the text has any other escape. */
export function withoutColours(text: string): string | undefined {
  if (!text.includes('\x1b')) return text;
  const plain = text.replace(COLOUR, '');
  return plain.includes('\x1b') ? undefined : plain;
}

/** Finds the escapes that could hide a piece of text from a search of the bytes as they were written. */
export class HidingEscapes {
  private readonly bytes: Buffer;
  private readonly view: DataView;
  private readonly pairs: PairTable;
  /** The next escape that has not been cleared. */
  private next = -1;

  constructor(bytes: Buffer, view: DataView, pairs: PairTable) {
    this.bytes = bytes;
    this.view = view;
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
    const { bytes, view } = this;
    const end = Math.min(from + NEAR_BYTES, bytes.length - 8) | 0;
    for (let at = from | 0; at < end; at = (at + 8) | 0) {
      const first = escapesIn(view.getInt32(at, true));
      const second = escapesIn(view.getInt32(at + 4, true));
      if ((first | second) !== 0) return first !== 0 ? at + lowestByte(first) : at + 4 + lowestByte(second);
    }
    const found = bytes.indexOf(ESC, Math.max(from, end));
    return found < 0 ? bytes.length : found;
  }
}

/** Marks the escapes among four bytes. The lowest mark is exact, and others may be false. */
function escapesIn(word: number): number {
  const zeroed = word ^ 0x1b1b1b1b;
  return ((zeroed - 0x01010101) | 0) & ~zeroed & 0x80808080;
}

function lowestByte(marks: number): number {
  return (31 - Math.clz32(marks & -marks)) >> 3;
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
