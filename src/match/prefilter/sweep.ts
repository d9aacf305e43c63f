import { isAscii } from 'node:buffer';
import type { AST } from '@eslint-community/regexpp';
import { CHEAP_STRING_LENGTH } from '../lines/open-line.ts';
import { asciiMembersOf } from '../patterns/members.ts';
import type { Pattern } from '../patterns/pattern.ts';
import { reprint } from '../patterns/syntax.ts';
import { runWithin } from '../time-limit.ts';

const PATIENCE_MS = 20;
const LONGEST_REST = 256;
const LF = 10;

/**
 * Runs the patterns over many lines at once, for a log in which their clues are everywhere. It is several times faster
 * than taking the lines one by one, but can only tell that none matches.
 */
export class Sweep {
  private readonly patterns: Pattern[];
  private regexes: RegExp[] | undefined;
  /** Each time that it cannot rule a block out, it skips twice as many blocks before it tries again. */
  private rest = 0;
  private resting = 0;

  constructor(patterns: Pattern[]) {
    this.patterns = patterns;
  }

  /** At this many candidates per character. The costs are in nanoseconds, as measured. */
  paysAt(density: number): boolean {
    const { length } = this.patterns;
    return density * (150 + 40 * length) > 0.3 * length;
  }

  /** The bytes are whole lines with no escapes in them. */
  rulesOut(bytes: Buffer): boolean {
    if (this.resting-- > 0) return false;
    this.regexes ??= this.patterns.map(({ syntax, ignoreCase }) => new RegExp(loosely(syntax, ignoreCase), 'm'));
    const { regexes } = this;
    let isClear = false;
    const sweep = (): void => {
      for (let at = 0, end = 0; at < bytes.length; at = end) {
        end = bytes.indexOf(LF, at + CHEAP_STRING_LENGTH - 4096) + 1 || bytes.length;
        const text = bytes.toString('latin1', at, end);
        if (regexes.some((regex) => regex.test(text))) return;
      }
      isClear = true;
    };
    // `loosely` allows blanks before a $, and the pattern's own count of steps does not include them.
    const steps = this.patterns.reduce(
      (sum, each) => sum + (each.looksAtLineEnd ? Infinity : each.mostStepsOn(bytes.length)),
      0,
    );
    if (isAscii(bytes)) runWithin(PATIENCE_MS, sweep, steps);
    this.rest = isClear ? 0 : Math.min(2 * this.rest + 1, LONGEST_REST);
    this.resting = this.rest >> 1;
    return isClear;
  }
}

/** A pattern for lines of ASCII that matches wherever this one does, or would but for trailing blanks. */
function loosely(node: AST.Node, ignoreCase: boolean): string {
  switch (node.type) {
    case 'Assertion':
      if (node.kind === 'end') return String.raw`[ \t\v\f]*$`;
      return 'alternatives' in node ? '' : node.raw;
    case 'Backreference':
      return '(?:.*)';
    case 'Quantifier': {
      // V8 searches faster for `aaa` than for `a{3}`.
      if (node.min < 2 || node.min > 16 || 'alternatives' in node.element) break;
      const once = loosely(node.element, ignoreCase);
      return `${once.repeat(node.min)}${once}{0,${node.max === Infinity ? '' : node.max - node.min}}`;
    }
    case 'CapturingGroup':
      return `(?:${node.alternatives.map((each) => loosely(each, ignoreCase)).join('|')})`;
    case 'Character':
    case 'CharacterClass':
    case 'CharacterSet': {
      const members = asciiMembersOf(node, ignoreCase).filter((each) => each !== '\r' && each !== '\n');
      const codes = members.map((each) => `\\x${each.charCodeAt(0).toString(16).padStart(2, '0')}`).join('');
      return members.length === 1 ? codes : `[${codes}]`;
    }
  }
  return reprint(node, (child) => loosely(child, ignoreCase));
}
