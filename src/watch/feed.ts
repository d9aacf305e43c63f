import { countdown } from '../clock.ts';
import { causeOf, Failure } from '../failure.ts';
import type { Encoding } from '../match/lines/encoding.ts';
import { type Outlet, type Output, Relay } from '../output/relay.ts';
import type { Sink } from '../output/sink.ts';
import { hasRules } from '../plan.ts';
import { type End, PIPE_CAPACITY_BYTES, type Receiver, type Source } from '../sources/source.ts';
import type { ActiveClock } from './active-clock.ts';
import { Excerpt } from './excerpt.ts';
import type { Hints } from './hints/hints.ts';
import { type Decision, LineReader } from './line-reader.ts';
import type { LogReaders } from './log-readers.ts';
import type { RuleEngine } from './rule-engine.ts';
import type { Tail } from './tail.ts';
import type { WatchOptions } from './watch.ts';

/** An unfinished line is tested once its source has been quiet this long. */
const PROMPT_MS = 200;
/** After this much silence, a group that ends an unfinished line is taken to be whole. */
const SETTLED_MS = 1000;
const USUAL_PIPE_BYTES = 64 * 1024;
/** How much is read past a stalled reader to catch up: a full pipe, with the blocks that were read before and after. */
const CATCH_UP_BYTES = 3 * PIPE_CAPACITY_BYTES;
const NOTHING = Buffer.alloc(0);

export interface FeedParts {
  name: string;
  source: Source;
  /** A pipe or a terminal has an end to wait for, and so has a `recording`, an old log. A file may always grow. */
  kind: 'pipe' | 'terminal' | 'recording' | 'file';
  /** Whether it counts for the rules and for `--idle-timeout`. */
  watched: boolean;
  /** Where it is shown, if anywhere. */
  outlet?: Outlet | undefined;
  log?: Sink | undefined;
  /** Called once, when the writer is seen to outrun a pipe of the usual size. */
  onFlood?: (() => void) | undefined;
  /** Asked when the source ends in the middle of a line. Without it, that line is whole. */
  lastLine?: () => Promise<LastLine>;
  /** For a file: whether it has been renamed or deleted. */
  hasMoved?: () => boolean;
  /** For a file: the log that it belongs to. */
  logName?: () => string;
}

/** A last line with no line end is `cut` if its writer has failed, and `unsure` if nobody knows how that has ended. */
export type LastLine = 'whole' | 'unsure' | 'cut';

/** Which rules a line can still meet. A `late` line comes after the success, so a failure on it is only a warning. */
export type Judged = 'all' | 'failures' | 'late' | 'none';

/** What the run's phase asks to be done with a source. */
export interface Handling {
  judged: Judged;
  output: Output;
  /** Whether what is not shown is kept for `--tail`. */
  isQuoted: boolean;
  /** Whether a slow reader may slow the writer. It must not hold up a solver that is saving. */
  mayWait: boolean;
  /** Once it is not, the source is closed. */
  isWanted: boolean;
}

/** What the feeds of one run share. */
export interface FeedContext extends WatchOptions {
  rules: RuleEngine;
  readers: LogReaders;
  clock: ActiveClock;
  hints: Hints;
  tail: Tail;
}

/** Moves one source's bytes: to the log, through the reader of its lines, and on to the relay. */
export class Feed implements Receiver {
  readonly parts: FeedParts;
  /** Resolves once the source has finished, and its last line has been judged. */
  readonly ended: Promise<void>;
  bytesRead = 0;
  encoding: Encoding | undefined;

  private readonly context: FeedContext;
  private readonly relay: Relay;
  /** Some of the bytes from each end, for hints. */
  private readonly excerpts: Excerpt[];
  private handling: Handling;
  private reader: LineReader | undefined;
  private activeAt = performance.now();
  private endsMidLine = false;
  private hasHadLineEnd = false;
  private awaitingQuiet = false;
  private paused = false;
  /** It is not paused before it has read this much. */
  private catchUpLimit = 0;
  private markEnded = (): void => {};

