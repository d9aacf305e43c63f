import { isUtf8 } from 'node:buffer';
import {
  type BigIntStats,
  closeSync,
  type Dirent,
  fstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  readSync,
  realpathSync,
  statSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { attempt } from './failure.ts';

const MAX_LINKS = 40;
const MAX_SCRIPT_BYTES = 1024 * 1024;

/** Where a write to this path lands, even through a link to a file that does not exist yet. */
export function realTarget(path: string, links = 0): string {
  const folder = attempt(() => realpathSync(dirname(path))) ?? resolve(dirname(path));
  const link = links < MAX_LINKS && attempt(() => readlinkSync(path));
  return link ? realTarget(resolve(folder, link), links + 1) : join(folder, basename(path));
}

/** A new name in this folder, for a file that is still being written. Globs pass over such names. */
export function draftIn(folder: string): string {
  return join(folder, `.pipewatch-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
}

/** A device, a pipe, or a name for a descriptor: something to write into, not a file to replace. */
export function isStream(path: string): boolean {
  const stats = attempt(() => statSync(path));
  return /^\/(?:dev\/(?:std\w+$|fd\/)|proc\/)/.test(path) || Boolean(stats && !stats.isFile() && !stats.isDirectory());
}

/** The same for every path that leads to one file, whether or not it exists yet. */
export function identityOf(path: string): string {
  return attempt(() => inodeOf(statSync(onDisk(path), { bigint: true }))) ?? realTarget(path);
}

export function inodeOf({ dev, ino }: BigIntStats): string {
  return `${dev}:${ino}`;
}

export function inodeAt(fd: number): string | undefined {
  const stats = statsAt(fd);
  return stats && inodeOf(stats);
}

/** On Windows not every handle can be asked. */
export function statsAt(fd: number): BigIntStats | undefined {
  return attempt(() => fstatSync(fd, { bigint: true }));
}

/** A socket counts too, since that is what Node and ksh use for a pipe. */
export function isPipeAt(fd: number): boolean {
  const stats = statsAt(fd);
  return stats !== undefined && (stats.isFIFO() || stats.isSocket());
}

export function isFileAt(fd: number): boolean {
  return statsAt(fd)?.isFile() ?? false;
}

export function isFile(path: string): boolean {
  return attempt(() => statSync(onDisk(path), { throwIfNoEntry: false })?.isFile()) ?? false;
}

/** A Windows path may begin with `\\?\`, which is no wildcard. */
export function isGlob(text: string): boolean {
  return /[*?]|\[.+\]/.test(text.replace(/^\\\\\?\\/, ''));
}

export type FolderEntry = Pick<Dirent, 'name' | 'isFile' | 'isDirectory'>;

/** In a name that is not UTF-8, each byte above 127 becomes a lone surrogate, as in Python, so that none is lost. */
export function entriesOf(folder: string): FolderEntry[] {
  const entries = attempt(() => readdirSync(onDisk(folder), { withFileTypes: true, encoding: 'buffer' })) ?? [];
  const escaped = (name: Buffer): string =>
    String.fromCharCode(...[...name].map((byte) => (byte > 127 ? 0xdc00 + byte : byte)));
  return entries.map((entry) =>
    Object.assign(entry, { name: isUtf8(entry.name) ? String(entry.name) : escaped(entry.name) }),
  );
}

/** The path as the system knows it, for one that may have come from `entriesOf`. */
export function onDisk(path: string): string | Buffer {
  const parts = path.split(/([\udc80-\udcff])/u);
  if (parts.length === 1 || process.platform === 'win32') return path;
  return Buffer.concat(parts.map((part, index) => Buffer.from(part, index % 2 === 1 ? 'latin1' : 'utf8')));
}

/** All of a file, or undefined if it has more than this. It may be a pipe, or a device with no end. */
export function readUpTo(path: string, maxBytes: number): Buffer | undefined {
  const bytes = Buffer.allocUnsafe(maxBytes + 1);
  const fd = openSync(path, 'r');
  let length = 0;
  try {
    for (let count = -1; count !== 0 && length < bytes.length; length += count) {
      count = readSync(fd, bytes, length, bytes.length - length, null);
    }
  } finally {
    closeSync(fd);
  }
  return length > maxBytes ? undefined : bytes.subarray(0, length);
}

/** The text of what may be a script. It is empty for a file that is too large to be one, or that cannot be read. */
export function scriptAt(path: string): string {
  const stats = attempt(() => statSync(path, { throwIfNoEntry: false }));
  return (stats?.isFile() && stats.size <= MAX_SCRIPT_BYTES && attempt(() => readFileSync(path, 'latin1'))) || '';
}
