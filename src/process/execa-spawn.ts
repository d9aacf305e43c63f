import type { ChildProcess } from 'node:child_process';
import { execa, type Options } from 'execa';
import type { Spawn } from './child.ts';

// Loading execa opens Node's own standard streams, which makes a pipe non-blocking for everyone who shares it.
for (const stream of [process.stdin, process.stdout, process.stderr]) {
  (stream as { _handle?: { setBlocking?(blocking: boolean): void } })._handle?.setBlocking?.(true);
}

/** execa finds and quotes `.cmd` files on Windows. Its buffering and clean-up are off: pipewatch does both itself. */
export const execaSpawn: Spawn = (file, args, options) =>
  execa(file, args, {
    ...(options as Options),
    extendEnv: false,
    buffer: false,
    cleanup: false,
    reject: false,
  }) as unknown as ChildProcess;
