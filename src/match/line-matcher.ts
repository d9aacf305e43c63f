import type { Line } from './lines/line.ts';
import type { Piece } from './lines/piece.ts';
import { NO_MATCHES, type Pattern, type PatternMatch, servesConditions } from './patterns/pattern.ts';
import { SlowPatternProbe } from './slow-pattern-probe.ts';
import { runEachWithin } from './time-limit.ts';

export interface Outcome {
  /** How many of the lines were judged. */
  tried: number;
  /** The pattern that could not be run on the next one. */
  tooSlow?: Pattern;
  /** Nothing after those lines was taken. */
  hasStopped?: boolean;
}

/** A block takes about a millisecond. After this long, each pattern is timed on the line that was reached. */
const PATIENCE_MS = 100;
/** The steps that trying a pattern is taken to cost, however short the line. */
const STEPS_TO_START = 100;

/** Runs the patterns on lines, under a time limit. It keeps no state from line to line, so it can be cut off. */
export class LineMatcher {
  private readonly seeking: Pattern[];
  private readonly ignoring: Pattern[];
  /** Those of the seeking ones that serve the conditions. */
  private readonly serving: Pattern[];
  /** Lines that match no pattern matter too, so `--ignore` must see them. */
  private readonly everyLineMatters: boolean;

  constructor(patterns: Pattern[], everyLineMatters: boolean) {
    this.seeking = patterns.filter(({ role }) => role !== 'ignore');
    this.ignoring = patterns.filter(({ role }) => role === 'ignore');
    this.serving = patterns.filter(({ role }) => servesConditions(role));
    this.everyLineMatters = everyLineMatters;
  }

  /** When it is taking long, it stops after a line that `mayStopAfter` allows. */
  match(lines: Piece[], mayStopAfter: (line: Piece) => boolean): Outcome {
    let tried = this.seeking.length + this.ignoring.length === 0 ? lines.length : 0;
    const matchUpTo = (end: number): void => {
      for (; tried < end; tried++) {
        const line = lines[tried] as Piece;
        line.matches = this.matchesOn(line, undefined);
      }
    };
    while (tried < lines.length) {
      const first = tried;
      runEachWithin(PATIENCE_MS, lines.length - first, this.mostStepsOnOneOf(lines), (end) => matchUpTo(first + end));
      const line = lines[tried];
      if (!line) break;
      const probe = new SlowPatternProbe(line);
      const tooSlow = probe.run(() => {
        line.matches = this.matchesOn(line, probe);
      });
      if (tooSlow) return { tried, tooSlow };
      tried++;
      if (mayStopAfter(line)) return { tried, hasStopped: true };
    }
    return { tried };
  }

  private mostStepsOnOneOf(lines: Line[]): number {
    let longest = 0;
    for (const { text } of lines) longest = Math.max(longest, text.length);
    const stepsOf = (patterns: Pattern[]): number =>
      patterns.reduce((sum, each) => sum + STEPS_TO_START + each.mostStepsOn(longest), 0);
    return stepsOf(this.seeking) + stepsOf(this.ignoring);
  }

  private matchesOn(line: Piece, probe: SlowPatternProbe | undefined): readonly PatternMatch[] {
    const matches = matchesOfAll(line.mayDecide ? this.seeking : this.serving, line, probe);
    // If --ignore matches one slice of a long line, the later slices are ignored too, so it must see each.
    if (this.ignoring.length === 0) return matches;
    if (matches.length === 0 && line.extent !== 'slice' && !this.everyLineMatters) return matches;
    const ignored = matchesOfAll(this.ignoring, line, probe);
    return ignored.length > 0 ? [...ignored, ...matches] : matches;
  }
}

function matchesOfAll(patterns: Pattern[], line: Line, probe: SlowPatternProbe | undefined): readonly PatternMatch[] {
  let all = NO_MATCHES;
  for (let at = 0; at < patterns.length; at++) {
    const pattern = patterns[at] as Pattern;
    const matches = probe ? probe.matchesOf(pattern) : pattern.matchesOn(line);
    if (matches.length > 0) all = all.length > 0 ? [...all, ...matches] : matches;
  }
  return all;
}
