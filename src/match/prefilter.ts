import { escapeLiteral } from './dialect.ts';
import { combine } from './literals.ts';
import type { Pattern } from './pattern.ts';
import { HIDING_CHARACTERS } from './visible.ts';

/** One way to find candidates: by one clue from each pattern. */
interface Strategy {
  /** For each piece of the clues, its characters: each as the bytes that may stand for it. */
  spellings: number[][][];
  inPlainText: RegExp;
  amongEscapes: RegExp;
  /** Candidates per character, the last time it was used. */
  density: number;
}

const COLOUR_TAIL = String.raw`\[[0-9;]{0,32}[mK]`;
const COLOURS = String.raw`(?:\x1b${COLOUR_TAIL}){0,3}`;
/** Whatever COLOURS cannot step over. It might hide anything, so it makes the line a candidate. */
const OTHER_HIDING = String.raw`${COLOURS}(?:[\0\x07\x0f]|\x1b(?!${COLOUR_TAIL}))|(?:\x1b${COLOUR_TAIL}){4}`;

/**
 * Finds, in a whole block of undecoded text, the few lines that are worth judging.
 * Invariant: it never passes over a line that a pattern matches. Its searches take linear time.
 */
export class Prefilter {
  private readonly strategies: Strategy[];
  private current: Strategy | undefined;

  constructor(patterns: Pattern[]) {
    const ignoreCase = patterns.some((pattern) => pattern.ignoreCase);
    const flags = ignoreCase ? 'gi' : 'g';
    const bytesFor = (letter: string): number[] => [
      ...new Set(Buffer.from(ignoreCase ? letter.toLowerCase() + letter.toUpperCase() : letter)),
    ];
    this.strategies = combine(patterns.map((pattern) => pattern.clues)).map((pieces) => ({
      spellings: pieces.map((piece) => [...new Set(piece)].map(bytesFor)),
      inPlainText: new RegExp(pieces.map(escapeLiteral).join('|'), flags),
      amongEscapes: new RegExp([...pieces.map(interleavedWithEscapes), '\\x08'].join('|'), flags),
      density: 0,
    }));
    this.current = this.strategies[0];
  }

  /**
   * True if no line in these bytes can match, because each piece has a character that they lack altogether.
   * A log repeats a few kinds of line, so that is common, and looking for one byte is the fastest search there is.
   */
  rulesOut(bytes: Buffer): boolean {
    const found: boolean[] = [];
    const lacks = (byte: number): boolean => {
      found[byte] ??= bytes.includes(byte);
      return !found[byte];
    };
    return this.strategies.some(({ spellings }) =>
      spellings.every((piece) => piece.some((forms) => forms.every(lacks))),
    );
  }

  /** Returns a function that gives a position inside the first candidate line at or after `from`, or -1. */
  searchIn(text: string): (from: number) => number {
    if (!this.current) return (from) => from;
    const hides = HIDING_CHARACTERS.some((character) => text.includes(character));
    const regex = hides ? this.current.amongEscapes : this.current.inPlainText;
    return (from) => {
      regex.lastIndex = from;
      return regex.test(text) ? regex.lastIndex - 1 : -1;
    };
  }

  /** Only the log can tell which clue is rare: `residual = ` may be on every line, and `E-1` on none. */
  learn(candidates: number, characters: number): void {
    if (!this.current) return;
    this.current.density = candidates / characters;
    for (const strategy of this.strategies) {
      if (strategy.density < this.current.density) this.current = strategy;
    }
  }
}

function interleavedWithEscapes(piece: string): string {
  return [...piece].map(escapeLiteral).reduceRight((rest, first) => `${first}(?:${COLOURS}${rest}|${OTHER_HIDING})`);
}
