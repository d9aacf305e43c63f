import { spawnSync } from 'node:child_process';
import { constants, fstatSync, mkdtempSync, openSync, readdirSync, readlinkSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { attempt } from '../../failure.ts';
import type { Channel } from '../platform/platform.ts';

/**
 * The descriptors above 2 that the caller opened (`3>file`), laid out for spawn. Call it before opening anything.
 * Node has marked them close-on-exec like its own, which are event objects and pipes whose two ends it alone holds.
 */
export function callersDescriptors(): (number | 'ignore')[] {
  const own = targetsOf('self');
  const targets = [...own.values()];
  let parents: string[] | undefined;
  const isNodes = (target: string): boolean => {
    if (target.startsWith('anon_inode:')) return true;
    if (!target.startsWith('pipe:') || targets.indexOf(target) === targets.lastIndexOf(target)) return false;
    if ([0, 1, 2].some((fd) => own.get(fd) === target)) return false;
    parents ??= [...targetsOf(process.ppid).values()];
    return !parents.includes(target);
  };
  const inherited = [...own].filter(([, target]) => !isNodes(target)).map(([fd]) => fd);
  const length = Math.max(2, ...inherited) - 2;
  return Array.from({ length }, (_, index) => (inherited.includes(index + 3) ? index + 3 : 'ignore'));
}

function targetsOf(pid: number | 'self'): Map<number, string> {
  const targets = new Map<number, string>();
  for (const fd of attempt(() => readdirSync(`/proc/${pid}/fd`)) ?? []) {
    attempt(() => targets.set(Number(fd), readlinkSync(`/proc/${pid}/fd/${fd}`)));
  }
  return targets;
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
