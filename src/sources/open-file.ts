import { closeSync, constants, fstatSync, openSync, readSync, type Stats, statSync } from 'node:fs';
import { errorCode } from '../failure.ts';
import { inodeOf, onDisk } from '../paths.ts';
import { quoteForShell } from '../text.ts';

export interface OpenFile {
  fd: number;
  inode: string;
}

/** Not there yet, or, on Windows, locked by its writer for now. */
export function isWorthRetrying(error: unknown): boolean {
  return ['ENOENT', 'ESTALE', 'EBUSY'].includes(errorCode(error) ?? '');
}

/** Undefined if it may yet appear. Throws if the path leads to anything but a regular file that may be read. */
export function openFile(path: string): OpenFile | undefined {
  try {
    // Opening a named pipe would wake its writer, and closing it would then kill that writer.
    const stats = statSync(onDisk(path), { throwIfNoEntry: false });
    if (stats && !stats.isFile()) throw new Error(whyNoFile(path, stats));
    const fd = openSync(onDisk(path), constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
    return { fd, inode: inodeOf(fstatSync(fd, { bigint: true })) };
  } catch (error) {
    if (isWorthRetrying(error)) return undefined;
    throw error;
  }
}

/** Lends the file to `use`, if there is one. */
export function withFile<T>(path: string, use: (file: OpenFile) => T): T | undefined {
  const file = openFile(path);
  try {
    return file && use(file);
  } finally {
    if (file) closeSync(file.fd);
  }
}

export function readPart(fd: number, start: number, end: number): Buffer {
  const part = Buffer.allocUnsafe(end - start);
  return part.subarray(0, readSync(fd, part, 0, part.length, start));
}

function whyNoFile(path: string, stats: Stats): string {
  const advice = `; to read a pipe or a device, leave --file out and end with: -- cat ${quoteForShell(path)}`;
  return `not a regular file${stats.isDirectory() ? '' : advice}`;
}
