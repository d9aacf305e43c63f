import { causeOf, Failure } from '../failure.ts';
import type { Platform } from '../process/platform.ts';
import type { Child, Launch, Tree } from '../process/tree.ts';
import type { Reasons, StopReason } from '../reasons.ts';
import { scriptEnvironment } from './environment.ts';

/** Starts `--then` and `--stop-command`. If one cannot be started, that is raised as a reason, and nothing is returned. */
export type LaunchScript = (script: string, reason: StopReason, stdio: Launch['stdio']) => Promise<Child | undefined>;

export function scriptLauncher(
  platform: Platform,
  tree: Tree,
  reasons: Reasons,
  pid: number | undefined,
): LaunchScript {
  return async (script, reason, stdio) => {
    const env = scriptEnvironment(pid, reason.kind, reasons.matchBehind(reason));
    try {
      return await tree.launch({ origin: 'script', program: platform.shell(script), env, stdio });
    } catch (error) {
      reasons.raise({ kind: 'error', failure: new Failure(`cannot start a script: ${causeOf(error)}`) });
      return undefined;
    }
  };
}
