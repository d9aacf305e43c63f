import type { OutputSetup } from '../../output/output-file.ts';
import type { Sink } from '../../output/sink.ts';
import type { Platform } from '../../process/platform.ts';
import type { Processes } from '../../process/processes.ts';
import { type Child, hasCrashed, type Member, type Tree } from '../../process/tree.ts';
import type { Kind } from '../../reasons.ts';
import type { LastLine } from '../../watch/feed.ts';
import type { Watch } from '../../watch/watch.ts';

/** What a stop is aimed at. */
export interface Job {
  /** What a stop signals. The run's own scripts are among them. */
  processes: Processes;
  /** All of them, where `processes` lists them a stage at a time. */
  listAll?(): Member[];
  /** Only its files are known, and none of its processes. */
  isUnseen?: true;
  /** Whether a program that could not be found still writes to pipewatch. */
  isWritingUnseen?(): boolean;
  /** The process that scripts are told of. */
  pid?: number;
  /** Set if pipewatch started it, and so learns how it ends. */
  child?: Child;
}

/** What a run watches over: a command that it launched, a pipeline, a pid, or nothing but files. */
export interface Subject extends Job {
  /** The reasons for which it is left alone. */
  sparedAt: Kind[];
  /** Resolves when it has ended by itself, and no more of its output is to be waited for. */
  ended: Promise<unknown>;
  /** Whether it counts as ended only because what it left behind was silent for `--linger`. */
  hasGivenUp?(): boolean;
  /** Called after the stop, while the sources are still open. */
  finish?(kind: Kind): Promise<void> | void;
}

/** Every living process of the subject, and of the run's own scripts. */
export function membersOf(subject: Job): Member[] {
  return subject.listAll?.() ?? subject.processes.list();
}

/** For a line that the command has left unfinished. */
export function lastLineOf(command: Child): LastLine {
  return hasCrashed(command) ? 'cut' : 'whole';
}

/** What a run has before it opens anything. */
export interface RunBasics extends OutputSetup {
  platform: Platform;
}

/** What every kind of subject is started with. It adds its own sources to the watch. */
export interface RunContext extends RunBasics {
  /** Holds all that the run launches. */
  tree: Tree;
  watch: Watch;
  /** Replaces the last run's log, values and plot, so call it once nothing else can fail. Returns the log. */
  replaceOutputs(): Sink | undefined;
}
