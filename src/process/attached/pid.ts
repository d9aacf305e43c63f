import { poll } from '../../clock.ts';
import { errorCode, Failure } from '../../failure.ts';
import type { Entry, ProcessTable } from '../posix/table.ts';
import { Attached, untouchables } from '../posix/tracked.ts';

const POLL_MS = 100;
const LONGEST_PAUSE_MS = 1000;

/** Throws a Failure, and signals nothing, unless the process exists and may be stopped. */
export function attachToPid(table: ProcessTable, pid: number): { processes: Attached; ended: Promise<void> } {
  const refuse = (why: string): never => {
    throw new Failure(`--pid ${pid}: ${why}`);
  };
  if (pid === 1) refuse('that is the first process of the system, which pipewatch never signals');
  if (untouchables(table).has(pid)) refuse('that is pipewatch or a process that started it, which it never signals');
  try {
    process.kill(pid, 0);
  } catch (error) {
    refuse(
      errorCode(error) === 'EPERM' ? 'it may not be signalled; run pipewatch as its user' : 'there is no such process',
    );
  }
  const root =
    table.all().find((entry) => entry.pid === pid) ??
    refuse('it is a thread, or the system hides it, so it cannot be watched');
  if (root.zombie) refuse('that process has ended');
  const processes = new Attached(table, (entries) => entries.filter(({ identity }) => identity === root.identity));
  return { processes, ended: endOf(root, table, processes) };
}

/** Lists the tree now and then on the way, so that a descendant is known before it can become an orphan. */
async function endOf(root: Entry, table: ProcessTable, processes: Attached): Promise<void> {
  let hasEnded = false;
  const checkRoot = (): boolean => {
    const now = table.read(root.pid);
    hasEnded = now?.identity !== root.identity || now.zombie;
    return hasEnded;
  };
  processes.list();
  await Promise.race([
    poll(checkRoot, { everyMs: POLL_MS, stretchToMs: LONGEST_PAUSE_MS }),
    poll(() => hasEnded || processes.list().length === 0, { everyMs: POLL_MS, stretchToMs: Infinity }),
  ]);
}
