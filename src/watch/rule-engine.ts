import type { Finding } from '../match/findings.ts';
import { type Groups, type Passes, type PatternMatch, servesConditions } from '../match/patterns/pattern.ts';
import type { Notice, Notices } from '../messages/catalogue.ts';
import type { Plan } from '../plan.ts';
import { type Decided, END, type Reason, type Verdict } from '../reasons.ts';
import type { Condition } from '../values/conditions/condition.ts';
import type { Evaluator } from '../values/conditions/evaluator.ts';
import type { Sampler } from '../values/sampler.ts';
import { type ConditionTester, NONE_HOLD } from './condition-tester.ts';
import { doubtsOfConditions, doubtsOfLastLines } from './doubts.ts';
import { Goal } from './goal.ts';
import { GroupTests } from './group-tests.ts';

type SeenLine = Pick<Finding, 'text' | 'matches' | 'counted' | 'isSettled'>;

export interface LineSource {
  name: string;
  /** For a file: the log that it belongs to, which for `app.log.1` may be `app.log`. */
  logName?: () => string;
}

const CLOCK = { name: 'clock' };

/** What the clock gives in place of a line. */
const NO_LINE: SeenLine = { text: '', matches: [], counted: undefined };

/** Decides what the lines of all sources mean. On one line a failure beats a success, and a pattern a condition. */
export class RuleEngine {
  readonly goal: Goal;
  readonly tester: ConditionTester | undefined;
  /** What may be wrong with the success. It is said at the end, unless that has been overruled. */
  doubts: Notice[] = [];
  /** For each source, its last line that had no line end and may have been cut short. */
  readonly unsureLines = new Map<unknown, string>();
  /** Set once a line has shown that this run cannot be stopped with its results: a profile's advice for that. */
  cannotSave: string | undefined;
  /** Set while lines that came after the success are read. */
  isLate = false;
  private readonly plan: Plan;
  private readonly groupTests: GroupTests;
  private readonly notices: Notices;
  private readonly successCounts: () => boolean;

  constructor(plan: Plan, tester: ConditionTester | undefined, notices: Notices, successCounts: () => boolean) {
    this.plan = plan;
    this.goal = new Goal(plan);
    this.tester = tester;
    this.groupTests = new GroupTests(plan, notices);
    this.notices = notices;
    this.successCounts = successCounts;
    if (this.goal.isOpen) tester?.letSuccessCount();
  }

  /** Applies `--when` to a match. Before the last `--after`, a line cannot succeed, so it must not set the unit. */
  passesTests: Passes = (match, line) =>
    (this.goal.isOpen || match.pattern.role !== 'until') && this.groupTests.pass(match, line);

  judge(finding: Finding, source: LineSource, sampler: Sampler | undefined): Verdict | undefined {
    const file = source.logName?.();
    const holding = this.tester && finding.isWhole ? this.tester.read(finding, sampler, file) : NONE_HOLD;
    return holding.length > 0 || finding.matches.some(isDeciding) ? this.decide(finding, holding, source) : undefined;
  }

  /** Reads lines that came after the success. Only a failure counts there: they add to no value and to no message. */
  readLate<T>(read: () => T): T {
    this.setLate(true);
    const result = this.notices.muted(read);
    this.setLate(false);
    return result;
  }

  tick(): Verdict | undefined {
    return this.decide(NO_LINE, this.tester?.tick() ?? NONE_HOLD, CLOCK);
  }

