import type { Piece } from './lines/piece.ts';
import { NO_MATCHES, type Passes, type PatternMatch } from './patterns/pattern.ts';

/** A line that a pattern matched, or that may hold a value. It is not one that `--ignore` matched. */
export type Finding = Omit<Piece, 'isRaw' | 'mayDecide' | 'from' | 'extent'>;

/**
 * The lines that count, among those that the patterns have been run on. Each is weighed only when it is asked for,
 * since the lines before it may change what passes. A generator would take several times as long for each.
 */
export class Findings implements IterableIterator<Finding> {
  private readonly lines: Piece[];
  private readonly passes: Passes;
  private readonly everyLineMatters: boolean;
  private at = 0;

  constructor(lines: Piece[], passes: Passes, everyLineMatters: boolean) {
    this.lines = lines;
    this.passes = passes;
    this.everyLineMatters = everyLineMatters;
  }

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<Finding> {
    const { lines } = this;
    while (this.at < lines.length && !this.counts(lines[this.at] as Piece)) this.at++;
    const done = this.at === lines.length;
    return { done, value: done ? undefined : lines[this.at++] } as IteratorResult<Finding>;
  }

  private counts(line: Piece): boolean {
    if (line.matches.length > 0) {
      const counting = this.matchesThatCount(line);
      if (!counting) return false;
      line.matches = counting;
    }
    if (line.counted?.has('ignored')) return false;
    if (line.counted) for (const { pattern } of line.matches) line.counted.add(pattern);
    return line.matches.length > 0 || (line.isWhole && this.everyLineMatters);
  }

  /** Of a tested pattern, that is the first that passes. Undefined if the line is ignored. */
  private matchesThatCount(line: Piece): readonly PatternMatch[] | undefined {
    const { counted, matches } = line;
    /** Undefined while all count. */
    let counting: readonly PatternMatch[] | undefined;
    let last: PatternMatch | undefined;
    for (let index = 0; index < matches.length; index++) {
      const match = matches[index] as PatternMatch;
      const { pattern } = match;
      const passes = !pattern.isTested || (last?.pattern !== pattern && this.passes(match, line));
      if (passes && pattern.role === 'ignore') {
        counted?.add('ignored');
        return undefined;
      }
      if (passes) last = match;
      if (!passes || counted?.has(pattern)) counting ??= index === 0 ? NO_MATCHES : matches.slice(0, index);
      else if (counting) counting = [...counting, match];
    }
    return counting ?? matches;
  }
}
