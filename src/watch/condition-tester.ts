import type { Finding } from '../match/findings.ts';
import type { Notices } from '../messages/catalogue.ts';
import { endsInNumber } from '../numbers.ts';
import type { Plan } from '../plan.ts';
import type { Condition } from '../values/conditions/condition.ts';
import { Evaluator } from '../values/conditions/evaluator.ts';
import type { Clock } from '../values/conditions/terms.ts';
import type { Lines, Run } from '../values/reading/run.ts';
import type { Sample, SteadyValue } from '../values/sample.ts';
import { Sampler } from '../values/sampler.ts';
import type { Series } from '../values/series.ts';
import { Values } from '../values/values.ts';

export const NONE_HOLD: readonly Evaluator[] = [];

/** Joins the matcher to the values: lines in, and the conditions that hold out. */
export class ConditionTester {
  readonly values: Values;
  /** Failures first. The others begin their work when success can count. */
  readonly evaluators: Evaluator[] = [];
  hasSeenStep = false;

  private readonly plan: Plan;
  private readonly clock: Clock;
  private readonly notices: Notices;
  private readonly hasSteps: boolean;
  /** A `--reset` waits for the next line or tick, so that a verdict on its own line can still quote the values. */
  private isResetDue = false;
  /** The line on which each of these had a sample that a crash or a rotation may have cut short. */
  private readonly cutOff = new Map<Series, number>();

  constructor(plan: Plan, clock: Clock, notices: Notices, onSample?: (sample: Sample) => void) {
    const { conditions, shown, patterns, ignoreCase, perStep } = plan;
    const groups = patterns.flatMap(({ trackedGroups }) => trackedGroups);
    const trackedNames = groups.map(({ name }) => name).filter((name) => typeof name === 'string');
    this.plan = plan;
    this.clock = clock;
    this.notices = notices;
    this.hasSteps = patterns.some(({ role }) => role === 'step');
    this.values = new Values({
      conditions,
      shown,
      trackedNames,
      ignoreCase,
      perStep,
      notices,
      onSample: onSample && ((name, value) => onSample({ name, value, seconds: clock.elapsed() })),
    });
    this.begin('fail-if');
  }

  /** What came before, such as a banner, sets no unit and fills no window of a `--stop-if`. */
  letSuccessCount(): void {
    this.values.beginAnew();
    this.begin('stop-if');
    this.begin('expect');
  }

  /** For one source. Undefined if `--track` supplies every name. */
  newSampler(): Sampler | undefined {
    return this.values.untracked.length > 0 ? new Sampler(this.values) : undefined;
  }

  /** Takes a whole line's samples, and tests the conditions that are due. Returns those that hold. */
  read(
    { text, matches, isCutOff, endsInCr, endsInMove }: Finding,
    sampler: Sampler | undefined,
    file: string | undefined,
  ): readonly Evaluator[] {
    const { values } = this;
    const line = ++values.line;
    values.file = file;
    values.isFrame = endsInCr || endsInMove === true;
    this.resetIfDue();
    const isStep = matches.length > 0 && this.readMatches(matches);
    sampler?.read(text);
    if (isStep) values.endStep();
    if (isCutOff) this.noteCutNumbers(text);
    return isStep || values.changedAt === line ? this.test(isStep) : NONE_HOLD;
  }

  /** Like `read` for each of these rows, up to one on which some condition holds. */
  readRun(run: Run, lines: Lines): readonly Evaluator[] {
    const { values } = this;
    let holding = NONE_HOLD;
    while (holding.length === 0) {
      values.line++;
      if (!run.readRow(lines)) break;
      if (values.changedAt === values.line) holding = this.test(false);
    }
    return holding;
  }

  /** Tests the conditions that read the clock. Returns those that hold. */
  tick(): readonly Evaluator[] {
    this.resetIfDue();
    const timed = this.evaluators.filter(({ condition }) => condition.readsClock && condition.role !== 'expect');
    return timed.filter((evaluator) => evaluator.retest() && !this.restsOnDoubt(evaluator.condition));
  }

  /** Tests each `--expect`, and returns the first that does not hold. */
  unmetExpectation(): Evaluator | undefined {
    const expectations = this.evaluators.filter(({ condition }) => condition.role === 'expect');
    return expectations.find((evaluator) => !evaluator.test() || this.restsOnDoubt(evaluator.condition));
  }

  /** Each once. Where the conditions differ, as after `--after`, it is that of a `--stop-if`. */
  steadyValues(): SteadyValue[] {
    const all = this.evaluators.flatMap((evaluator) => evaluator.steadyValues());
    return [...new Map(all.map((value) => [`${value.isExpression} ${value.name}`, value])).values()];
  }

  /** Returns whether the line ends a step. */
  private readMatches(matches: Finding['matches']): boolean {
    const { values } = this;
    let isStep = false;
    for (const { pattern, captures } of matches) {
      isStep ||= pattern.role === 'step';
      this.isResetDue ||= pattern.role === 'reset';
      for (const group of pattern.trackedGroups) {
        const name = typeof group.name === 'string' ? group.name : captures[group.name];
        const captured = captures[group.capture];
        if (name && captured !== undefined) values.track(name, captured);
      }
    }
    this.hasSeenStep ||= isStep;
    return isStep;
  }

  private noteCutNumbers(text: string): void {
    const { line, all } = this.values;
    for (const series of all) {
      if (series.sampledAt === line && endsInNumber(text, series.printed ?? '')) {
        this.values.doubt(series);
        this.cutOff.set(series, line);
      }
    }
  }

  private test(isStep: boolean): readonly Evaluator[] {
    let holding = NONE_HOLD;
    // V8 inlines a counted loop more readily than one with `of`.
    for (let at = 0; at < this.evaluators.length; at++) {
      const evaluator = this.evaluators[at] as Evaluator;
      if (this.values.isLate && evaluator.condition.role !== 'fail-if') continue;
      // A window would remember the number, and `min(res) < 1e-6` would hold at the next line.
      if (this.values.hasDoubts && this.restsOnDoubt(evaluator.condition)) continue;
      const hasSample = evaluator.update(this.values.line);
      const isDue = (this.hasSteps ? isStep : hasSample) && evaluator.condition.role !== 'expect';
      if (isDue && evaluator.test()) holding = [...holding, evaluator];
    }
    return holding;
  }

  private resetIfDue(): void {
    if (!this.isResetDue) return;
    for (const evaluator of this.evaluators) evaluator.reset();
    this.values.forgetStep();
    this.isResetDue = false;
  }

  private restsOnDoubt({ role, numericNames }: Condition): boolean {
    const all = role === 'fail-if' ? [] : numericNames.map((name) => this.values.named(name));
    const doubtful = all.find(({ doubtfulAt, sampledAt }) => doubtfulAt === sampledAt && sampledAt >= 0);
    if (doubtful && this.cutOff.get(doubtful) === doubtful.sampledAt) {
      this.notices.raise({ code: 'cut-number', name: doubtful.name, printed: doubtful.printed ?? '' });
    }
    return doubtful !== undefined;
  }

  private begin(role: Condition['role']): void {
    for (const condition of this.plan.conditions) {
      if (condition.role === role)
        this.evaluators.push(new Evaluator(condition, (name) => this.values.named(name), this.clock, this.hasSteps));
    }
  }
}
