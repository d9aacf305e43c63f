import type { Notices } from '../../messages/catalogue.ts';
import type { Stopping } from '../../plan.ts';
import type { Platform } from '../../process/platform.ts';
import type { Child, Signal, Tree } from '../../process/tree.ts';
import type { Reasons, StopReason } from '../../reasons.ts';
import type { Job } from '../subjects/subject.ts';

/** All that one stop works with: that of a run, or that of `--stop`. */
export interface Stop {
  /** It has only the ways of asking that are to be used now. */
  plan: Stopping;
  /** The solver must not save now, and would do so at this signal. KILL takes its place. */
  shunned?: Signal | undefined;
  subject: Job;
  /** `--stop` has none. */
  reason: StopReason | undefined;
  platform: Platform;
  /** Holds what pipewatch has launched. */
  tree: Tree;
  reasons: Reasons;
  notices: Notices;
  /** Undefined if the script cannot be started, which has then been reported. */
  launch(script: string): Promise<Child | undefined>;
  /** Reads what the job has written so far. */
  readOutput(): Promise<void>;
}
