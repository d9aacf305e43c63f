import { accessSync, closeSync, constants, lstatSync, openSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { attempt, causeOf, errorCode, Failure } from '../../failure.ts';
import { inodeAt } from '../../paths.ts';
import { removeOwnFile } from '../../process/own-file.ts';
import { quoteForShell } from '../../text.ts';
import type { Stop } from './stop.ts';

/** Refuses a stop file that would end the run at once, or that could not be created when it is needed. */
export function checkStopFile(path: string): void {
  const option = `--stop-file ${quoteForShell(path)}`;
  try {
    if (/[/\\]$/.test(path)) throw new Error('it names a folder');
    accessSync(`${dirname(path)}/.`, constants.W_OK | constants.X_OK);
    if (!lstatSync(path, { throwIfNoEntry: false })) return;
  } catch (error) {
    throw new Failure(`${option} cannot be created: ${causeOf(error)}`);
  }
  throw new Failure(`${option} exists already, and would end the run at once; if an earlier run left it, remove it`);
}

/** Returns the function that removes it. If somebody else has made the file meanwhile, it is used and never removed. */
export function createStopFile(path: string, { tree, notices }: Stop, isToStay: boolean): () => void {
  let fd: number;
  try {
    fd = openSync(path, 'wx');
  } catch (error) {
    if (errorCode(error) === 'EEXIST') return () => {};
    throw new Failure(`--stop-file ${quoteForShell(path)} cannot be created: ${causeOf(error)}`);
  }
  // While it is held open, no other file can be given its inode.
  const file = { path: resolve(path), inode: inodeAt(fd) ?? '' };
  if (!isToStay) tree.removeIfKilled(file);
  return () => {
    try {
      if (!isToStay) removeOwnFile(file);
    } catch (error) {
      if (errorCode(error) !== 'ENOENT') notices.raise({ code: 'stop-file-left', path, cause: causeOf(error) });
    }
    attempt(() => closeSync(fd));
  };
}
