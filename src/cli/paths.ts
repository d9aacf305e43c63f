import { Failure } from '../failure.ts';
import { identityOf, inodeAt, isStream } from '../paths.ts';
import type { Plan } from '../plan.ts';

/** Refuses an output that would write over something else which this run uses. */
export function checkPaths({ files, outputs, leaveRunning, stopFile }: Plan): void {
  const users = new Map(['input', 'output', 'error'].map((name, fd) => [inodeAt(fd), `standard ${name}`]));
  for (const path of files) users.set(identityOf(path), '--file');

  for (const [name, path] of Object.entries({ ...outputs, 'stop-file': stopFile })) {
    if (path === undefined) continue;
    if (isStream(path)) {
      if (name === 'log' && leaveRunning) throw new Failure('--leave-running needs a regular file for --log');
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
