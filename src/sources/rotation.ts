/** Tells the copies that rotation makes of a log from files that are new. */
import { fstatSync } from 'node:fs';
import { basename, dirname, extname, parse } from 'node:path';
import { entriesOf } from '../paths.ts';
import { FINGERPRINT_BYTES } from './bookmark.ts';
import type { FileSource } from './file-source.ts';
import { readPart } from './open-file.ts';

/** The logs that this path may be a rotated form of, as `app.log.1`, `app.log-20260131` and `app.1.log` are of `app.log`. */
export function originalsOf(path: string): string[] {
  const nameStart = path.length - basename(path).length;
  const stems = [...path.matchAll(/[._~-]/g)].flatMap(({ index }) => (index > nameStart ? path.slice(0, index) : []));
  return stems.flatMap((stem) => [stem, stem + extname(path)]).filter((original) => original !== path);
}

/** The files beside a log that may be its rotated forms. */
export function rotatedFormsOf(path: string): string[] {
  const folder = path.slice(0, -basename(path).length);
  const { name: stem } = parse(path);
  const beside = entriesOf(dirname(path)).filter(({ name }) => name.startsWith(stem));
  return beside.map(({ name }) => folder + name).filter((other) => originalsOf(other).includes(path));
}

/** If this file is a copy of a text that one of the sources has lost, returns how much of it that source had read. */
export function claimAsCopy(fd: number, sources: FileSource[]): number | undefined {
  for (const source of sources) {
    const text = source.lostTexts.findLast((each) => each.isCopiedIn(fd));
    if (!text) continue;
    source.lostTexts = source.lostTexts.filter((each) => each !== text);
    return Math.min(text.offset, fstatSync(fd).size);
  }
  return undefined;
}

/** Whether one of these holds all of this file's text. It may then be a copy of one that is about to be emptied. */
export function repeatsOneOf(fd: number, sources: FileSource[]): boolean {
  const { size } = fstatSync(fd);
  const tailStart = Math.max(0, size - FINGERPRINT_BYTES);
  const [head, tail] = [readPart(fd, 0, FINGERPRINT_BYTES), readPart(fd, tailStart, size)];
  return sources.some((source) => source.bookmark.startsLike(head) && source.part(tailStart, size).equals(tail));
}
