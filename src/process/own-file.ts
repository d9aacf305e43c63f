import { lstatSync, unlinkSync } from 'node:fs';
import { attempt } from '../failure.ts';
import { inodeOf } from '../paths.ts';

/** A file that pipewatch created, and that must not outlast it. */
export interface OwnFile {
  path: string;
  inode: string;
}

/** Another file that has taken its place is left alone. */
export function removeOwnFile({ path, inode }: OwnFile): void {
  if (attempt(() => inodeOf(lstatSync(path, { bigint: true }))) === inode) unlinkSync(path);
}
