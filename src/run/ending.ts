import type { Failure } from '../failure.ts';
import type { LeftTree } from '../process/attached/left-tree.ts';
import type { Exit } from '../process/tree.ts';
import type { Match } from '../reasons.ts';
import type { Observed } from '../watch/watch.ts';
import type { Settlement } from './supervisor.ts';

/** How a run ended: all that the exit status, the status line and the report are made from. */
export interface Ending extends Settlement, Observed {
  hasStarted: boolean;
  /** The line that decided, or one that matched before something else did. */
  match: Match | undefined;
  /** From the launch until the reason arose. */
  decidedAfterMs: number;
  durationMs: number;
  /** Undefined if pipewatch started no command. It has no exit if it is still running. */
  command: { pid: number; exit: Exit | undefined } | undefined;
  /** Whether any of the tree that was to be left running is still alive. */
  isAnythingLeft: boolean;
  /** What `--stop` needs to find a tree that was left running. */
  leftTree: LeftTree | undefined;
  /** pipewatch's own. They outrank the reason. */
  failures: Failure[];
}

export function neverStarted(failure: Failure): Ending {
  return {
    hasStarted: false,
    reason: { kind: 'error', failure },
    match: undefined,
    decidedAfterMs: 0,
    durationMs: 0,
    command: undefined,
    thenExit: undefined,
    stopped: [],
    survivors: [],
    leftRunning: false,
    isAnythingLeft: false,
    leftTree: undefined,
    values: undefined,
    progress: [],
    unseen: [],
    failures: [failure],
  };
}
