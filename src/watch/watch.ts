import { poll } from '../clock.ts';
import type { Notices } from '../messages/catalogue.ts';
import { identityOf } from '../paths.ts';
import { type Plan, readsValues } from '../plan.ts';
import type { Reason, Reasons, StopReason } from '../reasons.ts';
import type { Files } from '../sources/files.ts';
import type { Source } from '../sources/source.ts';
import type { Survey } from '../values/list/survey.ts';
import type { Sample, SteadyValue } from '../values/sample.ts';
import type { Series } from '../values/series.ts';
import { ActiveClock } from './active-clock.ts';
import { ConditionTester } from './condition-tester.ts';
import { Feed, type FeedContext, type FeedParts, type Handling, type Judged, type LastLine } from './feed.ts';
import type { Progress } from './goal.ts';
import { Hints } from './hints/hints.ts';
import { LogReaders } from './log-readers.ts';
import { RuleEngine } from './rule-engine.ts';
import { type Quote, Tail } from './tail.ts';

const TICK_MS = 200;
/** Hints read this much from each end of a source. Past a few sources they read little, to keep memory small. */
const [EXCERPT_BYTES, SMALL_EXCERPT_BYTES, FEW_SOURCES] = [32 * 1024, 1024, 16];

/** Whoever shows the run while it is under way. */
export interface Audience {
  start(steadyValues: () => SteadyValue[]): void;
  /** From here on scripts may write to the terminal. */
  endLive(): void;
  sample(sample: Sample): void;
  /** At the end, with the values of the conditions and of `--track`. */
  list(named: Series[]): void;
  /** Set if it wants every name. */
  readonly survey: Survey | undefined;
  /** Set while it cannot keep up. */
  readonly backlog: Promise<void> | undefined;
}

/** What the lines of a run came to, besides its reason to stop. */
export interface Observed {
  /** Undefined if no values were asked for. */
  values?: Series[];
  /** The other names that the output had, if every name was read. */
  listed?: Series[];
  steadyValues?: SteadyValue[];
  progress: Progress[];
  unseen: Quote[];
}

export interface WatchOptions {
  plan: Plan;
  reasons: Reasons;
  notices: Notices;
  canOpenTerminal: boolean;
  audience: Audience | undefined;
  files: Files;
  /** These two follow from the run's phase. */
  judged(): Judged;
  handlingOf(source: FeedParts): Handling;
}

/** All of a run's sources together. Raises the reasons to stop that their lines give. */
export class Watch {
  readonly hints: Hints;
  private readonly context: FeedContext;
  private readonly feeds = new Map<Source, Feed>();
  private silenceCountsFrom = performance.now();

  constructor(options: WatchOptions) {
    const { plan, notices, audience, judged } = options;
    const clock = new ActiveClock();
    const tester = readsValues(plan)
      ? new ConditionTester(plan, clock, notices, audience?.sample.bind(audience))
      : undefined;
    const rules = new RuleEngine(plan, tester, notices, () => judged() === 'all');
    this.hints = new Hints({ ...options, rules, feeds: () => this.all });
    const readers = new LogReaders(tester, audience?.survey);
    this.context = {
      ...options,
      rules,
      readers,
      clock,
      hints: this.hints,
      tail: new Tail(plan.tailLines, plan.delayMs > 0),
    };
  }

  /** Those of the conditions and of `--track`. */
  get values(): Series[] {
    return this.context.rules.tester?.values.all ?? [];
  }

  get cannotSave(): string | undefined {
    return this.context.rules.cannotSave;
  }

  steadyValues = (): SteadyValue[] => this.context.rules.tester?.steadyValues() ?? [];

  /** At the launch. `hasCrashed` tells whether the command has failed. */
  start(hasCrashed: () => boolean): void {
    const { plan, reasons, judged, clock, rules, files } = this.context;
    clock.start();
    this.resetSilence();
    files.start({
      onFile: (source) => {
        const { path: name, inode } = source;
        const hasMoved = (): boolean => identityOf(name) !== inode;
        this.add({ name, source, kind: 'file', watched: true, hasMoved, logName: () => source.log });
      },
      onFailure: (failure) => reasons.fail(failure),
    });
    const tick = (): boolean => {
      // A command that has crashed has neither stalled nor stayed up.
      if (judged() === 'none' || hasCrashed()) return true;
      clock.advance();
      const verdict = rules.tick();
      if (verdict) reasons.raise(verdict);
      return false;
    };
    if (plan.conditions.some(({ readsClock }) => readsClock)) void poll(tick, { everyMs: TICK_MS });
    this.hints.atLaunch();
  }

  add(parts: FeedParts): void {
    const feed = new Feed(parts, this.context, this.feeds.size < FEW_SOURCES ? EXCERPT_BYTES : SMALL_EXCERPT_BYTES);
    this.feeds.set(parts.source, feed);
    parts.source.start(feed);
    // Files come and go for as long as a log is rotated.
    if (parts.kind === 'file') void feed.ended.then(() => this.remove(feed));
  }

  /** Call it when the phase has changed. */
  refresh(): void {
    const { audience, clock, judged } = this.context;
    audience?.endLive();
    if (judged() === 'none') clock.stop();
    for (const feed of this.all) feed.refresh();
  }

  /** How long it is since any of these sources had something to say. */
  silentMs(which: 'watched' | 'all'): number {
    const feeds = this.all.filter(({ parts }) => parts.watched || which === 'all');
    return Math.min(performance.now() - this.silenceCountsFrom, ...feeds.map((feed) => feed.silentMs));
  }

  /** Resolves at the first sample, or at the first output if the run reads no values. */
  atWork(): Promise<void> {
    const { tester } = this.context.rules;
    const hasBegun = (): boolean =>
      tester ? tester.values.all.some(({ count }) => count > 0) : this.all.some(({ bytesRead }) => bytesRead > 0);
    return poll(hasBegun, { everyMs: TICK_MS });
  }

  resetSilence(): void {
    this.silenceCountsFrom = performance.now();
  }

  /** Resolves when nothing writes to the command's streams, or to pipewatch's stdin, any more. */
  async streamsEnded(): Promise<void> {
    await Promise.all(this.all.filter(({ parts }) => parts.kind !== 'file').map((feed) => feed.ended));
  }

  /** Reads and judges everything that has been written so far, unfinished lines too. */
  async catchUp(): Promise<void> {
    this.context.files.lookForMore();
    await Promise.all(this.all.map((feed) => feed.catchUp()));
  }

  endLines(lastLines: LastLine): void {
    for (const feed of this.all) feed.endLine(lastLines);
  }

  /** For a run that has ended well by itself. Returns the failure of an `--expect`. */
  testExpectations(): Reason<'failed'> | undefined {
    this.context.clock.advance();
    return this.context.rules.testExpectationsAtEnd();
  }

  /** Gives the last hints, and closes the sources. */
  close(reason: StopReason): Observed {
    const { rules, tail, files, audience } = this.context;
    this.hints.atEnd(reason);
    files.close();
    for (const source of this.feeds.keys()) source.close();
    const values = rules.tester?.values.all;
    audience?.list(values ?? []);
    return {
      values,
      listed: audience?.survey?.beside(values ?? []),
      steadyValues: this.steadyValues(),
      progress: rules.goal.progress,
      unseen: tail.quotes(),
    };
  }

  private get all(): Feed[] {
    return [...this.feeds.values()];
  }

  private remove(feed: Feed): void {
    this.context.tail.forget(feed);
    this.feeds.delete(feed.parts.source);
  }
}