  constructor(parts: FeedParts, context: FeedContext, excerptBytes: number) {
    this.parts = parts;
    this.context = context;
    this.handling = context.handlingOf(parts);
    this.relay = new Relay(parts.outlet, (bytes) => this.handling.isQuoted && context.tail.add(this, bytes));
    this.excerpts = [new Excerpt('first', excerptBytes), new Excerpt('last', excerptBytes)];
    this.ended = new Promise((resolve) => (this.markEnded = resolve));
  }

  /** Time spent waiting for pipewatch's own reader is not the command's silence. */
  get silentMs(): number {
    return this.paused ? 0 : performance.now() - this.activeAt;
  }

  /** Some of its lines, for hints. */
  get someLines(): string[] {
    return this.excerpts.flatMap((excerpt) => excerpt.lines(this.encoding));
  }

  /** Call it when the phase has changed. */
  refresh(): void {
    this.handling = this.context.handlingOf(this.parts);
    if (this.handling.judged === 'none') this.reader = undefined;
    if (!this.handling.isWanted) this.parts.source.close();
    this.relay.release(this.handling.output);
    this.regulate();
  }

  data(chunk: Buffer): number {
    const { parts, context } = this;
    context.clock.advance();
    context.hints.atOutput();
    const isJudged = (): boolean => this.handling.judged !== 'none';
    const survey = context.audience?.survey;
    if (!this.reader && isJudged() && parts.watched && (hasRules(context.plan) || survey)) {
      const mayBeArchive = parts.kind === 'file' || context.plan.target.kind === 'stdin';
      const skipped = parts.source.skipped();
      this.reader = new LineReader({ ...context, source: parts, survey, isJudged, skipped, mayBeArchive });
    }
    const { decisions, taken } = this.judging(() => this.reader?.push(chunk)) ?? { decisions: [], taken: chunk.length };
    const bytes = taken < chunk.length ? chunk.subarray(0, taken) : chunk;

    this.bytesRead += taken;
    this.endsMidLine = bytes[taken - 1] !== 0x0a;
    this.hasHadLineEnd ||= bytes.includes(0x0a);
    this.encoding = this.reader?.scanner.encoding ?? this.encoding;
    if (chunk.length >= USUAL_PIPE_BYTES) {
      parts.onFlood?.();
      parts.onFlood = undefined;
    }
    parts.log?.write(bytes);
    if (this.reader) for (const excerpt of this.excerpts) excerpt.add(bytes);
    this.pass(bytes, decisions);
    this.activeAt = performance.now();
    if (this.reader && !this.awaitingQuiet) void this.peekOnceQuiet();
    return taken;
  }

  async end(how: End): Promise<void> {
    const { kind, outlet, lastLine } = this.parts;
    if (how === 'rotated') this.pass(NOTHING, this.reader?.skipGap(this.endsMidLine));
    else if (kind === 'file') this.endLine(this.lastLineOfOldText);
    else this.endLine(this.reader && this.endsMidLine && lastLine ? await lastLine() : 'whole');
    if (how === 'finished') this.markEnded();
    else outlet?.restart?.();
  }

  error(error: unknown): void {
    this.context.reasons.fail(new Failure(`cannot read ${this.parts.name}: ${causeOf(error)}`));
  }

  /** Reads and judges all that has been written so far. Unless that is much, a stalled reader does not hold it up. */
  async catchUp(): Promise<void> {
    const { output, judged } = this.handling;
    if (output === 'held' && judged !== 'failures') return;
    this.catchUpLimit = this.bytesRead + CATCH_UP_BYTES;
    this.regulate();
    await this.parts.source.catchUp();
    // A failure cannot wait for its group to settle, or the match that it overrules would stand.
    this.pass(NOTHING, this.reader?.peek(this.handling.judged !== 'all'));
  }

