import { ESC } from '../lines/visible.ts';
import { HidingEscapes } from './colours.ts';
import { PairTable, pairsAt } from './pair-table.ts';

export const SHORTEST_PIECE = 2;

const SAMPLE_BYTES = 16 * 1024;
const SAMPLE_STRIDE = 3;
/** A pair that is in the table costs as much as this many that are not. */
const HIT_COST = 60;

/**
 * Finds any of several pieces of text, and looks at only one pair of bytes in every few. The stride is short enough
 * that it lands inside every piece, so the time hardly grows with their number.
 */
export class Pairs {
  private readonly stride: number;
  /** A few from each piece, so that the stride must land on one. */
  private readonly sought: PairTable;
  /** All of each piece, since a colour may stand anywhere in it. */
  private all: PairTable | undefined;
  private readonly pieces: string[];
  private readonly ignoreCase: boolean;

  /** The sample tells which part of each piece is the rarest, and how long a stride pays. */
  constructor(pieces: string[], ignoreCase: boolean, sample: Buffer) {
    const shares = sharesOfPairs(sample.subarray(-SAMPLE_BYTES));
    const shareAt = (piece: string, offset: number): number =>
      pairsAt(piece, offset, ignoreCase).reduce((sum, pair) => sum + (shares[pair] as number), 0);
    const sharesIn = pieces.map((piece) => Array.from({ length: piece.length - 1 }, (_, at) => shareAt(piece, at)));
    const rarestParts = (stride: number): Part[] => sharesIn.map((each) => rarestPart(each, stride));
    const costAt = (stride: number): number =>
      (1 + HIT_COST * rarestParts(stride).reduce((sum, { share }) => sum + share, 0)) / stride;
    const shortest = Math.min(...pieces.map(({ length }) => length));
    const strides = [1, 2, 3, 4, 6, 9, 14].filter((stride) => stride < shortest);
    const costs = strides.map(costAt);
    this.stride = strides[costs.indexOf(Math.min(...costs))] ?? 1;
    this.sought = new PairTable(ignoreCase);
    for (const [index, { first }] of rarestParts(this.stride).entries()) {
      this.sought.add(pieces[index] as string, first, first + this.stride);
    }
    this.pieces = pieces;
    this.ignoreCase = ignoreCase;
  }

  /** Returns a function that gives a position on the first line from `from` that may show a piece, or -1. */
  searchIn(bytes: Buffer): (from: number) => number {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const escapes = bytes.includes(ESC) ? new HidingEscapes(bytes, view, this.allPairs()) : undefined;
    let found = -1;
    return (from) => {
      if (found < from) found = this.find(bytes, view, from);
      const first = escapes ? escapes.firstIn(from, found) : found;
      return first < bytes.length ? first : -1;
    };
  }

  private allPairs(): PairTable {
    if (this.all) return this.all;
    this.all = new PairTable(this.ignoreCase);
    for (const piece of this.pieces) this.all.add(piece, 0, piece.length - 1);
    return this.all;
  }

  /** A position inside a piece as it was written, or else the length. */
  private find(bytes: Buffer, view: DataView, from: number): number {
    const { stride, sought } = this;
    const last = bytes.length - 2;
    for (let at = from; ; at += stride) {
      at = skip(view, at, last, stride, sought.numbers);
      if (at > last) return bytes.length;
      if (sought.hasPieceAround(bytes, at, at + 1)) return at;
    }
  }
}

/** Some pairs in a row. `share` is how much of the sample they make up together. */
interface Part {
  first: number;
  share: number;
}

function rarestPart(shares: number[], pairCount: number): Part {
  let rarest = { first: 0, share: Infinity };
  for (let first = 0; first + pairCount <= shares.length; first++) {
    let share = 0;
    for (let at = first; at < first + pairCount; at++) share += shares[at] as number;
    if (share < rarest.share) rarest = { first, share };
  }
  return rarest;
}

function sharesOfPairs(sample: Buffer): Float32Array {
  const shares = new Float32Array(2 ** 16);
  const each = SAMPLE_STRIDE / sample.length;
  for (let at = 0; at + 1 < sample.length; at += SAMPLE_STRIDE) {
    (shares[(sample[at] as number) | ((sample[at + 1] as number) << 8)] as number) += each;
  }
  return shares;
}

/** Steps on to a pair that is in the table, or past `last`. Four at a time, in 32-bit integers, is twice as fast. */
function skip(view: DataView, from: number, last: number, stride: number, table: Uint8Array): number {
  const step = stride | 0;
  let at = from | 0;
  for (const end = (last - 3 * step) | 0; at <= end; at = (at + 4 * step) | 0) {
    const any =
      (table[view.getUint16(at, true)] as number) |
      (table[view.getUint16((at + step) | 0, true)] as number) |
      (table[view.getUint16((at + 2 * step) | 0, true)] as number) |
      (table[view.getUint16((at + 3 * step) | 0, true)] as number);
    if (any !== 0) break;
  }
  while (at <= last && table[view.getUint16(at, true)] === 0) at += step;
  return at;
}
