import type { ChildProcess } from 'node:child_process';
import { EventEmitter } from 'node:events';
import type { Spawn } from '../child.ts';
import type { Koffi } from '../koffi.ts';
import type { Signal } from '../tree.ts';
import { spawnInNewGroup } from './group-spawn.ts';
import { JobControl } from './job-control.ts';
import type { LinuxCalls } from './linux-calls.ts';

/** The timer also keeps Node running while the child does, which a listener for SIGCHLD would not. */
const LOOK_AGAIN_MS = 1000;

/**
 * Node reports death by a signal that it has no name for as status 0. So the child is taken out of its hands, by
 * closing the handle through which it would wait, and is reaped here.
 */
export function reapingItself(spawn: Spawn, calls: LinuxCalls): Spawn {
  return (file, args, options) => {
    const child: ChildProcess & { _handle?: { close(): void } } = spawn(file, args, options);
    if (child.pid === undefined || !child._handle) return child;
    child._handle.close();
    awaitExit(child, calls);
    return child;
  };
}

/** Starts the child in a process group of its own, which the keyboard's signals do not reach. */
export function apartFromKeyboard(koffi: Koffi, calls: LinuxCalls): Spawn {
  return (file, args, options) => {
    const pid = spawnInNewGroup(koffi, file, args, options);
    const child = Object.assign(new EventEmitter(), { pid, stdout: null, stderr: null }) as unknown as ChildProcess;
    const jobControl = new JobControl(koffi, pid);
    awaitExit(child, calls, (signal) => jobControl.onSuspended(signal));
    return child.once('exit', () => jobControl.end());
  };
}

/** Reaps the child when it ends, and emits its `exit`. */
function awaitExit(child: ChildProcess, calls: LinuxCalls, onSuspended?: (signal: Signal) => void): void {
  const look = (): void => {
    const exit = calls.reap(child.pid as number, onSuspended);
    if (!exit) return;
    clearInterval(timer);
    process.off('SIGCHLD', look);
    child.emit('exit', exit.code, exit.signal);
  };
  process.on('SIGCHLD', look);
  const timer = setInterval(look, LOOK_AGAIN_MS);
  setImmediate(look);
}
