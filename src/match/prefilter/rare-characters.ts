import { startOfLineAfter, startOfLineAt } from '../lines/line-ends.ts';
import { ANY_DIGIT } from '../patterns/literals.ts';

const SAMPLE_BYTES = 16 * 1024;
/** Each is a pass over the bytes, at about a tenth of the cost of any other search. */
const MOST_CHARACTERS = 8;
/** A look at one line costs as much as searching this many bytes in another way. */
const BYTES_PER_LOOK = 8192;

/**
 * A log repeats a few kinds of line, so most phrases have a character that it seldom uses. Finding one byte is the
 * fastest search there is, and no escape can hide or supply one, except for blanks.
 */
export class RareCharacters {
  /** Undefined if some piece has only common characters. */
  private codes: number[] | undefined;

  constructor(pieces: string[], ignoreCase: boolean, sample: Buffer) {
    const recent = sample.subarray(-SAMPLE_BYTES);
    const counts = new Uint16Array(256);
    for (let at = 0; at < recent.length; at += 3) (counts[recent[at] as number] as number) += 3;
    const chosen = new Set<number>();
    const casesOf = (character: string): number[] => bytesFor(character, ignoreCase);
    const costOf = (codes: number[]): number =>
      codes.reduce((sum, code) => sum + (chosen.has(code) ? 0 : 1 + (counts[code] ?? 0)), 0);
    for (const piece of pieces) {
      // Ignoring case, other bytes can stand for k and s.
      const [rarest] = [...piece.replace(ignoreCase ? /[ ks]/gi : / /g, '')]
        .map(casesOf)
        .sort((a, b) => costOf(a) - costOf(b));
      if (!rarest) return;
      for (const code of rarest) chosen.add(code);
    }
    const looks = [...chosen].reduce((sum, code) => sum + (counts[code] ?? 0), 0);
    if (chosen.size <= MOST_CHARACTERS && looks <= recent.length / BYTES_PER_LOOK) this.codes = [...chosen];
  }

  /** Whether every line that has one of the characters is cleared. It gives up for good if there are too many. */
  rulesOut(bytes: Buffer, isClear: (line: string) => boolean): boolean {
    let looks = 16 + bytes.length / BYTES_PER_LOOK;
    for (const code of this.codes ?? []) {
      for (let at = bytes.indexOf(code); at >= 0; ) {
        const end = startOfLineAfter(bytes, at);
        if (looks-- < 0) this.codes = undefined;
        if (!this.codes || !isClear(bytes.toString('latin1', startOfLineAt(bytes, at), end))) return false;
        at = bytes.indexOf(code, end);
      }
    }
    return this.codes !== undefined;
  }
}

/** The bytes that a character of a piece stands for. */
export function bytesFor(character: string, ignoreCase: boolean): number[] {
  if (character === ANY_DIGIT) return [...Buffer.from('0123456789')];
  const code = character.charCodeAt(0);
  return ignoreCase && /[a-z]/i.test(character) ? [code, code ^ 0x20] : [code];
}
