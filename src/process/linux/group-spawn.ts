import type { SpawnOptions } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { constants, devNull } from 'node:os';
import { getSystemErrorName } from 'node:util';
import type { Koffi } from '../koffi.ts';

const F_DUPFD_CLOEXEC = 1030;
const [SET_GROUP, SET_DEFAULT_SIGNALS, SET_SIGNAL_MASK] = [2, 4, 8];
/** More than any of the C library's structures for this takes. */
const STRUCT_BYTES = 1024;

/**
 * Starts a program in a new process group of this session, and returns its pid. Node can only start a new session, in
 * which there is no /dev/tty. Each entry of `stdio` is a descriptor or `ignore`. Throws as `spawn` would fail.
 */
export function spawnInNewGroup(koffi: Koffi, file: string, args: string[], { env, stdio }: SpawnOptions): number {
  const libc = koffi.load(null);
  const call = (declaration: string, ...values: unknown[]): number => libc.func(declaration)(...values);
  const struct = (initialiser: string): Buffer => {
    const bytes = Buffer.alloc(STRUCT_BYTES);
    call(`int ${initialiser}(void *)`, bytes);
    return bytes;
  };

  const attributes = struct('posix_spawnattr_init');
  call('int posix_spawnattr_setflags(void *, short)', attributes, SET_GROUP | SET_DEFAULT_SIGNALS | SET_SIGNAL_MASK);
  call('int posix_spawnattr_setsigdefault(void *, void *)', attributes, struct('sigfillset'));
  call('int posix_spawnattr_setsigmask(void *, void *)', attributes, struct('sigemptyset'));

  const actions = struct('posix_spawn_file_actions_init');
  const sources = stdio as (number | 'ignore')[];
  const nothing = openSync(devNull, 'r+');
  // Each is first copied above all the targets, so that none is overwritten before its turn.
  const copies = sources.flatMap((source, target) => {
    if (source === 'ignore' && target > 2) return [];
    const fd = source === 'ignore' ? nothing : source;
    const copy = call('int fcntl(int, int, ...)', fd, F_DUPFD_CLOEXEC, 'int', sources.length);
    call('int posix_spawn_file_actions_adddup2(void *, int, int)', actions, copy, target);
    return copy < 0 ? [] : copy;
  });

  const pid = new Int32Array(1);
  const variables = Object.entries(env ?? {}).map(([name, value]) => `${name}=${value}`);
  const start = (argv: string[]): number =>
    call(
      'int posix_spawnp(void *, const char *, void *, void *, const char **, const char **)',
      pid,
      argv[0],
      actions,
      attributes,
      [...argv, null],
      [...variables, null],
    );
  let errno = start([file, ...args]);
  // A script with no #! line is run by the shell, as it is elsewhere.
  if (errno === constants.errno.ENOEXEC) errno = start(['/bin/sh', '-c', 'exec "$0" "$@"', file, ...args]);
  for (const fd of [nothing, ...copies]) closeSync(fd);
  if (errno !== 0)
    throw Object.assign(new Error('it could not be started'), { errno: -errno, code: getSystemErrorName(-errno) });
  return pid[0] as number;
}
