import type { Passage } from './lines/passage.ts';
import type { Piece } from './lines/piece.ts';
import { NO_MATCHES, type Passes, type PatternMatch } from './patterns/pattern.ts';

/** A line that a pattern matched, or that may hold a value. It is not one that `--ignore` matched. */
export type Finding = Omit<Piece, 'isRaw' | 'mayDecide' | 'from' | 'extent'>;

/** The lines that are wanted although no pattern matches them. Others may be found too. */
export interface Interest {
  /** Every whole line that holds one of these is wanted. */
  words: string[];
  ignoreCase: boolean;
  /** Whether other lines may be wanted now, as after a table's header. */
  wantsOthers(): boolean;
  /** How many lines are wanted before this one. Without it, the most that any line may need. */
  linesBefore(text?: string): number;
  /** Told that lines have been left out, so that those on both sides are not taken for neighbours. */
  noteSkip(): void;
}

/** What has been cut out of one chunk. */
export interface Batch {
  lines: Piece[];
  passages: Passage[];
}

/**
 * The lines that count, among those that the patterns have been run on. Each is weighed only when it is asked for,
 * since the lines before it may change what passes. A generator would take several times as long for each.
 */
export class Findings implements IterableIterator<Finding> {
  private readonly lines: Piece[];
  private readonly passages: Passage[];
  private readonly passes: Passes;
  private readonly interest: Interest | undefined;
  private at = 0;
  private passageAt = 0;
  private opened: Passage | undefined;

  constructor({ lines, passages }: Batch, passes: Passes, interest: Interest | undefined) {
    this.lines = lines;
    this.passages = passages;
    this.passes = passes;
    this.interest = interest;
  }

  /** What is left of the passage that comes next, if one does. */
  get rest(): Passage | undefined {
    const passage = this.passageAt < this.passages.length ? this.passages[this.passageAt] : undefined;
    return passage?.place === this.at && !passage.isEmpty ? passage : undefined;
  }

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<Finding> {
    const value = this.take();
    return { done: !value, value } as IteratorResult<Finding>;
  }

  take(): Finding | undefined {
    const { lines, passages } = this;
    for (;;) {
      const passage = this.passageAt < passages.length ? passages[this.passageAt] : undefined;
      if (passage && passage.place === this.at) {
        if (!this.interest?.wantsOthers()) this.skipMost(passage);
        if (!passage.isEmpty) return passage.takeLine();
        this.passageAt++;
      } else if (this.at === lines.length) return undefined;
      else if (this.counts(lines[this.at++] as Piece)) return lines[this.at - 1];
    }
  }

  /** Skips all but the lines that the next one needs before it. */
  private skipMost(passage: Passage): void {
    if (passage !== this.opened) {
      const next = this.at < this.lines.length ? this.lines[this.at] : undefined;
      // An ignored or unfinished line does not tell what the next to be read is like.
      const isTelling = next?.isWhole && next.matches.length === 0;
      passage.keepLast(this.interest?.linesBefore(isTelling ? next.text : undefined) ?? 0);
      this.opened = passage;
    }
    if (passage.skipAll()) this.interest?.noteSkip();
  }

  private counts(line: Piece): boolean {
    if (line.matches.length > 0) {
      const counting = this.matchesThatCount(line);
      if (!counting) return false;
      line.matches = counting;
    }
    if (line.counted?.has('ignored')) return false;
    if (line.counted) for (const { pattern } of line.matches) line.counted.add(pattern);
    return line.matches.length > 0 || (line.isWhole && this.interest !== undefined);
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
