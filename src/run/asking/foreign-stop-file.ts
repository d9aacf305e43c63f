import { type FSWatcher, lstatSync, watch } from 'node:fs';
import { basename, dirname } from 'node:path';
import { attempt } from '../../failure.ts';
import type { Notices } from '../../messages/catalogue.ts';

const LOOK_EVERY_MS = 200;
/** Each write to any file in the folder is an event. Beyond this many between two looks, they are not worth their time. */
const MOST_EVENTS = 500;

/**
 * Warns of a stop file that pipewatch did not make, as another run in the same folder does. The command obeys it, and
 * then seems to have finished. Returns a function that takes a last look and ends the lookout.
 */
export function lookOutForStopFile(path: string, notices: Notices): () => void {
  // The file may be gone again before the next look, so the folder's events are heard too. NFS gives none for other hosts.
  let watcher: FSWatcher | undefined;
  let events = 0;
  const warn = (): void => notices.raise({ code: 'foreign-stop-file', path });
  const stopHearing = (): void => {
    watcher?.close();
    watcher = undefined;
  };
  const hear = (_event: string, name: string | null): void => {
    if (name === basename(path)) warn();
    if (++events > MOST_EVENTS) stopHearing();
  };
  const look = (): void => {
    events = 0;
    watcher ??= attempt(() => watch(dirname(path), { persistent: false }, hear).on('error', stopHearing));
    if (attempt(() => lstatSync(path, { throwIfNoEntry: false }))) warn();
  };
  look();
  const timer = setInterval(look, LOOK_EVERY_MS).unref();
  return () => {
    look();
    clearInterval(timer);
    stopHearing();
  };
}
