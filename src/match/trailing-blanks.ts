import type { Notice, Notices } from '../messages/catalogue.ts';
import type { Piece } from './lines/piece.ts';
import type { Passes, Pattern, PatternMatch } from './patterns/pattern.ts';
import { lineEndsIn } from './patterns/syntax.ts';
import { ifValid, WrittenPattern } from './patterns/written-pattern.ts';
import { runWithin } from './time-limit.ts';

const PATIENCE_MS = 100;

/** Patterns that have matched or had their hint, on any source. */
const explained = new WeakSet<Pattern>();

/** Notices a line that a pattern with `$` misses only because it is padded, as Fortran's lines are. */
export class TrailingBlanks {
  private readonly ignoring: Pattern[];
  private readonly notices: Notices;
  private readonly passes: Passes;
  private anchored: Pattern[];

  constructor(patterns: Pattern[], notices: Notices, passes: Passes) {
    this.ignoring = patterns.filter(({ role }) => role === 'ignore');
    this.anchored = patterns.filter(({ role, looksAtLineEnd }) => looksAtLineEnd && role !== 'ignore');
    this.notices = notices;
    this.passes = passes;
  }

  lookAt(lines: Piece[]): void {
    this.anchored = this.anchored.filter((pattern) => !explained.has(pattern));
    if (this.anchored.length === 0) return;
    const telling = lines.filter((line) => line.matches.length > 0 || isPadded(line));
    const longest = telling.reduce((most, { text }) => Math.max(most, text.length), 0);
    const steps = [...this.anchored, ...this.ignoring].reduce((sum, each) => sum + each.mostStepsOn(longest), 0);
    const missed: [PatternMatch, Piece][] = [];
    const look = (): void => {
      for (const line of telling) for (const match of this.narrowMisses(line)) missed.push([match, line]);
    };
    if (telling.length > 0) runWithin(PATIENCE_MS, look, steps * telling.length);
    for (const [match, line] of missed) {
      if (explained.has(match.pattern) || !this.passes(match, line)) continue;
      explained.add(match.pattern);
      this.notices.raise(hintFor(match.pattern, line.text));
    }
  }

  private narrowMisses(line: Piece): PatternMatch[] {
    for (const { pattern } of line.matches) explained.add(pattern);
    if (line.matches.length > 0) return [];
    const trimmed = { text: line.text.trimEnd(), from: line.from, extent: line.extent };
    const matches = this.anchored.flatMap((pattern) => pattern.matchesOn(trimmed));
    return matches.length > 0 && this.ignoring.some((each) => each.find(line)) ? [] : matches;
  }
}

function isPadded({ text, extent }: Piece): boolean {
  return extent === 'finished' && text.trimEnd().length < text.length;
}

function hintFor({ role, text }: Pattern, line: string): Notice {
  const blanks = /^ +$/.test(line.slice(line.trimEnd().length)) ? ' *' : '\\s*';
  const pattern = new WrittenPattern(text);
  const fix = pattern.edited(lineEndsIn(pattern.syntax).map((place) => ({ place, replace: (end) => blanks + end })));
  return { code: 'trailing-blanks', option: role, pattern: text, fix: ifValid(fix) };
}
