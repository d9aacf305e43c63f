import { constants, openSync } from 'node:fs';
import { WriteStream } from 'node:tty';
import { attempt } from '../failure.ts';

/** The width of a terminal that does not report one. */
const USUAL_COLUMNS = 80;

/** Returns a function that gives the present width of the terminal on `fd`. */
export function widthReader(fd: number): () => number {
  // libuv swaps the descriptor that it is given for one of its own, so it gets a spare. Windows has no such paths.
  const open = (path: string): number | undefined =>
    attempt(() => openSync(path, constants.O_WRONLY | constants.O_NOCTTY));
  const spare = open(`/dev/fd/${fd}`) ?? open('/dev/tty') ?? fd;
  const stream = attempt(() => new WriteStream(spare).on('error', () => {}));
  return () => {
    // This is how Node keeps the size of its own process.stderr up to date.
    (stream as { _refreshSize?: () => void } | undefined)?._refreshSize?.();
    return stream?.columns || USUAL_COLUMNS;
  };
}
