import { ANY_DIGIT } from '../patterns/literals.ts';

const [ESC, ZERO, LOWER_CASE] = [0x1b, 0x30, 0x20];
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

  add(text: string, offset: number): void {
    const piece = Uint8Array.from(text, (each) => (each === ANY_DIGIT ? DIGIT : each.charCodeAt(0) | this.fold));
    const place = { piece, offset };
    for (const pair of pairsAt(text, offset, this.fold !== 0)) {
      const number = this.numbers[pair] || 1 + (this.pairCount++ % MOST_LISTS);
      this.numbers[pair] = number;
      this.lists[number] = [...new Set([...(this.lists[number] ?? []), place])];
    }
  }

  /** Whether a piece runs up to one byte, and on from another, to its own end or to an escape. */
  hasPieceAround(bytes: Buffer, left: number, right: number): boolean {
    const number = this.numbers[(bytes[left] as number) | ((bytes[right] as number) << 8)] as number;
    return number !== 0 && this.isAround(this.lists[number] as PairInPiece[], bytes, left, right);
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
  const [firsts, seconds] = [offset, offset + 1].map((at) => bytesFor(piece.charAt(at), ignoreCase));
  return (firsts as number[]).flatMap((first) => (seconds as number[]).map((second) => first | (second << 8)));
}

export function bytesFor(character: string, ignoreCase: boolean): number[] {
  if (character === ANY_DIGIT) return DIGITS;
  return [...new Set(Buffer.from(ignoreCase ? character.toLowerCase() + character.toUpperCase() : character))];
}
