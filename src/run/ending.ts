import type { Failure } from '../failure.ts';
import type { LeftTree } from '../process/attached/left-tree.ts';
import type { Child } from '../process/tree.ts';
import type { Match, Reasons } from '../reasons.ts';
import type { Observed } from '../watch/watch.ts';
import type { Settlement } from './supervisor.ts';

/** How a run ended: all that the exit status, the status line and the report are made from. */
export interface Ending extends Settlement, Observed {
  hasStarted: boolean;
  /** The line that decided, or one that matched before something else did. */
  match?: Match;
  /** From the launch until the reason arose. */
  decidedAfterMs: number;
  durationMs: number;
  /** Undefined if pipewatch started no command. It has no exit if it is still running. */
  command?: Child;
  /** Whether any of the tree that was to be left running is still alive. */
  isAnythingLeft?: boolean;
  /** What `--stop` needs to find a tree that was left running. */
  leftTree?: LeftTree;
  /** It may still gain failures of pipewatch's own, which outrank the reason. */
  reasons: Reasons;
}

export function neverStarted(failure: Failure, reasons: Reasons): Ending {
  reasons.fail(failure);
  return {
    hasStarted: false,
    reason: { kind: 'error', failure },
    decidedAfterMs: 0,
    durationMs: 0,
    stopped: [],
    survivors: [],
    leftRunning: false,
    progress: [],
    unseen: [],
    reasons,
  };
}
