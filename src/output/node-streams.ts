import { writeSync } from 'node:fs';
import { Readable, Writable } from 'node:stream';
import { attempt } from '../failure.ts';

/**
 * Puts dummies in place of process.stdin, stdout and stderr, which pipewatch does not use. Merely looking at one of
 * Node's own makes its pipe non-blocking for everyone who shares it, and loading execa or koffi looks at them.
 */
export function replaceNodeStreams(): void {
  const writerTo = (fd: number): Writable =>
    new Writable({
      write(bytes: Buffer, _encoding, done) {
        attempt(() => writeSync(fd, bytes));
        done();
      },
    });
  Object.defineProperties(process, {
    stdin: { value: new Readable() },
    stdout: { value: writerTo(1) },
    stderr: { value: writerTo(2) },
  });
}
