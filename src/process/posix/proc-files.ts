/**
 * Reads /proc by the pids that pipewatch signals by. Under `unshare --pid` with no new mount, /proc belongs to an outer
 * namespace and shows each process under another number, so there the two are translated.
 */
import { closeSync, openSync, readdirSync, readlinkSync, readSync } from 'node:fs';
import { attempt, Failure } from '../../failure.ts';

const buffer = Buffer.allocUnsafe(16 * 1024);
const shownPids = new Map<number, number>();
let depth: number | undefined;
let hides: boolean | undefined;

/** Takes pids as /proc shows them. Several times faster than readFileSync on these sizeless files. */
export function readShownFile(path: string): string | undefined {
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

/** `path` starts with a pid or `self`. Undefined if the process has gone. */
export function readProcFile(path: string): string | undefined {
  return readShownFile(path.replace(/^\d+/, (pid) => String(shownPid(Number(pid)))));
}

/** The folder of a process. */
export function procPath(pid: number): string {
  return `/proc/${pid === process.pid ? 'self' : shownPid(pid)}`;
}

/** How many namespaces lie between that of /proc and pipewatch's own. */
export function namespaceDepth(): number {
  depth ??= Math.max(0, idsIn('self', 'NSpid').length - 1);
  return depth;
}

/** A process's pid, group or session as pipewatch's namespace numbers it. Undefined if it is in an outer namespace. */
export function ownId(shown: number, field: 'NSpid' | 'NSpgid' | 'NSsid'): number | undefined {
  const id = idsIn(shown, field)[namespaceDepth()];
  if (id !== undefined && field === 'NSpid') shownPids.set(id, shown);
  return id;
}

export function ownPid(shown: number): number | undefined {
  return namespaceDepth() === 0 ? shown : ownId(shown, 'NSpid');
}

/** The pid that /proc shows for a process. If it has gone this is 0, for which /proc has no folder. */
export function shownPid(pid: number): number {
  if (namespaceDepth() === 0) return pid;
  const known = shownPids.get(pid);
  if (known !== undefined && ownPid(known) === pid) return known;
  shownPids.delete(pid);
  allPids();
  return shownPids.get(pid) ?? 0;
}

export function allPids(): number[] {
  const shown = readdirSync('/proc').flatMap((name) => (/^\d+$/.test(name) ? Number(name) : []));
  if (namespaceDepth() === 0) return shown;
  // A namespace beside pipewatch's has the same numbers for other processes.
  const namespaceOf = (pid: number | 'self'): string | undefined => attempt(() => readlinkSync(`/proc/${pid}/ns/pid`));
  const own = namespaceOf('self');
  return shown.flatMap((pid) => (namespaceOf(pid) === own ? (ownPid(pid) ?? []) : []));
}

/** Whether /proc keeps some processes from this user. It hides even the user's own, if their program is unreadable. */
export function procHidesProcesses(): boolean {
  hides ??=
    process.geteuid?.() !== 0 && /^\S+ \/proc proc .*hidepid=(?!0|off)/m.test(readShownFile('self/mounts') ?? '');
  return hides;
}

/** Throws if the numbers in /proc are not pipewatch's, and cannot all be translated. */
export function requireUsableProc(): void {
  if (namespaceDepth() === 0 ? readlinkSync('/proc/self') === String(process.pid) : !procHidesProcesses()) return;
  throw new Failure('cannot follow processes: /proc is that of another pid namespace; under unshare, add --mount-proc');
}

function idsIn(shown: number | 'self', field: string): number[] {
  const line = new RegExp(`^${field}:(.*)`, 'm').exec(readShownFile(`${shown}/status`) ?? '')?.[1];
  return line?.match(/\d+/g)?.map(Number) ?? [];
}
