import type { Failure } from '../failure.ts';
import type { Notices } from '../messages/catalogue.ts';
import type { Plan } from '../plan.ts';
import type { LeftTree } from '../process/attached/left-tree.ts';
import type { StopResult } from '../process/stop.ts';
import type { Child } from '../process/tree.ts';
import type { Match, Reasons } from '../reasons.ts';
import type { Observed } from '../watch/watch.ts';
import type { Settlement } from './supervisor.ts';

export interface Left {
  /** Whether any of the tree is still alive. */
  isAlive: boolean;
  /** What `--stop` needs to find it again, on systems that have `--stop`. */
  tree: LeftTree | undefined;
  letGo(): Promise<void>;
  stop(): Promise<StopResult>;
}

/** How a run ended: all that the exit status, the status line and the report are made from. */
export interface Ending extends Omit<Settlement, 'leftRunning' | 'unmet'>, Observed {
  hasStarted: boolean;
  /** The line that decided, or one that matched before something else did. */
  match?: Match;
  /** From the launch until the reason arose. */
  decidedAfterMs: number;
  durationMs: number;
  /** Undefined if pipewatch started no command. It has no exit if it is still running. */
  command?: Child;
  /** Set if the tree is to be left running. The guard watches over it until it is let go. */
  left?: Left | undefined;
  /** It may still gain failures of pipewatch's own, which outrank the reason. */
  reasons: Reasons;
  notices: Notices;
}

/** Nobody would stop a server whose start was reported with status 121 or 125, so it is stopped after all. */
export async function withNothingLeftIfFailed(ending: Ending, { isStrict }: Plan): Promise<Ending> {
  const { left, reasons, notices } = ending;
  const hasFailed = reasons.failures.length > 0 || (isStrict && notices.warnings.length > 0);
  return left && hasFailed ? { ...ending, ...(await left.stop()), left: undefined } : ending;
}

export function neverStarted(failure: Failure, { reasons, notices }: Pick<Ending, 'reasons' | 'notices'>): Ending {
  reasons.fail(failure);
  return {
    hasStarted: false,
    reason: { kind: 'error', failure },
    decidedAfterMs: 0,
    durationMs: 0,
    stopped: [],
    survivors: [],
    progress: [],
    unseen: [],
    reasons,
    notices,
  };
}
