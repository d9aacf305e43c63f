/** The names that rotation gives to the older parts of a log. */
import { basename, dirname, extname, parse } from 'node:path';
import { entriesOf } from '../paths.ts';
import { ChangeDetector } from './change-detector.ts';

/** A rerun writes over thousands of files in one folder, and listing it for each would take minutes. */
const listing = { folder: '', changes: new ChangeDetector(), names: [] as string[] };

/**
 * The logs that this path may be a rotated form of, as `app.log.1`, `app.log-20260131` and `app.1.log` are of
 * `app.log`.
 */
export function originalsOf(path: string): string[] {
  const nameStart = path.length - basename(path).length;
  const stems = [...path.matchAll(/[._~-]/g)].flatMap(({ index }) => (index > nameStart ? path.slice(0, index) : []));
  return stems.flatMap((stem) => [stem, stem + extname(path)]).filter((original) => original !== path);
}

/** The files beside a log that may be its rotated forms. */
export function rotatedFormsOf(path: string): string[] {
  const folder = path.slice(0, -basename(path).length);
  const { base, name: stem, ext } = parse(path);
  const beside = namesIn(dirname(path)).filter(
    (name) => name.startsWith(base) || (name.endsWith(ext) && name.startsWith(stem)),
  );
  return beside.map((name) => folder + name).filter((other) => originalsOf(other).includes(path));
}

/** The number or date that this path adds to the name of a log. A name such as `app-worker.log` has none. */
export function generationOf(path: string, log: string): string | undefined {
  if (!originalsOf(path).includes(log)) return undefined;
  const extension = path.startsWith(log) ? '' : extname(log);
  const added = path.slice(log.length - extension.length + 1, path.length - extension.length);
  return /^\d[\d._:T-]*$/.test(added) ? added : undefined;
}

/** `app.log.old` and `app.1.log` are plainly named after `app.log`, but `run_2.log` may well be a second run. */
export function isNamedAfter(path: string, log: string): boolean {
  if (path.startsWith(log)) return originalsOf(path).includes(log);
  return path[log.length - extname(log).length] === '.' && generationOf(path, log) !== undefined;
}

function namesIn(folder: string): string[] {
  if (listing.changes.mayHaveChanged(folder) || listing.folder !== folder)
    Object.assign(listing, { folder, names: entriesOf(folder).map(({ name }) => name) });
  return listing.names;
}
