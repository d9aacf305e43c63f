import {
  accessSync,
  closeSync,
  constants,
  linkSync,
  lstatSync,
  openSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { EOL } from 'node:os';
import { dirname, resolve } from 'node:path';
import { attempt, causeOf, errorCode, Failure } from '../../failure.ts';
import { draftIn, identityOf } from '../../paths.ts';
import { removeOwnFile } from '../../process/own-file.ts';
import type { Platform } from '../../process/platform.ts';
import { quoteForShell } from '../../text.ts';
import type { Stop } from './stop.ts';

/** Refuses a stop file that could not be created when it is needed, or that would end a new run at once. */
export function checkStopFile(path: string, mayExist = false): void {
  const option = `--stop-file ${quoteForShell(path)}`;
  try {
    if (/[/\\]$/.test(path)) throw new Error('it names a folder');
    accessSync(`${dirname(path)}/.`, constants.W_OK | constants.X_OK);
    if (mayExist || !lstatSync(path, { throwIfNoEntry: false })) return;
  } catch (error) {
    throw new Failure(`${option} cannot be created: ${causeOf(error)}`);
  }
  throw new Failure(`${option} exists already, and would end the run at once; if an earlier run left it, remove it`);
}

/** Returns the function that removes it. If somebody else has made the file meanwhile, it is used and never removed. */
export function createStopFile(path: string, { plan, platform, tree, notices }: Stop, isToStay: boolean): () => void {
  let inode: string | undefined;
  try {
    inode = createWhole(path, plan.stopText === undefined ? '' : plan.stopText + EOL, platform);
  } catch (error) {
    throw new Failure(`--stop-file ${quoteForShell(path)} cannot be created: ${causeOf(error)}`);
  }
  if (inode === undefined) return () => {};
  // While it is held open, no other file can be given its inode. On Windows that would lock the solver out.
  const fd = platform.openFilesBlockWriters ? undefined : attempt(() => openSync(path, 'r'));
  const file = { path: resolve(path), inode };
  if (!isToStay) tree.removeIfKilled(file);
  return () => {
    try {
      if (!isToStay) removeOwnFile(file);
    } catch (error) {
      if (errorCode(error) !== 'ENOENT') notices.raise({ code: 'stop-file-left', path, cause: causeOf(error) });
    }
    if (fd !== undefined) attempt(() => closeSync(fd));
  };
}

/**
 * Writes a draft and then gives it its name, so that no solver finds the file empty. Returns its inode, or undefined if
 * another file has that name.
 */
function createWhole(path: string, text: string, { openFilesBlockWriters }: Platform): string | undefined {
  const draft = draftIn(dirname(path));
  try {
    writeFileSync(draft, text, { flag: 'wx' });
    const inode = identityOf(draft);
    // A link can never replace another's file. But some file systems have none, and on Windows removing the draft
    // would then lock the stop file for a moment.
    if (!openFilesBlockWriters && attempt(() => linkSync(draft, path) ?? true)) return inode;
    if (lstatSync(path, { throwIfNoEntry: false })) return undefined;
    renameSync(draft, path);
    return inode;
  } finally {
    attempt(() => rmSync(draft));
  }
}
