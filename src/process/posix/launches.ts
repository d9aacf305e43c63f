import type { OwnFile } from '../own-file.ts';
import type { Processes } from '../processes.ts';
import { hiddenProcess } from './hidden.ts';
import type { Entry, ProcessTable } from './table.ts';
import { trackProcesses } from './tracked.ts';

/** What a run knows of its own launches without looking at the system. The guard is sent a copy. */
export interface Launches {
  /** The name of an environment variable that only this run's processes have. */
  marker: string;
  /** Launched and not yet reaped, so these pids cannot have been reused. */
  running: number[];
  /** Process groups that launches began. */
  groups: number[];
  /** A launch into a group of its own is under way, and its pid is not known yet. */
  isLaunching?: boolean;
  /** The pids of pipewatch's helper shells, which are not part of the tree. */
  helpers: number[];
  /** pipewatch's own group, if every other process in it is the command's. */
  exclusiveGroup?: number | undefined;
  stopFile?: OwnFile;
  /** The guard's descriptors for the command's output. */
  heldFds?: number[];
}

/** It misses an orphan that has left its group and cleared its environment. */
export function trackLaunches(table: ProcessTable, launches: Launches): Processes {
  const among = (entries: Entry[]): Entry[] => {
    const { marker, running, helpers, exclusiveGroup } = launches;
    const originOf = table.origins(marker);
    const sharesOwnGroup = ({ pid, parent, group }: Entry): boolean =>
      group === exclusiveGroup && pid !== group && parent !== group && !helpers.includes(pid);
    return [
      ...running.flatMap((id) => entries.find(({ pid }) => pid === id) ?? hiddenProcess(id) ?? []),
      ...entries.filter((entry) => originOf(entry.pid) || sharesOwnGroup(entry)),
    ];
  };
  const caveat = 'a detached process can go unseen on this system';
  return trackProcesses(table, { among, groups: launches.groups, caveat });
}