  /** Tests the unfinished line as a whole one. What comes after is read afresh. */
  endLine(asWritten: LastLine): void {
    const lastLine =
      asWritten !== 'cut' && this.endsMidLine && this.parts.hasMoved?.() ? this.lastLineOfOldText : asWritten;
    if (lastLine === 'unsure' && this.reader && this.endsMidLine) {
      this.context.rules.unsureLines.set(this, this.someLines.at(-1) ?? '');
    }
    this.pass(NOTHING, this.reader?.end(lastLine === 'cut'));
    this.reader = undefined;
  }

  /**
   * For a file that has been emptied or moved away. A log was cut in the middle of its line. But a file that has never
   * had a line end may be written anew at each step, as by `printf res=0.5 > status`.
   */
  private get lastLineOfOldText(): LastLine {
    return this.hasHadLineEnd ? 'cut' : 'unsure';
  }

  /** Each decision may change the phase, and with it what is done with the bytes after it. */
  private pass(bytes: Buffer, decisions: Iterable<Decision> = []): void {
    let passed = 0;
    const rest = decisions[Symbol.iterator]();
    const next = (): Decision | undefined => this.judging(() => rest.next().value);
    for (let decision = next(); decision; decision = next()) {
      const { reason, start, end, possibleLf } = decision;
      if (this.handling.judged === 'late') {
        if (reason.kind === 'failed') this.context.notices.raise({ code: 'late-failure', ...reason.match });
        break;
      }
      this.relay.write(bytes.subarray(passed, start), this.handling.output);
      this.context.reasons.raise(reason);
      this.relay.writeDeciding(bytes.subarray(Math.max(passed, start), end), possibleLf);
      if (reason.kind === 'failed') this.noteFailingLine(this.bytesRead - bytes.length + end);
      passed = Math.max(passed, end);
    }
    this.relay.write(passed > 0 ? bytes.subarray(passed) : bytes, this.handling.output);
    this.regulate();
  }

  private judging<T>(work: () => T): T {
    return this.handling.judged === 'late' ? this.context.rules.readLate(work) : work();
  }

  private noteFailingLine(end: number): void {
    const { tail, plan, notices } = this.context;
    tail.markFailure(this);
    if (end <= this.parts.source.oldBytes && !plan.from)
      notices.raise({ code: 'old-failure', source: this.parts.name });
  }

  /** Pauses the source while its bytes have nowhere to go, and resumes it once they have. */
  private regulate(): void {
    const { source, outlet, log } = this.parts;
    const { output, mayWait } = this.handling;
    const shownIn = output === 'shown' ? outlet : undefined;
    const backlog = mayWait
      ? (log?.backlog ?? this.context.audience?.backlog ?? shownIn?.backlog)
      : (log?.overflow ?? shownIn?.overflow);
    const paused = Boolean(backlog || (output === 'held' && outlet)) && this.bytesRead >= this.catchUpLimit;
    void backlog?.then(() => this.regulate());
    if (paused === this.paused) return;
    this.paused = paused;
    this.activeAt = performance.now();
    this.context.clock.notePause(paused);
    source.setPaused(paused);
  }

  private async peekOnceQuiet(): Promise<void> {
    this.awaitingQuiet = true;
    const since = performance.now();
    // A spinner that redraws its line never ends it, and never goes quiet.
    const isRedrawing = (): boolean | undefined => this.reader?.scanner.isRedrawing;
    await countdown(() => PROMPT_MS - (isRedrawing() ? performance.now() - since : this.silentMs));
    this.awaitingQuiet = false;
    this.pass(NOTHING, this.reader?.peek(false));
    if (!this.reader || this.silentMs < PROMPT_MS || !this.endsMidLine) return;
    this.context.hints.atQuiet(this);

    const { bytesRead } = this;
    await countdown(() => (this.bytesRead === bytesRead ? SETTLED_MS - this.silentMs : 0));
    if (this.bytesRead === bytesRead) this.pass(NOTHING, this.reader?.peek(true));
  }
}
