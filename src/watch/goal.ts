import type { Finding } from '../match/findings.ts';
import type { Groups, Pattern, PatternMatch } from '../match/patterns/pattern.ts';
import type { Plan } from '../plan.ts';
import type { Condition } from '../values/conditions/condition.ts';
import type { Evaluator } from '../values/conditions/evaluator.ts';

/** How far one pattern or condition has come. */
export interface Progress {
  rule: Pattern | Condition;
  seen: number;
  needed: number;
}

/** What success still waits for: the `--after` patterns in turn, and then `--count` lines, of any rule or of `--all`. */
export class Goal {
  /** Under `--all`, those of every pattern so far. */
  readonly groups: Groups = {};
  readonly needsAll: boolean;

  private readonly gates: Pattern[];
  private readonly count: number;

  private readonly seen = new Map<Pattern | Condition, number>();
  private gatesPassed = 0;
  private lines = 0;

  constructor({ patterns, conditions, count, needsAll }: Plan) {
    this.gates = patterns.filter(({ role }) => role === 'after');
    this.count = count;
    this.needsAll = needsAll;
    for (const rule of [...patterns, ...conditions]) {
      if (rule.role === 'until' || rule.role === 'stop-if') this.seen.set(rule, 0);
    }
  }

  /** Every `--after` has matched. */
  get isOpen(): boolean {
    return this.gatesPassed === this.gates.length;
  }

  /** The patterns that a line could match now. */
  get awaited(): Pattern[] {
    const gate = this.gates[this.gatesPassed];
    const unseen = [...this.seen].filter(([rule, seen]) => rule.role === 'until' && seen === 0);
    return gate ? [gate] : unseen.map(([rule]) => rule as Pattern);
  }

  /** Empty where one line is all that is awaited. */
  get progress(): Progress[] {
    const gates = this.gates.map((rule, index) => ({ rule, seen: index < this.gatesPassed ? 1 : 0, needed: 1 }));
    if (gates.length === 0 && !this.needsAll && this.count === 1) return [];
    return [...gates, ...[...this.seen].map(([rule, seen]) => ({ rule, seen, needed: this.count }))];
  }

  /** For a line that comes before the goal is open. A line passes one gate, and then counts for nothing else. */
  passGate({ matches, counted }: Pick<Finding, 'matches' | 'counted'>): void {
    const gate = this.gates[this.gatesPassed];
    if (counted?.has('after') || !matches.some(({ pattern }) => pattern === gate)) return;
    counted?.add('after');
    this.gatesPassed++;
  }

  /**
   * Counts the `--until` matches and the `--stop-if` conditions of one line or tick. Returns whether that is enough.
   * A pattern stays matched, but a condition does not, or values from different steps would add up to a stop.
   */
  advance(matches: PatternMatch[], holding: Evaluator[], all: Evaluator[], counted?: Set<unknown>): boolean {
    for (const { pattern, captures } of matches) {
      if (this.needsAll && (this.seen.get(pattern) ?? 0) < this.count)
        Object.assign(this.groups, pattern.groupsIn(captures));
    }
    for (const rule of [...matches.map(({ pattern }) => pattern), ...holding.map(({ condition }) => condition)]) {
      this.seen.set(rule, (this.seen.get(rule) ?? 0) + 1);
    }
    if (this.needsAll) {
      const holdNow = all.every(({ condition, holds }) => holds || condition.role !== 'stop-if');
      return holdNow && [...this.seen.values()].every((seen) => seen >= this.count);
    }
    if (!counted?.has('until')) this.lines++;
    counted?.add('until');
    return this.lines >= this.count;
  }
}
