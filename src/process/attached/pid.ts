import { poll } from '../../clock.ts';
import { Failure } from '../../failure.ts';
import { probe } from '../posix/hidden.ts';
import { type Entry, type ProcessTable, untouchables } from '../posix/table.ts';
import { trackProcesses } from '../posix/tracked.ts';
import type { Processes } from '../processes.ts';

const POLL_MS = 100;
const LONGEST_PAUSE_MS = 1000;

/** Throws a Failure, and signals nothing, unless the process exists and may be stopped. */
export function attachToPid(table: ProcessTable, pid: number): { processes: Processes; ended: Promise<void> } {
  const refuse = (why: string): never => {
    throw new Failure(`--pid ${pid}: ${why}`);
  };
  if (pid === 1) refuse('that is the first process of the system, which pipewatch never signals');
  const entries = table.all();
  if (untouchables(entries).some((entry) => entry.pid === pid))
    refuse('that is pipewatch or a process that started it, which it never signals');
  if (probe(pid) === 'gone') refuse('there is no such process');
  if (probe(pid) === 'refused') refuse('it may not be signalled; run pipewatch as its user');
  const root =
    entries.find((entry) => entry.pid === pid) ??
    refuse('it is a thread, or the system hides it, so it cannot be watched');
  if (root.zombie) refuse('that process has ended');
  const processes = trackProcesses(table, { among: (now) => now.filter(({ identity }) => identity === root.identity) });
  return { processes, ended: endOf(root, table, processes) };
}

/** Lists the tree now and then on the way, so that a descendant is known before it can become an orphan. */
async function endOf(root: Entry, table: ProcessTable, processes: Processes): Promise<void> {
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
