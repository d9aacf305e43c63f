import type { Line } from './lines/line.ts';
import { NO_MATCHES, type Pattern, type PatternMatch } from './patterns/pattern.ts';
import { cpuTimeMs, runWithin } from './time-limit.ts';

/** A pattern is refused if one line takes this long on the best engine that can run it. */
const TOO_SLOW_MS = 500;
const FIRST_LIMIT_MS = 50;

/**
 * Matches one line with each pattern timed by itself, in processor time. So neither other patterns, nor other lines,
 * nor a busy machine can get a pattern blamed.
 */
export class SlowPatternProbe {
  private readonly line: Line;
  /** A pattern that does not backtrack takes nanoseconds for each character. */
  private readonly backtrackingMs: number;
  private readonly results = new Map<Pattern, readonly PatternMatch[]>();
  private readonly sluggish: Pattern[] = [];
  private running: { pattern: Pattern; sinceMs: number } | undefined;

  constructor(line: Line) {
    this.line = line;
    this.backtrackingMs = Math.min(5 + line.text.length / 5000, 100);
  }

  /** For `work` to call. What has been found is kept when the work is cut off, so it always gets further. */
  matchesOf(pattern: Pattern): readonly PatternMatch[] {
    if (!this.results.has(pattern)) {
      this.running = { pattern, sinceMs: cpuTimeMs() };
      this.results.set(pattern, pattern.matchesOn(this.line));
      // Many slow lines add up, so the pattern changes engine although this line did finish.
      if (cpuTimeMs() - this.running.sinceMs > this.backtrackingMs) this.sluggish.push(pattern);
      this.running = undefined;
    }
    return this.results.get(pattern) ?? NO_MATCHES;
  }

  /** Runs `work` to its end, or returns the pattern that is too slow for that. */
  run(work: () => void): Pattern | undefined {
    for (let limitMs = FIRST_LIMIT_MS; ; ) {
      const outcome = runWithin(limitMs, work);
      const { running } = this;
      this.running = undefined;
      for (const pattern of this.sluggish.splice(0)) pattern.switchToLinearEngine();
      if (outcome === 'finished') return undefined;
      if (!running) continue;
      const spentMs = outcome === 'out of room' ? Infinity : cpuTimeMs() - running.sinceMs;
      if (spentMs < this.backtrackingMs) limitMs *= 2;
      else if (running.pattern.switchToLinearEngine() || spentMs < TOO_SLOW_MS)
        limitMs = Math.max(2 * limitMs, 1.2 * TOO_SLOW_MS);
      else return running.pattern;
    }
  }
}
