import { ESC } from '../lines/visible.ts';
import { ANY_DIGIT } from '../patterns/literals.ts';

const [ZERO, LOWER_CASE] = [0x30, 0x20];
/** Stands in a piece's bytes for any digit. */
const DIGIT = 0;
const DIGITS = Array.from({ length: 10 }, (_, digit) => ZERO + digit);
const MOST_LISTS = 255;

interface PairInPiece {
  piece: Uint8Array;
  /** Where the pair lies in it. */
  offset: number;
}

/** Leads from two bytes in a row to the pieces that have them. */
export class PairTable {
  /** For each pair: 0, or the number of the list that has its places. Pairs may share a list. */
  readonly numbers = new Uint8Array(2 ** 16);
  private readonly lists: PairInPiece[][] = [];
  private pairCount = 0;
  /** Set in each byte, which also makes a few signs alike. A false find does no harm. */
  private readonly fold: number;

  constructor(ignoreCase: boolean) {
    this.fold = ignoreCase ? LOWER_CASE : 0;
  }

  /** Takes the pairs that start in this part of a piece. */
  add(text: string, from: number, to: number): void {
    const piece = Uint8Array.from(text, (each) => (each === ANY_DIGIT ? DIGIT : each.charCodeAt(0) | this.fold));
    for (let offset = from; offset < to; offset++) {
      const place = { piece, offset };
      for (const pair of pairsAt(text, offset, this.fold !== 0)) this.listFor(pair).push(place);
    }
  }

  /** Whether a piece runs up to one byte, and on from another, to its own end or to an escape. */
  hasPieceAround(bytes: Buffer, left: number, right: number): boolean {
    const number = this.numbers[(bytes[left] as number) | ((bytes[right] as number) << 8)] as number;
    return number !== 0 && this.isAround(this.lists[number] as PairInPiece[], bytes, left, right);
  }

  private listFor(pair: number): PairInPiece[] {
    const number = this.numbers[pair] || 1 + (this.pairCount++ % MOST_LISTS);
    this.numbers[pair] = number;
    this.lists[number] ??= [];
    return this.lists[number];
  }

  private isAround(places: PairInPiece[], bytes: Buffer, left: number, right: number): boolean {
    for (let index = 0; index < places.length; index++) {
      const { piece, offset } = places[index] as PairInPiece;
      const rest = piece.length - offset - 1;
      if (offset > left || right + rest > bytes.length) continue;
      const same = this.sameFrom(bytes, right, piece, offset + 1, rest);
      const goesOn = same === rest || bytes[right + same] === ESC;
      if (goesOn && this.sameFrom(bytes, left - offset, piece, 0, offset + 1) > offset) return true;
    }
    return false;
  }

  /** How many bytes in a row fit the piece, up to `most`. */
  private sameFrom(bytes: Buffer, inBytes: number, piece: Uint8Array, inPiece: number, most: number): number {
    let same = 0;
    for (; same < most; same++) {
      const byte = bytes[inBytes + same] as number;
      const wanted = piece[inPiece + same];
      if (wanted === DIGIT ? byte < ZERO || byte > ZERO + 9 : (byte | this.fold) !== wanted) break;
    }
    return same;
  }
}

/** Every pair of bytes that may stand at this place in a piece, each as one number. */
export function pairsAt(piece: string, offset: number, ignoreCase: boolean): number[] {
  const pairs: number[] = [];
  for (const first of bytesFor(piece.charAt(offset), ignoreCase)) {
    for (const second of bytesFor(piece.charAt(offset + 1), ignoreCase)) pairs.push(first | (second << 8));
  }
  return pairs;
}

export function bytesFor(character: string, ignoreCase: boolean): number[] {
  if (character === ANY_DIGIT) return DIGITS;
  const code = character.charCodeAt(0);
  return ignoreCase && /[a-z]/i.test(character) ? [code, code ^ LOWER_CASE] : [code];
}
