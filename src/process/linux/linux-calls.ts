import { constants } from 'node:fs';
import { Failure } from '../../failure.ts';
import type { Koffi } from '../koffi.ts';
import { signalName } from '../signal-names.ts';
import type { Exit, Signal } from '../tree.ts';

const PR_SET_CHILD_SUBREAPER = 36;
const WNOHANG = 1;
const WUNTRACED = 2;
/** What a status has in place of the fatal signal, for a child that is only suspended. */
const SUSPENDED = 0x7f;
const O_CLOEXEC = 0o2000000;
const F_SETFL = 4;
const F_SETPIPE_SZ = 1031;
const WIDE_PIPE_BYTES = 1024 * 1024;

/** The Linux system calls that Node lacks. */
export interface LinuxCalls {
  becomeSubreaper(): boolean;
  /** Undefined if the child is still alive. `onSuspended` is told once if it has been suspended. */
  reap(pid: number, onSuspended?: (signal: Signal) => void): Exit | undefined;
  /** These two answer for any process, whatever /proc hides. 0 is pipewatch itself. */
  groupOf(pid: number): number;
  sessionOf(pid: number): number;
  /** The read end is non-blocking. Node's own "pipes" are sockets, on which `> /dev/stdout` fails. */
  pipe(): { readFd: number; writeFd: number };
  /** Does nothing to a descriptor that is no pipe, or beyond the user's quota. */
  widenPipe(fd: number): void;
}

export function linuxCalls(koffi: Koffi): LinuxCalls {
  const libc = koffi.load(null);
  const prctl = libc.func('int prctl(int option, ...)');
  const waitpid = libc.func('int waitpid(int pid, void *status, int options)');
  const pipe2 = libc.func('int pipe2(void *fds, int flags)');
  const fcntl = libc.func('int fcntl(int fd, int command, ...)');
  return {
    becomeSubreaper: () => prctl(PR_SET_CHILD_SUBREAPER, 'ulong', 1) === 0,
    reap(pid, onSuspended) {
      const result = new Int32Array(1);
      if (waitpid(pid, result, WNOHANG | (onSuspended ? WUNTRACED : 0)) !== pid) return undefined;
      const [status = 0] = result;
      const signal = status & 0x7f;
      if (signal === SUSPENDED) return void onSuspended?.(signalName(status >> 8));
      return signal ? { code: null, signal: signalName(signal) } : { code: status >> 8, signal: null };
    },
    groupOf: libc.func('int getpgid(int pid)'),
    sessionOf: libc.func('int getsid(int pid)'),
    pipe() {
      const fds = new Int32Array(2);
      if (pipe2(fds, O_CLOEXEC) !== 0) throw new Failure(`cannot make a pipe (errno ${koffi.errno()})`);
      const [readFd = -1, writeFd = -1] = fds;
      fcntl(readFd, F_SETFL, 'int', constants.O_NONBLOCK);
      return { readFd, writeFd };
    },
    widenPipe: (fd) => fcntl(fd, F_SETPIPE_SZ, 'int', WIDE_PIPE_BYTES),
  };
}
