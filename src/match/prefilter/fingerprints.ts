import { ANY_DIGIT } from '../patterns/literals.ts';
import { bytesFor } from './rare-characters.ts';
import type { Simd } from './simd.ts';

const SAMPLE_BYTES = 16 * 1024;
/** Counting on would slow the start with many patterns, and tell little. */
const MOST_FINDS = 256;
const LENGTH = 3;
const GROUPS = 8;
const SLOTS = 1024;
const ANY_BYTE = Array.from({ length: 256 }, (_, byte) => byte);
const [ZERO, UPPER_A, UPPER_Z, LOWER_CASE, DIGIT] = [0x30, 0x41, 0x5a, 0x20, ANY_DIGIT.charCodeAt(0)];

interface Marked {
  /** In lower case, if case is ignored. */
  piece: Uint8Array;
  /** Where its fingerprint starts. */
  offset: number;
}

/**
 * Finds any of several pieces of text by three bytes of each, its fingerprint. The method is Hyperscan's Teddy.
 * The pieces are dealt into eight groups. For each of the three bytes, two tables tell by its low and its high half
 * which groups it fits, with a bit for each. Pieces are compared only where three bytes in a row fit one group.
 */
export class Fingerprints {
  private readonly simd: Simd;
  private readonly ignoreCase: boolean;
  private readonly slots = Array<Marked[] | undefined>(SLOTS);
  private tables: Uint8Array = new Uint8Array(LENGTH * 32);

  /** The sample tells which three bytes of each piece are the rarest. */
  constructor(simd: Simd, pieces: string[], ignoreCase: boolean, sample: Buffer) {
    this.simd = simd;
    this.ignoreCase = ignoreCase;
    simd.load(sample.subarray(-SAMPLE_BYTES));
    for (const [index, piece] of pieces.entries()) {
      // Any byte may follow a short piece, and that would spoil a group of longer ones.
      const group = piece.length < LENGTH ? piece.length - 1 : LENGTH - 1 + (index % (GROUPS - LENGTH + 1));
      const offset = this.rarestPart(piece, group);
      this.tables = this.tablesWith(piece.slice(offset), group);
      this.putInSlots(piece, offset);
    }
  }

  /** Returns a function that gives a position in the next piece, or -1. It takes the start of a later line each time. */
  searchIn(bytes: Buffer): (from: number) => number {
    const { simd } = this;
    simd.load(bytes);
    simd.seek(this.tables);
    return (from) => {
      for (let at = simd.find(simd.toPlain(from)); at < simd.length; at = simd.find(at + 1)) {
        if (this.hasPieceAt(at)) return simd.toWritten(at);
      }
      return -1;
    };
  }

  /** Where the fingerprint starts with which the group fits least often in the sample. */
  private rarestPart(piece: string, group: number): number {
    const { simd } = this;
    let rarest = { offset: 0, finds: MOST_FINDS };
    for (let offset = 0; offset + LENGTH <= piece.length && rarest.finds > 0; offset++) {
      simd.seek(this.tablesWith(piece.slice(offset), group).map((groups) => groups & (1 << group)));
      let finds = 0;
      for (let at = simd.find(0); at < simd.length && finds < rarest.finds; at = simd.find(at + 1)) finds++;
      if (finds < rarest.finds) rarest = { offset, finds };
    }
    return rarest.offset;
  }

  /** The tables, with the start of this text as a further fingerprint of a group. */
  private tablesWith(text: string, group: number): Uint8Array {
    const tables = this.tables.slice();
    for (let at = 0; at < LENGTH; at++) {
      for (const byte of this.bytesAt(text, at)) {
        (tables[32 * at + (byte & 15)] as number) |= 1 << group;
        (tables[32 * at + 16 + (byte >> 4)] as number) |= 1 << group;
      }
    }
    return tables;
  }

  private putInSlots(text: string, offset: number): void {
    const marked = { piece: Uint8Array.from(text, (each) => this.folded(each.charCodeAt(0))), offset };
    const seconds = this.bytesAt(text, offset + 1);
    const slots = this.bytesAt(text, offset).flatMap((first) => seconds.map((second) => slotOf(first, second)));
    for (const slot of new Set(slots)) this.slots[slot] = [...(this.slots[slot] ?? []), marked];
  }

  private bytesAt(text: string, at: number): number[] {
    return at < text.length ? bytesFor(text.charAt(at), this.ignoreCase) : ANY_BYTE;
  }

  private hasPieceAt(at: number): boolean {
    const { plain } = this.simd;
    const marked = this.slots[slotOf(plain[at] as number, plain[at + 1] as number)];
    return marked?.some(({ piece, offset }) => offset <= at && this.fits(piece, plain, at - offset)) ?? false;
  }

  private fits(piece: Uint8Array, bytes: Uint8Array, start: number): boolean {
    for (let at = 0; at < piece.length; at++) {
      const byte = bytes[start + at] as number;
      const wanted = piece[at];
      if (wanted === DIGIT ? byte < ZERO || byte > ZERO + 9 : this.folded(byte) !== wanted) return false;
    }
    return true;
  }

  private folded(byte: number): number {
    return this.ignoreCase && byte >= UPPER_A && byte <= UPPER_Z ? byte | LOWER_CASE : byte;
  }
}

/** By the first two bytes of a fingerprint, in either case. */
function slotOf(first: number, second: number): number {
  return (first & 31) | ((second & 31) << 5);
}
