import type { ChildProcess } from 'node:child_process';
import { execa, type Options } from 'execa';
import type { Spawn } from './child.ts';

/** execa finds and quotes `.cmd` files on Windows. Its buffering and clean-up are off: pipewatch does both itself. */
export const execaSpawn: Spawn = (file, args, options) =>
  execa(file, args, {
    ...(options as Options),
    extendEnv: false,
    buffer: false,
    cleanup: false,
    reject: false,
  }) as unknown as ChildProcess;
