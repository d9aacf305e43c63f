import { Failure } from '../../failure.ts';
import { attachToPid } from '../../process/attached/pid.ts';
import { findPipeline } from '../../process/attached/pipeline.ts';
import { withScripts } from '../../process/processes.ts';
import type { Kind } from '../../reasons.ts';
import type { RunContext, Subject } from './subject.ts';

/** Someone else's job is stopped only by a rule or a timeout, never by what happens to its watcher. */
const WATCHERS_OWN_REASONS: Kind[] = ['exited', 'interrupted', 'output-closed', 'error'];

/** Watches the files of a job that only `--stop-command` or `--stop-file` can reach. */
export function watchFiles(context: RunContext): Subject {
  hintAtUnreadStdin(context);
  context.replaceOutputs();
  return { processes: context.tree, isUnseen: true, sparedAt: WATCHERS_OWN_REASONS, ended: new Promise(() => {}) };
}

export function watchPid(pid: number, context: RunContext): Subject {
  const { platform, tree } = context;
  if (!platform.table) throw new Failure('--pid is not available on Windows; use --file with --stop-command');
  const { processes, ended } = attachToPid(platform.table, pid);
  hintAtUnreadStdin(context);
  context.replaceOutputs();
  return { processes: withScripts(processes, tree), sparedAt: WATCHERS_OWN_REASONS, ended, pid };
}

/** A program that is piped in would stop for ever once the pipe was full. */
function hintAtUnreadStdin({ platform, notices }: RunContext): void {
  if (findPipeline(platform)?.hasStages) notices.raise({ code: 'stdin-unread' });
}
