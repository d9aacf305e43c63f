import { spawnSync } from 'node:child_process';
import {
  constants,
  fstatSync,
  lstatSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readlinkSync,
  rmSync,
  statSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { attempt } from '../../failure.ts';
import type { Channel } from '../platform.ts';
import { procPath } from '../posix/proc-files.ts';

/**
 * The descriptors above 2 that the caller opened (`3>file`), laid out for spawn. Call it before opening anything.
 * Node has marked them close-on-exec, like its own. Its own are event objects, and pipes whose two ends it alone holds.
 */
export function callersDescriptors(): (number | 'ignore')[] {
  const own = targetsOf(process.pid);
  const holdsBothEnds = (pipe: string): boolean =>
    new Set([...own].filter(([, target]) => target === pipe).map(([fd]) => isForWriting(process.pid, fd))).size > 1;
  // The caller can pass both ends of a pipe too, as make does, but then it still holds that pipe itself.
  const parents = [...targetsOf(process.ppid).values()];
  const isNodes = (target: string): boolean =>
    target.startsWith('anon_inode:') ||
    (target.startsWith('pipe:') && !parents.includes(target) && holdsBothEnds(target));
  const inherited = [...own].filter(([, target]) => !isNodes(target)).map(([fd]) => fd);
  const length = Math.max(2, ...inherited) - 2;
  return Array.from({ length }, (_, index) => (inherited.includes(index + 3) ? index + 3 : 'ignore'));
}

/** What each descriptor of a process leads to, by its number. */
export function targetsOf(pid: number): Map<number, string> {
  const targets = new Map<number, string>();
  const folder = `${procPath(pid)}/fd`;
  for (const fd of attempt(() => readdirSync(folder)) ?? []) {
    attempt(() => targets.set(Number(fd), readlinkSync(`${folder}/${fd}`)));
  }
  return targets;
}

/** The mode of the link in /proc shows whether a descriptor reads or writes. */
export function isForWriting(pid: number, fd: number): boolean {
  return Boolean(attempt(() => lstatSync(`${procPath(pid)}/fd/${fd}`).mode & constants.S_IWUSR));
}

/** Setting O_NONBLOCK on the descriptor itself would set it for every other writer to the pipe too. */
export function reopenNonBlocking(fd: number): number | undefined {
  if (!fstatSync(fd).isFIFO()) return undefined;
  return attempt(() => openSync(`/proc/self/fd/${fd}`, constants.O_WRONLY | constants.O_NONBLOCK));
}

/** A real pipe, made without native code. */
export function namedPipe(): Channel | undefined {
  const folder = attempt(() => mkdtempSync(join(tmpdir(), 'pipewatch-')));
  if (!folder) return undefined;
  const path = join(folder, 'pipe');
  spawnSync('mkfifo', [path]);
  const channel = attempt(() => ({
    readFd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK),
    writeFd: openSync(path, constants.O_WRONLY),
  }));
  rmSync(folder, { recursive: true });
  return channel;
}

/** The name that /proc gives the pipe on this descriptor, if it is one. */
export function pipeAt(pid: number, fd: number): string | undefined {
  const link = `${procPath(pid)}/fd/${fd}`;
  return attempt(() => (statSync(link).isFIFO() ? readlinkSync(link) : undefined));
}
