import type { Origin } from '../tree.ts';
import { allPids, namespaceDepth, ownId, ownPid, readProcFile, readShownFile, shownPid } from './proc-files.ts';
import type { Entry, ProcessTable } from './table.ts';

export interface ProcEntry extends Entry {
  session: number;
  /** 0 for a process that /proc hides. */
  threads: number;
  cpuSeconds?: number;
}

/** /proc counts time in hundredths of a second, whatever the kernel's own rate. */
export const TICK_MS = 10;

/** The number of pipewatch's process group, as /proc shows it. */
let ownGroup: string | undefined;

/** See proc_pid_stat(5). The name may hold spaces and brackets, so the fields start after the last bracket. */
export function readProcEntry(pid: number): ProcEntry | undefined {
  const shown = shownPid(pid);
  const stat = readShownFile(`${shown}/stat`);
  if (!stat) return undefined;
  const nameEnd = stat.lastIndexOf(')');
  const fields = stat.slice(nameEnd + 2).split(' ', 20);
  const [state, parent, group, session, , foregroundGroup] = fields;
  const threads = Number(fields[17]);
  ownGroup ??= readShownFile('self/stat')
    ?.replace(/^.*\) /s, '')
    .split(' ')[2];
  const isTranslated = namespaceDepth() > 0;
  return {
    pid,
    name: Buffer.from(stat.slice(stat.indexOf('(') + 1, nameEnd), 'latin1').toString(),
    identity: `${pid}@${fields[19]}`,
    parent: ownPid(Number(parent)) ?? 0,
    group: isTranslated ? (ownId(shown, 'NSpgid') ?? 0) : Number(group),
    session: isTranslated ? (ownId(shown, 'NSsid') ?? 0) : Number(session),
    threads,
    cpuSeconds: ((Number(fields[11]) + Number(fields[12])) * TICK_MS) / 1000,
    suspended: state === 'T',
    // A process whose first thread has ended shows as a zombie while the others work on.
    zombie: (state === 'Z' || state === 'X') && threads <= 1,
    inOwnGroup: group === ownGroup,
    foreground: foregroundGroup === group,
  };
}

export const procTable = {
  all: (): ProcEntry[] => allPids().flatMap((pid) => readProcEntry(pid) ?? []),
  read: readProcEntry,
  origins: (marker) => (pid) =>
    new RegExp(`(?:^|\0)${marker}=(\\w+)`).exec(readProcFile(`${pid}/environ`) ?? '')?.[1] as Origin | undefined,
  isCurrent: ({ pid, identity }) => readProcEntry(pid)?.identity === identity,
} satisfies ProcessTable;
