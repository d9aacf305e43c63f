import { wait } from './clock.ts';
import type { Failure } from './failure.ts';
import type { Groups } from './match/patterns/pattern.ts';
import type { Signal } from './process/tree.ts';

export interface Match {
  /** The text of the pattern or the condition. */
  pattern: string;
  /** `stdout`, `stderr`, `stdin`, a file's path, `clock`, or `end`. */
  source: string;
  line: string;
  groups: Groups;
}

/** Stands for the source of an `--expect` that is tested because the run has ended by itself. */
export const END = { name: 'end' };

export interface Decided {
  by: 'pattern' | 'condition' | 'expectation';
  match: Match;
  /** The source itself, since two may have one name. */
  from: { name: string };
  /** The numbers that decided, by name or by expression. Null and undefined are "unknown". */
  evidence: [string, string | number | null | undefined][];
}

/** Why a run ends. The kinds are the report's outcomes. A match with an `unmet` expectation is reported as that failure. */
export type StopReason =
  | ({ kind: 'matched'; unmet?: Reason<'failed'> | undefined } & Decided)
  | ({ kind: 'failed' } & Decided)
  | { kind: 'timeout' }
  | { kind: 'idle-timeout' }
  | { kind: 'exited' }
  | { kind: 'interrupted'; signal: Signal; reachedOwnGroup: Promise<boolean> }
  | { kind: 'output-closed' }
  | { kind: 'error'; failure: Failure };

export type Kind = StopReason['kind'];
export type Reason<K extends Kind> = Extract<StopReason, { kind: K }>;
export type Verdict = Reason<'matched' | 'failed'>;

/** After an interrupt, how long a stalled reader may keep pipewatch alive. */
export const STALLED_MS = 1000;

/** Every reason to stop, in the order they arose. Anyone may raise one; only the supervisor acts on them. */
export class Reasons {
  private readonly times = new Map<StopReason, number>();
  private readonly waiting: (() => void)[] = [];
  private impatience: Promise<StopReason> | undefined;
  onRaise = (_reason: StopReason): void => {};

  raise(reason: StopReason): void {
    this.times.set(reason, performance.now());
    this.onRaise(reason);
    for (const wake of this.waiting.splice(0)) wake();
  }

  /** Something of pipewatch's own has gone wrong. */
  fail(failure: Failure): void {
    this.raise({ kind: 'error', failure });
  }

  get failures(): Failure[] {
    return this.soFar('error').map(({ failure }) => failure);
  }

  timeOf(reason: StopReason): number {
    return this.times.get(reason) ?? performance.now();
  }

  /** The line that decided, or one that matched before something else did. */
  matchBehind(reason: StopReason): Match | undefined {
    return 'match' in reason ? reason.match : this.soFar('matched', 'failed')[0]?.match;
  }

  /** Those of these kinds so far, or all if no kind is given. */
  soFar<K extends Kind>(...kinds: K[]): Reason<K>[] {
    return [...this.times.keys()].filter(({ kind }) => kinds.length === 0 || kinds.includes(kind as K)) as Reason<K>[];
  }

  /** Waits for a reader as long as it takes, unless pipewatch is interrupted. Returns that interrupt. */
  unlessInterrupted(flushed: Promise<unknown>): Promise<StopReason | undefined> {
    this.impatience ??= this.first('interrupted').then((reason) => wait(STALLED_MS).then(() => reason));
    return Promise.race([flushed.then(() => undefined), this.impatience]);
  }

  /** The first of these kinds, whether it has arisen already or is yet to. */
  async first<K extends Kind>(...kinds: K[]): Promise<Reason<K>> {
    for (;;) {
      const [reason] = this.soFar(...kinds);
      if (reason) return reason;
      await new Promise<void>((wake) => this.waiting.push(wake));
    }
  }
}
