import type { ChildProcess } from 'node:child_process';
import type { Spawn } from '../child.ts';
import type { LinuxCalls } from './linux-calls.ts';

/** The timer also keeps Node running while the child does, which a listener for SIGCHLD would not. */
const LOOK_AGAIN_MS = 1000;

/**
 * Node reports death by a signal that it has no name for as status 0. So the child is taken out of its hands, by
 * closing the handle through which it would wait, and is reaped here.
 */
export function reapingItself(spawn: Spawn, calls: LinuxCalls): Spawn {
  return (file, args, options) => {
    const look = (): void => {
      const exit = calls.reap(pid as number);
      if (!exit) return;
      clearInterval(timer);
      process.off('SIGCHLD', look);
      child.emit('exit', exit.code, exit.signal);
    };
    const child: ChildProcess & { _handle?: { close(): void } } = spawn(file, args, options);
    const { pid } = child;
    if (pid === undefined || !child._handle) return child;
    child._handle.close();
    process.on('SIGCHLD', look);
    const timer = setInterval(look, LOOK_AGAIN_MS);
    setImmediate(look);
    return child;
  };
}
