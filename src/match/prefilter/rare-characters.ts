import { startOfLineAfter, startOfLineAt, USUAL_LINE_BYTES } from '../lines/line-ends.ts';
import { ANY_DIGIT } from '../patterns/literals.ts';

/** Each is a pass over the bytes, which costs about this part of any other search. */
const [MOST_CHARACTERS, PASS_COST] = [8, 0.1];
/** A look at one line costs as much as searching this many bytes in another way. */
const BYTES_PER_LOOK = 8192;
const SPARE_LOOKS = 16;

interface Choice {
  character: string;
  codes: number[];
  /** How many lines of the sample have it. */
  looks: number;
  /** Of searching for it, as a part of any other search. */
  cost: number;
}

/**
 * A log repeats a few kinds of line, so most phrases have a character that it seldom uses. Finding one byte is the
 * fastest search there is, and no escape can hide or supply one, except for blanks.
 */
export class RareCharacters {
  /** Undefined if some piece has only common characters, or too many are needed. */
  private codes: number[] | undefined;

  constructor(pieces: string[], ignoreCase: boolean, sample: Buffer) {
    const mostLooks = mostLooksIn(sample);
    // Ignoring case, other bytes can stand for k and s.
    const characters = new Set(pieces.join('').replace(ignoreCase ? /[ ks]/gi : / /g, ''));
    const rare = [...characters]
      .map((character): Choice => {
        const codes = bytesFor(character, ignoreCase);
        const looks = codes.reduce((sum, code) => sum + linesWith(code, sample, mostLooks - sum), 0);
        return { character, codes, looks, cost: codes.length * PASS_COST + looks / mostLooks };
      })
      .filter(({ looks }) => looks <= mostLooks);
    const chosen = cheapCover(pieces, rare);
    const codes = [...new Set(chosen?.flatMap((choice) => choice.codes))];
    const looks = chosen?.reduce((sum, choice) => sum + choice.looks, 0) ?? Infinity;
    if (codes.length <= MOST_CHARACTERS && looks <= mostLooks) this.codes = codes;
  }

  /** Whether every line that has one of the characters is cleared. It gives up for good if there are too many. */
  rulesOut(bytes: Buffer, isClear: (line: string) => boolean): boolean {
    let looks = mostLooksIn(bytes);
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

function mostLooksIn(bytes: Buffer): number {
  return SPARE_LOOKS + bytes.length / BYTES_PER_LOOK;
}

/** Roughly, and counted only until there are more than `most`. */
function linesWith(code: number, bytes: Buffer, most: number): number {
  let count = 0;
  for (let at = bytes.indexOf(code); at >= 0 && count <= most; at = bytes.indexOf(code, at + USUAL_LINE_BYTES)) count++;
  return count;
}

/** A character from each piece. It keeps taking the one that costs least for each further piece that has it. */
function cheapCover(pieces: string[], choices: Choice[]): Choice[] | undefined {
  const chosen: Choice[] = [];
  for (let left = pieces; left.length > 0; ) {
    const prices = choices.map(
      ({ character, cost }) => cost / left.filter((piece) => piece.includes(character)).length,
    );
    const lowest = Math.min(...prices);
    if (lowest === Infinity || chosen.length === MOST_CHARACTERS) return undefined;
    const best = choices[prices.indexOf(lowest)] as Choice;
    chosen.push(best);
    left = left.filter((piece) => !piece.includes(best.character));
  }
  return chosen;
}

/** The bytes that a character of a piece stands for. */
export function bytesFor(character: string, ignoreCase: boolean): number[] {
  if (character === ANY_DIGIT) return [...Buffer.from('0123456789')];
  const code = character.charCodeAt(0);
  return ignoreCase && /[a-z]/i.test(character) ? [code, code ^ 0x20] : [code];
}
