/** Processes that the system's list leaves out, as /proc does under `hidepid`. They still answer to signals. */
import { attempt, errorCode } from '../../failure.ts';
import type { Member } from '../tree.ts';
import type { Entry } from './table.ts';

const PROCESS = '@hidden';
const GROUP = '@hidden group';

/** Undefined if there is no such process. One that may not be signalled counts, so that it is named as a survivor. */
export function hiddenProcess(pid: number): Entry | undefined {
  return probe(pid) === 'gone' ? undefined : entry(pid, PROCESS);
}

/** One entry that stands for whatever is left in a group with no listed member. */
export function hiddenGroup(group: number): Entry | undefined {
  return group > 1 && probe(-group) === 'reached' ? { ...entry(group, GROUP), group } : undefined;
}

/** Returns whether the group still had a process, even a zombie. */
export function killGroup(group: number): boolean {
  return group > 1 && attempt(() => process.kill(-group, 'SIGKILL')) === true;
}

export function isHidden({ identity }: Member): boolean {
  return identity.endsWith(PROCESS) || identity.endsWith(GROUP);
}

/** What to give to kill(2) for a member. */
export function targetOf({ pid, identity }: Member): number {
  return identity.endsWith(GROUP) ? -pid : pid;
}

function entry(pid: number, kind: string): Entry {
  const unknown = { parent: 0, group: 0, suspended: false, zombie: false, inOwnGroup: false, foreground: false };
  return { pid, name: 'hidden', identity: `${pid}${kind}`, ...unknown };
}

/** Whether a process, or a group if the number is negative, exists and may be signalled. It sends nothing. */
export function probe(target: number): 'reached' | 'refused' | 'gone' {
  try {
    process.kill(target, 0);
    return 'reached';
  } catch (error) {
    return errorCode(error) === 'EPERM' ? 'refused' : 'gone';
  }
}
