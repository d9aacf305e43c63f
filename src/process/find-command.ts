import { accessSync, constants, statSync } from 'node:fs';
import { basename, delimiter, resolve } from 'node:path';
import { attempt, Failure } from '../failure.ts';
import { isFile } from '../paths.ts';

export interface Lookup {
  /** Searched before PATH. */
  folders: string[];
  extensions: string[];
}

/** Throws, with the shell's status, unless the command can be run. Asking first leaves the last run's log intact. */
export function requireCommand(name: string, lookup: Lookup): void {
  const isPath = basename(name) !== name;
  if (findCommand(name, lookup)) return;
  const file = pathsFor(name, lookup).find(isFile);
  if (file) throw new Failure(`cannot run ${name}: permission denied; try chmod +x ${isPath ? name : file}`, 126);
  if (isPath && attempt(() => statSync(name).isDirectory()))
    throw new Failure(`cannot run ${name}: it is a directory`, 126);
  throw new Failure(`command not found: ${name}; ${adviceFor(name, isPath)}`, 127);
}

export function findCommand(name: string, lookup: Lookup): string | undefined {
  // The aliases of Windows Store programs, such as python.exe, can be run, though stat cannot follow them.
  return pathsFor(name, lookup).find((path) => isExecutable(path) && (isFile(path) || !attempt(() => statSync(path))));
}

function pathsFor(name: string, { folders, extensions }: Lookup): string[] {
  const places =
    basename(name) !== name ? [''] : [...folders, ...(process.env.PATH ?? '/usr/bin:/bin').split(delimiter)];
  return places.flatMap((place) =>
    ['', ...extensions].map((extension) => resolve(place.replace(/^"(.*)"$/, '$1'), name + extension)),
  );
}

function adviceFor(name: string, isPath: boolean): string {
  if (/[\s|<>;&$]|^\w+=/.test(name)) return 'it looks like a shell line, so put it in quotes after -c';
  if (isPath) return 'check the path';
  return isFile(name) ? `for the one in this folder, write ./${name}` : 'check the spelling and PATH';
}

function isExecutable(path: string): boolean {
  return attempt(() => accessSync(path, constants.X_OK) ?? true) ?? false;
}
