import { wait } from '../../clock.ts';
import type { Unbuffering } from '../../messages/run.ts';
import { awaitsFailure, awaitsSuccess, hasRules } from '../../plan.ts';
import type { StopReason, Verdict } from '../../reasons.ts';
import { knownNames, whyMissing } from '../../values/missing.ts';
import type { Feed } from '../feed.ts';
import type { RuleEngine } from '../rule-engine.ts';
import type { WatchOptions } from '../watch.ts';
import { whyUnmatched } from './lines.ts';
import { stalledValues } from './stalls.ts';
import { explainMissingSamples, explainUnknownSides, warnOfUnknownFailures } from './values.ts';

/** How long a run may wait before it is told what may be wrong: with no output at all, and with no success. */
const SILENCE_MS = 10_000;
export const PATIENCE_MS = 60_000;
/** Of many files, a few show what all of them are like. */
const MAX_SOURCES = 16;
/** C and Perl write to a pipe in multiples of this. */
const STDIO_BLOCK_BYTES = 4096;

type HintOptions = WatchOptions & { rules: RuleEngine; feeds(): Feed[] };

/** Is told what happens in a run, and decides when to look for why it is still waiting. */
export class Hints {
  private readonly options: HintOptions;
  private readonly cure: Unbuffering;
  private hasHeard = false;
  /**
   * For each source, how much it had written when it last went quiet in the middle of a line, at the end of a block.
   */
  private readonly blockEnds = new WeakMap<Feed, number>();

  constructor(options: HintOptions) {
    this.options = options;
    const { plan, canOpenTerminal } = options;
    this.cure = !canOpenTerminal || plan.leaveRunning ? 'flush' : plan.target.kind === 'command' ? 'pty' : 'wrap';
  }

  atLaunch(): void {
    if (awaitsSuccess(this.options.plan)) this.ifStillWaiting(SILENCE_MS, () => this.explainSilence());
    this.ifStillWaiting(PATIENCE_MS, () => this.explainLines());
  }

  atOutput(): void {
    if (!this.hasHeard) this.ifStillWaiting(PATIENCE_MS, () => this.explainSamples());
    this.hasHeard = true;
  }

  /** The source has gone quiet in the middle of a line. */
  atQuiet(feed: Feed): void {
    const { parts, bytesRead } = feed;
    if (parts.kind === 'terminal' || bytesRead % STDIO_BLOCK_BYTES !== 0) return;
    this.blockEnds.set(feed, bytesRead);
    if (parts.kind === 'pipe') this.options.notices.raise({ code: 'block-buffered', cure: this.cure });
  }

  /** Call it at the success, since a sample that comes during `--delay` or `--then` would hide what that rested on. */
  atSuccess({ match }: Verdict): void {
    const { rules, notices, feeds } = this.options;
    const { tester } = rules;
    if (!tester) return;
    const stalled = stalledValues(tester);
    const unseen = stalled.filter(({ printed, textAt }) => printed === null && textAt < 0);
    if (unseen.length > 0) this.explainSamples();
    // That passes over a name in count(), which need not come at all. But `stalled(count(x))` says nothing until it has.
    for (const series of unseen) {
      const lines = this.someLines();
      notices.raise(whyMissing(series, knownNames(tester.values, lines), lines.length > 0));
    }

    const buffered = feeds().find((feed) => this.blockEnds.get(feed) === feed.bytesRead)?.parts;
    if (buffered && stalled.length > 0 && match.source === 'clock') {
      const cure = buffered.kind === 'file' ? 'flush' : this.cure;
      notices.raise({ code: 'stalled-by-buffer', source: buffered.name, cure });
    }
  }

  /** Call it before the stop, since a command that dies may flush what it had held back. */
  atTimeout(): void {
    const { plan } = this.options;
    if (hasRules(plan) || plan.idleTimeoutMs < Infinity) this.explainSilence();
  }

  atEnd({ kind }: StopReason): void {
    const { plan, rules, reasons, notices } = this.options;
    if (kind === 'output-closed' || kind === 'error') return;
    this.explainSamples();
    if (kind === 'matched' || kind === 'exited') for (const doubt of rules.doubts) notices.raise(doubt);
    const mayGiveZero = kind === 'matched' || kind === 'exited' || (plan.preserveStatus && kind !== 'failed');
    if (mayGiveZero && rules.tester) warnOfUnknownFailures(rules.tester, notices);
    // The failure may have been written to the file that was not found.
    if (kind === 'matched' && awaitsFailure(plan)) this.explainFiles();
    if (kind === 'failed' || reasons.soFar('matched').length > 0) return;
    this.explainLines();
    if (rules.tester && kind !== 'interrupted') explainUnknownSides(rules.tester, notices);
  }

  ifStillWaiting(afterMs: number, explain: () => void): void {
    const { reasons, notices } = this.options;
    void wait(afterMs).then(() => reasons.soFar().length === 0 && notices.forecast(explain));
  }

  /** A command that has written to a watched file is not stuck, and one whose stdout has closed holds nothing back. */
  private explainSilence(): void {
    const { feeds, notices } = this.options;
    const { parts, bytesRead } = feeds().find(({ parts: { name } }) => name === 'stdout' || name === 'stdin') ?? {};
    if (!parts?.watched || parts.kind === 'terminal' || bytesRead || parts.source.hasFinished) return;
    if (feeds().some((feed) => feed.parts.kind === 'file' && feed.bytesRead > 0)) return;
    notices.raise({ code: 'no-output', source: parts.name, cure: this.cure });
  }

  private explainSamples(): void {
    const { plan, rules, notices } = this.options;
    if (rules.tester) explainMissingSamples(plan, rules.tester, notices, () => this.someLines());
  }

  private explainFiles(): void {
    const { notices, files } = this.options;
    for (const path of files.neverAppeared) notices.raise({ code: 'no-file', path });
  }

  private explainLines(): void {
    const { plan, rules, notices, feeds } = this.options;
    this.explainFiles();
    const { awaited } = rules.goal;
    const lines = awaited.length > 0 ? this.someLines() : [];
    for (const pattern of awaited) notices.raise(whyUnmatched(pattern, { plan, feeds: feeds(), lines }));
  }

  private someLines(): string[] {
    const heard = this.options.feeds().filter(({ bytesRead }) => bytesRead > 0);
    return heard.slice(0, MAX_SOURCES).flatMap((feed) => feed.someLines);
  }
}
