import type { Notices } from '../messages/catalogue.ts';
import { Relay } from '../output/relay.ts';
import { type Plan, readsValues } from '../plan.ts';
import type { Reasons, StopReason } from '../reasons.ts';
import type { Files } from '../sources/files.ts';
import type { Source } from '../sources/source.ts';
import type { Sample } from '../values/sample.ts';
import type { Series } from '../values/series.ts';
import { ActiveClock } from './active-clock.ts';
import { ConditionTester } from './condition-tester.ts';
import { Excerpt } from './excerpt.ts';
import { Feed, type FeedParts } from './feed.ts';
import type { Progress } from './goal.ts';
import { Hints } from './hints/hints.ts';
import { LineReader } from './line-reader.ts';
import { RuleEngine } from './rule-engine.ts';
import { type Quote, Tail } from './tail.ts';

const TICK_MS = 200;
/** Hints read this much from each end of a source. Past a few sources they read little, to keep memory small. */
const [EXCERPT_BYTES, SMALL_EXCERPT_BYTES, FEW_SOURCES] = [32 * 1024, 1024, 16];

/** Whoever shows the samples. */
export interface Audience {
  sample(sample: Sample): void;
  /** Set while it cannot keep up. */
  readonly backlog: Promise<void> | undefined;
}

/** What the lines of a run came to, besides its reason to stop. */
export interface Observed {
  /** Undefined if no values were asked for. */
  values: Series[] | undefined;
  progress: Progress[];
  unseen: Quote[];
}

export interface WatchOptions {
  plan: Plan;
  reasons: Reasons;
  notices: Notices;
  hasTerminals: boolean;
  audience: Audience | undefined;
}

/** All of a run's sources together. Raises the reasons to stop that their lines give. */
export class Watch {
  readonly tail: Tail;
  readonly hints: Hints;
  private readonly options: WatchOptions;
  private readonly feeds = new Map<Source, Feed>();
  private readonly clock = new ActiveClock();
  private readonly rules: RuleEngine;
  private files: Files | undefined;
  private startedAt = performance.now();
  private ticker: NodeJS.Timeout | undefined;
  private isJudging = true;

  constructor(options: WatchOptions) {
    const { plan, reasons, notices, audience } = options;
    const onSample = audience && ((sample: Sample) => audience.sample(sample));
    this.options = options;
    this.rules = new RuleEngine(
      plan,
      readsValues(plan) ? new ConditionTester(plan, this.clock, notices, onSample) : undefined,
      reasons,
    );
    this.tail = new Tail(plan.tailLines, plan.delayMs > 0);
    this.hints = new Hints({
      ...options,
      rules: this.rules,
      feeds: () => this.all,
      neverAppeared: () => this.files?.neverAppeared ?? [],
    });
  }

  /** At the launch. */
  start(files: Files): void {
    const { plan } = this.options;
    this.clock.start();
    this.startedAt = performance.now();
    this.files = files;
    files.start({
      onFile: (name, source) => this.add({ name, source, kind: 'file', watched: true, relay: new Relay(undefined) }),
      onGone: (source) => this.remove(source),
      onFailure: (failure) => this.raise({ kind: 'error', failure }),
    });
    if (plan.conditions.some(({ readsClock }) => readsClock)) this.ticker = setInterval(() => this.tick(), TICK_MS);
    this.hints.atLaunch();
  }

  add(parts: FeedParts): void {
    const { plan, notices, audience } = this.options;
    const isRead = parts.watched && plan.patterns.length + plan.conditions.length > 0;
    const bytes = this.feeds.size < FEW_SOURCES ? EXCERPT_BYTES : SMALL_EXCERPT_BYTES;
    const feed = new Feed(parts, {
      newReader: () =>
        isRead && this.isJudging
          ? new LineReader(parts.name, plan, this.rules, notices, parts.source.skipped?.())
          : undefined,
      excerpts: [new Excerpt('first', bytes), new Excerpt('last', bytes)],
      backlog: () => audience?.backlog,
      onChunk: () => this.noteChunk(),
      onReason: (reason) => this.raise(reason),
      onPause: (isPaused) => this.clock.notePause(isPaused),
      onQuiet: (quiet) => this.hints.atQuiet(quiet),
    });
    if (plan.tailLines > 0) parts.relay.unseen = this.tail.recorderFor(feed);
    this.feeds.set(parts.source, feed);
    feed.source.start(feed);
  }

  /** How long it is since any of these sources had something to say. */
  silentMs(which: 'watched' | 'all'): number {
    const feeds = this.all.filter(({ parts }) => parts.watched || which === 'all');
    return Math.min(performance.now() - this.startedAt, ...feeds.map((feed) => feed.silentMs));
  }

  resetSilence(): void {
    this.startedAt = performance.now();
  }

  /** Resolves when nothing writes to the command's streams, or to pipewatch's stdin, any more. */
  async streamsEnded(): Promise<void> {
    await Promise.all(this.streams.map((feed) => feed.ended));
  }

  /** It reads an old log. */
  get isReplaying(): boolean {
    return this.streams.some(({ parts }) => parts.kind === 'recording');
  }

  get streamsHaveEnded(): boolean {
    return this.streams.every((feed) => feed.hasEnded);
  }

  /** Reads and judges everything that has been written so far, unfinished lines too. */
  async catchUp(): Promise<void> {
    this.files?.lookForMore();
    await Promise.all(this.all.map(({ source }) => source.catchUp()));
    for (const feed of this.all) feed.peek();
  }

  endLines(): void {
    for (const feed of this.all) feed.endLine();
  }

  /** Time alone decides nothing any more. */
  stopClock(): void {
    clearInterval(this.ticker);
  }

  /** The verdict stands, and lines count no more. */
  stopJudging(): void {
    this.isJudging = false;
    for (const feed of this.all) feed.stopReading();
  }

  /** While the output is hidden, the sources are still read, and logged. */
  setShown(isShown: boolean): void {
    for (const feed of this.all) {
      if (isShown) feed.parts.relay.show();
      else feed.parts.relay.drop();
      feed.regulate();
    }
  }

  /** Gives the last hints, and closes the sources. */
  close(reason: StopReason): Observed {
    this.hints.atEnd(reason);
    this.files?.close();
    for (const { source } of this.all) source.close();
    return { values: this.rules.tester?.values.all, progress: this.rules.goal.progress, unseen: this.tail.quotes() };
  }

  private get all(): Feed[] {
    return [...this.feeds.values()];
  }

  private get streams(): Feed[] {
    return this.all.filter(({ parts }) => parts.kind !== 'file');
  }

  private remove(source: Source): void {
    const feed = this.feeds.get(source);
    feed?.end();
    if (feed) this.tail.forget(feed);
    this.feeds.delete(source);
  }

  private raise(reason: StopReason): void {
    this.options.reasons.raise(reason);
    if (reason.kind === 'matched') return;
    this.stopJudging();
    this.setShown(true);
  }

  private tick(): void {
    this.clock.advance();
    const verdict = this.isJudging && this.rules.tick();
    if (verdict) this.raise(verdict);
  }

  private noteChunk(): void {
    this.clock.advance();
    this.hints.atOutput();
  }
}
