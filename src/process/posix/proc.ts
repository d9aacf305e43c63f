import { closeSync, openSync, readdirSync, readSync } from 'node:fs';
import { attempt } from '../../failure.ts';
import type { Role } from '../tree.ts';
import type { Entry, ProcessTable } from './table.ts';

export interface ProcEntry extends Entry {
  session: number;
  threads: number;
}

const buffer = Buffer.allocUnsafe(16 * 1024);

/** Undefined if the process has gone. Several times faster than readFileSync on these sizeless files. */
export function readProcFile(path: string): string | undefined {
  return attempt(() => {
    const fd = openSync(`/proc/${path}`, 'r');
    try {
      let text = '';
      for (let count = readSync(fd, buffer); count > 0; count = readSync(fd, buffer)) {
        text += buffer.toString('latin1', 0, count);
      }
      return text;
    } finally {
      closeSync(fd);
    }
  });
}

let ownGroup: number | undefined;

/** See proc_pid_stat(5). The name may hold spaces and brackets, so the fields start after the last bracket. */
export function readProcEntry(pid: number): ProcEntry | undefined {
  const stat = readProcFile(`${pid}/stat`);
  if (!stat) return undefined;
  const nameEnd = stat.lastIndexOf(')');
  const fields = stat.slice(nameEnd + 2).split(' ', 20);
  const [state, parent, group, session, , foregroundGroup] = fields;
  const threads = Number(fields[17]);
  ownGroup ??= pid === process.pid ? Number(group) : readProcEntry(process.pid)?.group;
  return {
    pid,
    name: Buffer.from(stat.slice(stat.indexOf('(') + 1, nameEnd), 'latin1').toString(),
    identity: `${pid}@${fields[19]}`,
    parent: Number(parent),
    group: Number(group),
    session: Number(session),
    threads,
    suspended: state === 'T',
    // A process whose first thread has ended shows as a zombie while the others work on.
    zombie: (state === 'Z' || state === 'X') && threads <= 1,
    inOwnGroup: Number(group) === ownGroup,
    foreground: foregroundGroup === group,
  };
}

export const procTable = {
  all: (): ProcEntry[] =>
    readdirSync('/proc')
      .filter((name) => /^\d+$/.test(name))
      .flatMap((name) => readProcEntry(Number(name)) ?? []),
  read: readProcEntry,
  marks: (marker) => (pid) =>
    new RegExp(`(?:^|\0)${marker}=(\\w+)`).exec(readProcFile(`${pid}/environ`) ?? '')?.[1] as Role | undefined,
  isCurrent: ({ pid, identity }) => readProcEntry(pid)?.identity === identity,
} satisfies ProcessTable;
