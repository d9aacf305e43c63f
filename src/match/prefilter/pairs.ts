export const SHORTEST_PIECE = 2;

const SAMPLE_BYTES = 16 * 1024;
const SAMPLE_STRIDE = 3;
/** A pair that is in the table costs as much as this many that are not. */
const HIT_COST = 60;

interface PairInPiece {
  piece: Uint8Array;
  /** Where the pair lies in it. */
  offset: number;
}

/**
 * Finds any of several pieces of text, and looks at only one pair of bytes in every few. The stride is short enough
 * that it lands inside every piece, so the time hardly grows with their number.
 */
export class Pairs {
  /** Set in each byte, which also makes a few signs alike. A false find does no harm. */
  private readonly fold: number;
  private readonly stride: number;
  /** 1 for each pair that is looked out for, in any case that counts. */
  private readonly table = new Uint8Array(2 ** 16);
  private readonly places = new Map<number, PairInPiece[]>();

  /** The sample tells which part of each piece is the rarest, and how long a stride pays. */
  constructor(texts: string[], ignoreCase: boolean, sample: Buffer) {
    this.fold = ignoreCase ? 0x2020 : 0;
    const pieces = texts.map((text) => Uint8Array.from(text, (character) => character.charCodeAt(0) | this.fold));
    const shares = sharesOfPairs(sample.subarray(-SAMPLE_BYTES), this.fold);
    const rarestParts = (stride: number): Part[] => pieces.map((piece) => rarestPart(piece, stride, shares));
    const costAt = (stride: number): number =>
      (1 + HIT_COST * rarestParts(stride).reduce((sum, { share }) => sum + share, 0)) / stride;
    const shortest = Math.min(...pieces.map(({ length }) => length));
    const strides = [1, 2, 3, 4, 6, 9, 14].filter((stride) => stride < shortest);
    const costs = strides.map(costAt);
    this.stride = strides[costs.indexOf(Math.min(...costs))] ?? 1;
    for (const { piece, first } of rarestParts(this.stride)) {
      for (let offset = first; offset < first + this.stride; offset++) this.add({ piece, offset });
    }
  }

  /** Returns a function that gives a position inside a piece on the first line from `from` that has one, or -1. */
  searchIn(bytes: Buffer): (from: number) => number {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const last = bytes.length - 2;
    return (from) => {
      for (let at = from; ; at += this.stride) {
        at = skip(view, at, last, this.stride, this.table);
        if (at > last) return -1;
        if (this.hasPieceAt(bytes, at)) return at;
      }
    };
  }

  private hasPieceAt(bytes: Buffer, at: number): boolean {
    const fold = this.fold & 0xff;
    for (const { piece, offset } of this.places.get(pairAt(bytes, at) | this.fold) as PairInPiece[]) {
      const start = at - offset;
      if (start < 0 || start + piece.length > bytes.length) continue;
      let same = 0;
      while (same < piece.length && ((bytes[start + same] as number) | fold) === piece[same]) same++;
      if (same === piece.length) return true;
    }
    return false;
  }

  private add(place: PairInPiece): void {
    const pair = pairAt(place.piece, place.offset);
    this.places.set(pair, [...(this.places.get(pair) ?? []), place]);
    for (const upper of [0, 0x20, 0x2000, 0x2020]) this.table[pair ^ (upper & this.fold)] = 1;
  }
}

/** Some pairs in a row. `share` is how much of the sample they make up together. */
interface Part {
  piece: Uint8Array;
  first: number;
  share: number;
}

function rarestPart(piece: Uint8Array, pairCount: number, shares: Float32Array): Part {
  let rarest = { piece, first: 0, share: Infinity };
  for (let first = 0; first + pairCount < piece.length; first++) {
    let share = 0;
    for (let at = first; at < first + pairCount; at++) share += shares[pairAt(piece, at)] as number;
    if (share < rarest.share) rarest = { piece, first, share };
  }
  return rarest;
}

function sharesOfPairs(sample: Buffer, fold: number): Float32Array {
  const shares = new Float32Array(2 ** 16);
  const each = SAMPLE_STRIDE / sample.length;
  for (let at = 0; at + 1 < sample.length; at += SAMPLE_STRIDE) (shares[pairAt(sample, at) | fold] as number) += each;
  return shares;
}

function pairAt(bytes: Uint8Array, at: number): number {
  return (bytes[at] as number) | ((bytes[at + 1] as number) << 8);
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
