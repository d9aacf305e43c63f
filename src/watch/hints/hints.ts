import { wait } from '../../clock.ts';
import type { Notices } from '../../messages/catalogue.ts';
import { awaitsSuccess, type Plan } from '../../plan.ts';
import type { Reasons, StopReason } from '../../reasons.ts';
import type { Feed } from '../feed.ts';
import type { RuleEngine } from '../rule-engine.ts';
import { BufferingHints } from './buffering.ts';
import { whyUnmatched } from './lines.ts';
import { explainMissingSamples, explainUnknownSides } from './values.ts';

/** How long a run may wait before it is told what may be wrong: with no output, and with none that helps. */
const SILENCE_MS = 10_000;
export const PATIENCE_MS = 60_000;
/** Of many files, a few show what all of them are like. */
const MAX_SOURCES = 16;

export interface HintOptions {
  plan: Plan;
  reasons: Reasons;
  notices: Notices;
  hasTerminals: boolean;
  rules: RuleEngine;
  feeds(): Feed[];
  /** The `--file` paths and globs that have had no file. */
  neverAppeared(): string[];
}

/** Is told what happens in a run, and decides when to look for why it is still waiting. */
export class Hints {
  private readonly options: HintOptions;
  private readonly buffering: BufferingHints;
  private hasHeard = false;

  constructor(options: HintOptions) {
    this.options = options;
    this.buffering = new BufferingHints(options.plan, options.notices, options.hasTerminals);
  }

  atLaunch(): void {
    const { plan, feeds } = this.options;
    if (awaitsSuccess(plan)) this.ifStillWaiting(SILENCE_MS, () => this.buffering.atSilence(feeds()));
    this.ifStillWaiting(PATIENCE_MS, () => this.explainLines());
  }

  atOutput(): void {
    if (!this.hasHeard) this.ifStillWaiting(PATIENCE_MS, () => this.explainSamples());
    this.hasHeard = true;
  }

  /** The source has gone quiet in the middle of a line. */
  atQuiet(feed: Feed): void {
    this.buffering.atQuiet(feed);
  }

  /** Call it before the stop, since a command that dies may flush what it had held back. */
  atTimeout(): void {
    const { plan, feeds } = this.options;
    if (plan.patterns.length + plan.conditions.length > 0 || plan.idleTimeoutMs < Infinity)
      this.buffering.atSilence(feeds());
  }

  atEnd({ kind }: StopReason): void {
    const { rules, reasons, notices } = this.options;
    if (kind === 'output-closed' || kind === 'error') return;
    this.explainSamples();
    if (kind === 'failed' || reasons.soFar('matched').length > 0) return;
    this.explainLines();
    if (rules.tester && kind !== 'interrupted') explainUnknownSides(rules.tester, notices);
  }

  ifStillWaiting(afterMs: number, explain: () => void): void {
    void wait(afterMs).then(() => this.options.reasons.soFar().length === 0 && explain());
  }

  private explainSamples(): void {
    const { plan, rules, notices } = this.options;
    if (rules.tester) explainMissingSamples(plan, rules.tester, notices, () => this.someLines());
  }

  private explainLines(): void {
    const { plan, rules, notices, feeds, neverAppeared } = this.options;
    for (const path of neverAppeared()) notices.raise({ code: 'no-file', path });
    const { awaited } = rules.goal;
    const lines = awaited.length > 0 ? this.someLines() : [];
    for (const pattern of awaited) notices.raise(whyUnmatched(pattern, { plan, feeds: feeds(), lines }));
  }

  private someLines(): string[] {
    const heard = this.options.feeds().filter(({ bytesRead }) => bytesRead > 0);
    return heard.slice(0, MAX_SOURCES).flatMap((feed) => feed.someLines);
  }
}
