import { spawnSync } from 'node:child_process';
import { basename } from 'node:path';
import { causeOf, Failure } from '../../failure.ts';
import type { Entry, ProcessTable } from '../posix/table.ts';
import type { Origin } from '../tree.ts';

const COLUMNS = ['pid', 'ppid', 'pgid', 'stat', 'lstart', 'comm'].flatMap((column) => ['-o', `${column}=`]);
const ROW = /^ *(\d+) +(\d+) +(\d+) +(\S+) +(\S+ +\S+ +\d+ +\S+ +\d+) +(.*)$/gm;
const MOST_TRIES = 10;

function ps(args: string[]): string {
  const env = { PATH: `/bin:/usr/bin:${process.env.PATH ?? ''}`, LC_ALL: 'C' };
  for (let tries = 1; ; tries++) {
    const { stdout, stderr, error, status, signal } = spawnSync('ps', args, {
      env,
      encoding: 'utf8',
      maxBuffer: Infinity,
    });
    if (status === 0) return stdout;
    // That is its answer for a pid that has gone.
    if (status === 1 && args[0] === '-p' && !stderr) return '';
    // A signal to pipewatch's group, such as Ctrl-C, reaches ps too.
    if (signal && tries < MOST_TRIES) continue;
    throw new Failure(`cannot list processes with ps: ${error ? causeOf(error) : `it ended with ${signal ?? status}`}`);
  }
}

function list(selection: string[]): Entry[] {
  const rows = [...ps([...selection, ...COLUMNS]).matchAll(ROW)];
  const ownGroup = rows.find(([, pid]) => Number(pid) === process.pid)?.[3];
  return rows.map(([, pid, parent, group, state = '', started, command = '']) => ({
    pid: Number(pid),
    name: basename(command.trim()),
    identity: `${pid}@${started}`,
    parent: Number(parent),
    group: Number(group),
    suspended: state.startsWith('T'),
    // Linux adds an l while other threads live on.
    zombie: state.startsWith('Z') && !state.includes('l'),
    inOwnGroup: group === ownGroup,
    foreground: state.includes('+'),
  }));
}

export const psTable: ProcessTable = {
  all: () => list(['-A']),
  read: (pid) => list(['-p', String(pid)])[0],
  origins(marker) {
    // In BSD syntax, which Linux and macOS take too, e adds the environment to the command.
    const rows = ps(['axeww', '-o', 'pid=', '-o', 'command=']).matchAll(
      new RegExp(`^ *(\\d+) .* ${marker}=(\\w+)`, 'gm'),
    );
    const origins = new Map([...rows].map(([, pid, origin]) => [Number(pid), origin as Origin]));
    return (pid) => origins.get(pid);
  },
  // Running ps again takes so long that its answer would be no fresher than the listing.
  isCurrent: () => true,
};

/** In a pid namespace without a /proc of its own, ps runs well and lists other processes under the same numbers. */
export function requireWorkingPs(): void {
  const listsItself = psTable.all().some(({ parent, name }) => parent === process.pid && name === 'ps');
  if (listsItself || process.platform !== 'linux') return;
  throw new Failure('cannot list processes with ps: it does not show pipewatch; under unshare, add --mount-proc');
}
