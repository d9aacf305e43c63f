import { type BigIntStats, fstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { attempt, Failure } from '../failure.ts';
import type { CommandLine } from './command-line.ts';

const MAX_LINKS = 40;

/** Where a write to this path lands, even through a link to a file that does not exist yet. */
export function realTarget(path: string, links = 0): string {
  const folder = attempt(() => realpathSync(dirname(path))) ?? resolve(dirname(path));
  const link = links < MAX_LINKS && attempt(() => readlinkSync(path));
  return link ? realTarget(resolve(folder, link), links + 1) : join(folder, basename(path));
}

/** A device, a pipe, or a name for a descriptor: something to write into, not a file to replace. */
export function isStream(path: string): boolean {
  const stats = attempt(() => statSync(path));
  return /^\/(?:dev\/(?:std\w+$|fd\/)|proc\/)/.test(path) || Boolean(stats && !stats.isFile() && !stats.isDirectory());
}

/** Refuses a `--log` or `--report` that would write over something else which this run uses. */
export function checkPaths(line: CommandLine): void {
  const users = new Map<string, string>();
  ['standard input', 'standard output', 'standard error'].forEach((name, fd) => {
    attempt(() => users.set(inodeOf(fstatSync(fd, { bigint: true })), name));
  });
  for (const path of line.all('file')) users.set(identityOf(path), '--file');

  for (const name of ['log', 'report']) {
    const path = line.all(name).at(-1);
    if (path === undefined) continue;
    if (isStream(path)) {
      if (name === 'log' && line.has('leave-running'))
        throw new Failure('--leave-running needs a regular file for --log');
      continue;
    }
    const other = users.get(identityOf(path));
    if (other) throw new Failure(`--${name} and ${other} are the same file (${path}); give --${name} another`);
    users.set(identityOf(path), `--${name}`);
  }
}

/** The paths without those that name an earlier one again, whose lines would count twice. */
export function distinctFiles(paths: string[]): string[] {
  const identities = paths.map(identityOf);
  return paths.filter((path, index) => identities.indexOf(identityOf(path)) === index);
}

function identityOf(path: string): string {
  return attempt(() => inodeOf(statSync(path, { bigint: true }))) ?? realTarget(path);
}

function inodeOf({ dev, ino }: BigIntStats): string {
  return `${dev}:${ino}`;
}
