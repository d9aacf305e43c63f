import { isAscii } from 'node:buffer';
import { startOfLineAfter } from '../lines/line-ends.ts';
import { CHEAP_STRING_LENGTH } from '../lines/open-line.ts';
import type { Pattern } from '../patterns/pattern.ts';
import { runWithin } from '../time-limit.ts';
import { loosely } from './loosely.ts';

const PATIENCE_MS = 20;
const LONGEST_REST = 256;
const HIGH_BYTES = String.raw`\x80-\xff`;
/** Colours, and the `ESC[K` and `ESC(B` that programs write with them. They take no room, and move nothing. */
export const COLOUR = /\x1b(?:\[(?:[0-;]*m|K)\x0f?|\(B)/g;

/**
 * Runs the patterns over many lines at once, for a log in which their clues are everywhere. It is several times faster
 * than taking the lines one by one, but can only tell that none matches.
 */
export class Sweep {
  private readonly patterns: Pattern[];
  private readonly isUtf8: boolean;
  private readonly regexes: Record<string, RegExp[]> = {};
  /** Each time that it cannot rule a block out, it skips twice as many blocks before it tries again. */
  private rest = 0;
  private resting = 0;

  /** In UTF-8, and in the lines that fall back to Windows-1252, no byte of another character looks like ASCII. */
  constructor(patterns: Pattern[], isUtf8: boolean) {
    this.patterns = patterns;
    this.isUtf8 = isUtf8;
  }

  /** At this many candidates per character. The costs are in nanoseconds, as measured. */
  paysAt(density: number): boolean {
    const { length } = this.patterns;
    return density * (150 + 40 * length) > 0.3 * length;
  }

  /** The bytes are whole lines. It does not see through backspaces, nor know the letters that only look like k or s. */
  rulesOut(bytes: Buffer): boolean {
    if (this.resting-- > 0) return false;
    const high = isAscii(bytes) ? '' : HIGH_BYTES;
    const regexes = this.regexesFor(high);
    let isClear = false;
    const sweep = (): void => {
      for (let at = 0, end = 0; at < bytes.length; at = end) {
        end = startOfLineAfter(bytes, at + CHEAP_STRING_LENGTH - 4096);
        const text = withoutColours(bytes.toString('latin1', at, end));
        if (text === undefined || regexes.some((regex) => mayMatch(regex, text))) return;
      }
      isClear = true;
    };
    // The pattern's own count of steps includes neither the blanks before a $ nor characters of several bytes.
    const steps = this.patterns.reduce((sum, each, index) => {
      const isCounted = !each.looksAtLineEnd && !regexes[index]?.source.includes(HIGH_BYTES);
      return sum + (isCounted ? each.mostStepsOn(bytes.length) : Infinity);
    }, 0);
    if (!high || this.isUtf8) runWithin(PATIENCE_MS, sweep, steps);
    this.rest = isClear ? 0 : Math.min(2 * this.rest + 1, LONGEST_REST);
    this.resting = this.rest >> 1;
    return isClear;
  }

  private regexesFor(high: string): RegExp[] {
    this.regexes[high] ??= this.patterns.map((pattern) => regexOf(pattern, high));
    return this.regexes[high];
  }
}

/** V8 would try a `^` at every character, so such a pattern becomes a sticky regex for the lines that do not match. */
function regexOf({ syntax, ignoreCase }: Pattern, high: string): RegExp {
  const source = loosely(syntax, ignoreCase, high);
  const isAnchored = syntax.alternatives.every(({ elements }) => elements[0]?.raw === '^');
  return isAnchored ? new RegExp(String.raw`(?:(?!${source}).*[\r\n])*`, 'my') : new RegExp(source, 'm');
}

function mayMatch(regex: RegExp, text: string): boolean {
  regex.lastIndex = 0;
  return regex.test(text) && (!regex.sticky || regex.lastIndex < text.length);
}

/** Undefined if the text has any other escape. */
function withoutColours(text: string): string | undefined {
  if (!text.includes('\x1b')) return text;
  const plain = text.replace(COLOUR, '');
  return plain.includes('\x1b') ? undefined : plain;
}
