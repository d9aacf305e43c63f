import { poll } from '../clock.ts';
import { type Child, describeExit } from '../process/tree.ts';
import type { Kind, Reasons } from '../reasons.ts';

/** Waits for the `--stop-command` script, and then for the tree to end. Returns what went wrong, if anything. */
export async function awaitGentleStop(
  script: Child,
  treeHasEnded: () => boolean,
  reasons: Reasons,
  waitMs: number,
): Promise<string | undefined> {
  const deadline = performance.now() + waitMs;
  const fromNowOn = (...kinds: Kind[]): (() => boolean) => {
    const before = reasons.soFar(...kinds).length;
    return () => reasons.soFar(...kinds).length > before;
  };
  const interrupted = fromNowOn('interrupted');
  const timedOut = fromNowOn('timeout', 'idle-timeout');

  await poll(() => script.exit !== undefined || interrupted() || timedOut(), { limitMs: waitMs });
  if (interrupted()) return undefined;
  if (!script.exit) return `--stop-command did not finish ${timedOut() ? 'before the timeout' : 'within --stop-wait'}`;
  if (script.exit.code !== 0) return `--stop-command ${describeExit(script.exit)}`;

  await poll(() => interrupted() || treeHasEnded(), { limitMs: deadline - performance.now() });
  return interrupted() || treeHasEnded() ? undefined : 'the command did not end within --stop-wait';
}
