import { poll } from '../clock.ts';
import type { Notices } from '../messages/catalogue.ts';
import { type Plan, readsValues } from '../plan.ts';
import type { Reasons, StopReason } from '../reasons.ts';
import type { Files } from '../sources/files.ts';
import type { Source } from '../sources/source.ts';
import type { Sample } from '../values/sample.ts';
import type { Series } from '../values/series.ts';
import { ActiveClock } from './active-clock.ts';
import { ConditionTester } from './condition-tester.ts';
import { Excerpt } from './excerpt.ts';
import { Feed, type FeedParts, type Handling, type Judged } from './feed.ts';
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
  /** These two follow from the run's phase. */
  judged(): Judged;
  handlingOf(source: FeedParts): Handling;
}

/** All of a run's sources together. Raises the reasons to stop that their lines give. */
export class Watch {
  readonly hints: Hints;
  private readonly tail: Tail;
  private readonly options: WatchOptions;
  private readonly feeds = new Map<Source, Feed>();
  private readonly clock = new ActiveClock();
  private readonly rules: RuleEngine;
  private files: Files | undefined;
  private startedAt = performance.now();

  constructor(options: WatchOptions) {
    const { plan, notices, audience, judged } = options;
    const onSample = audience && ((sample: Sample) => audience.sample(sample));
    this.options = options;
    const tester = readsValues(plan) ? new ConditionTester(plan, this.clock, notices, onSample) : undefined;
    this.rules = new RuleEngine(plan, tester, notices, () => judged() === 'all');
    this.tail = new Tail(plan.tailLines, plan.delayMs > 0);
    this.hints = new Hints({
      ...options,
      rules: this.rules,
      feeds: () => this.all,
      neverAppeared: () => this.files?.neverAppeared ?? [],
    });
  }

  /** At the launch. `hasCrashed` tells whether the command has failed. */
  start(files: Files, hasCrashed: () => boolean): void {
    const { plan, reasons, judged } = this.options;
    this.clock.start();
    this.startedAt = performance.now();
    this.files = files;
    files.start({
      onFile: (name, source) => this.add({ name, source, kind: 'file', watched: true }),
      onGone: (source) => this.remove(source),
      onFailure: (failure) => reasons.fail(failure),
    });
    // A command that has crashed has neither stalled nor stayed up.
    const isOver = (): boolean => judged() === 'none' || hasCrashed();
    if (plan.conditions.some(({ readsClock }) => readsClock))
      void poll(() => isOver() || this.tick(), { everyMs: TICK_MS });
    this.hints.atLaunch();
  }

  add(parts: FeedParts): void {
    const { plan, reasons, notices, audience, handlingOf } = this.options;
    const { rules, tail, clock, hints } = this;
    const { source } = parts;
    const hasRules = parts.watched && plan.patterns.length + plan.conditions.length > 0;
    const bytes = this.feeds.size < FEW_SOURCES ? EXCERPT_BYTES : SMALL_EXCERPT_BYTES;
    const feed: Feed = new Feed(parts, {
      reasons,
      handling: () => handlingOf(parts),
      newReader: (isJudged) =>
        hasRules
          ? new LineReader({ source: parts, plan, rules, notices, isJudged, skipped: source.skipped() })
          : undefined,
      excerpts: [new Excerpt('first', bytes), new Excerpt('last', bytes)],
      backlog: () => audience?.backlog,
      onChunk() {
        clock.advance();
        hints.atOutput();
      },
      onUnseen: (unseen) => tail.add(feed, unseen),
      onFailingLine: () => tail.markFailure(feed),
      onPause: (isPaused) => clock.notePause(isPaused),
      onQuiet: () => hints.atQuiet(feed),
    });
    this.feeds.set(source, feed);
    source.start(feed);
  }

  /** Call it when the phase has changed. */
  refresh(): void {
    for (const feed of this.all) feed.refresh();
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
    await Promise.all(this.all.filter(({ parts }) => parts.kind !== 'file').map((feed) => feed.ended));
  }

  /** Reads and judges everything that has been written so far, unfinished lines too. */
  async catchUp(): Promise<void> {
    this.files?.lookForMore();
    await Promise.all(this.all.map((feed) => feed.catchUp()));
  }

  /** `areCutOff`: whoever wrote the unfinished ones has failed. */
  endLines(areCutOff: boolean): void {
    for (const feed of this.all) feed.endLine(areCutOff);
  }

  /** Gives the last hints, and closes the sources. */
  close(reason: StopReason): Observed {
    this.hints.atEnd(reason);
    this.files?.close();
    for (const source of this.feeds.keys()) source.close();
    return { values: this.rules.tester?.values.all, progress: this.rules.goal.progress, unseen: this.tail.quotes() };
  }

  private get all(): Feed[] {
    return [...this.feeds.values()];
  }

  private remove(source: Source): void {
    const feed = this.feeds.get(source);
    feed?.endLine(false);
    if (feed) this.tail.forget(feed);
    this.feeds.delete(source);
  }

  private tick(): false {
    this.clock.advance();
    const verdict = this.rules.tick();
    if (verdict) this.options.reasons.raise(verdict);
    return false;
  }
}