  /** For a line whose samples have been taken. */
  decide(finding: SeenLine, holding: readonly Evaluator[], source: Verdict['from']): Verdict | undefined {
    const { goal, tester } = this;
    const { matches, counted, text } = finding;
    for (const { pattern } of matches) this.noteCannotSave(this.plan.cannotSave.get(pattern));
    const failure =
      matches.find(({ pattern }) => pattern.role === 'fail-on') ??
      holding.find(({ condition }) => condition.role === 'fail-if');
    if (failure) return this.verdict('failed', failure, source, text);

    if (!goal.isOpen) {
      goal.passGate(finding);
      if (goal.isOpen) tester?.letSuccessCount();
      return undefined;
    }
    const successes = matches.filter(({ pattern }) => pattern.role === 'until');
    const success = successes[0] ?? holding[0];
    if (!success || counted?.has('after') || !this.successCounts()) return undefined;
    if (finding.isSettled && 'pattern' in success && success.pattern.groupNumbers.size > 0) {
      this.notices.raise({ code: 'unfinished-group', line: text });
    }
    const isEnough = goal.advance(successes, [...holding], tester?.evaluators ?? [], counted);
    if (!isEnough) return undefined;
    const unmet = this.testExpectations(source, text);
    const verdict = this.verdict('matched', success, source, text);
    this.noteDoubts(goal.needsAll ? this.evaluatorsOf('stop-if') : [...holding], verdict.match.groups);
    return { ...verdict, unmet };
  }

  /** For a run that has ended well by itself. Returns the failure of an `--expect`. */
  testExpectationsAtEnd(): Reason<'failed'> | undefined {
    // If an --after never matched, they have had no samples, and are unknown.
    if (!this.goal.isOpen) this.tester?.letSuccessCount();
    const unmet = this.testExpectations(END, '');
    this.noteDoubts([], {});
    return unmet;
  }

  private noteDoubts(stopping: Evaluator[], groups: Groups): void {
    const deciding = [...stopping, ...this.evaluatorsOf('expect').filter(({ holds }) => holds)];
    const printed = [groups, ...deciding.map((evaluator) => evaluator.printed())].flatMap(Object.values);
    this.doubts = [
      ...(this.tester ? doubtsOfConditions(deciding, this.tester.values, this.plan) : []),
      ...doubtsOfLastLines([...this.unsureLines.values()], printed),
    ];
  }

  private evaluatorsOf(role: Condition['role']): Evaluator[] {
    return this.tester?.evaluators.filter(({ condition }) => condition.role === role) ?? [];
  }

  private testExpectations(source: Verdict['from'], line: string): Reason<'failed'> | undefined {
    const unmet = this.tester?.unmetExpectation();
    return unmet && { ...this.verdict('failed', unmet, source, line), by: 'expectation' };
  }

  private noteCannotSave(advice: string | undefined): void {
    if (advice === undefined) return;
    // A job's script may go on from a run that cannot save to one that can.
    this.cannotSave = advice === '' ? undefined : advice;
    if (this.cannotSave) this.notices.raise({ code: 'cannot-save', advice });
  }

  private setLate(isLate: boolean): void {
    this.isLate = isLate;
    if (this.tester) this.tester.values.isLate = isLate;
  }

  private verdict<Kind extends Verdict['kind']>(
    kind: Kind,
    cause: PatternMatch | Evaluator,
    from: Verdict['from'],
    line: string,
  ): Decided & { kind: Kind } {
    const source = from.name;
    const earlier = kind === 'matched' ? this.groupsOfGoal() : {};
    if ('pattern' in cause) {
      const groups = { ...earlier, ...cause.pattern.groupsIn(cause.captures) };
      const evidence = cause.pattern.isTested ? Object.entries(groups) : [];
      return { kind, from, by: 'pattern', evidence, match: { pattern: cause.pattern.text, source, line, groups } };
    }
    const groups = { ...earlier, ...cause.printed() };
    const evidence = [...Object.entries(groups), ...cause.workings()];
    return { kind, from, by: 'condition', evidence, match: { pattern: cause.condition.text, source, line, groups } };
  }

  /** Under `--all`, every rule had a part in the success. */
  private groupsOfGoal(): Groups {
    const { goal } = this;
    const conditions = goal.needsAll ? this.evaluatorsOf('stop-if') : [];
    return Object.assign({}, goal.groups, ...conditions.map((evaluator) => evaluator.printed()));
  }
}

function isDeciding({ pattern: { role } }: PatternMatch): boolean {
  return !servesConditions(role);
}
