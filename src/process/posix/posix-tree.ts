import { fileURLToPath } from 'node:url';
import { type Spawn, startChild } from '../child.ts';
import type { Platform } from '../platform.ts';
import type { Processes } from '../processes.ts';
import type { Tree, TreeOptions } from '../tree.ts';
import { type CallersTerminal, ignoringHangUp } from './callers-terminal.ts';
import { HelperShell } from './helper.ts';
import { type Launches, trackLaunches } from './launches.ts';
import { exclusiveGroup, listenInOwnGroup } from './own-group.ts';
import type { ProcessTable } from './table.ts';

/** Remembers the last line it was told. Its stdin ends only if pipewatch dies, and then it becomes src/guard.ts. */
const GUARD = 'while read -r line; do launches=$line; done; exec "$0" "$@" "$launches"';

/** What the Linux and portable back ends each bring. */
export interface BackEnd {
  table: ProcessTable;
  /** Throws a Failure if the table cannot be trusted, since nothing could be stopped then. */
  requireTable(): void;
  /** Tracks the tree with the kernel's help, where it can. `inOwnGroup`: the command will share pipewatch's group. */
  trackExactly?(launches: Launches, inOwnGroup: boolean): Processes | undefined;
  spawn: Spawn;
  /** Like `spawn`, but into a new process group that can still use the terminal. */
  spawnApart?: Spawn | undefined;
  /** What to pass as descriptors 3 and up. */
  extraStdio: (number | 'ignore')[];
}

/**
 * At a terminal the command stays in pipewatch's process group, so that the keyboard, /dev/tty and job control work
 * as usual, unless Ctrl-C is to make it save. Elsewhere it gets a session of its own, so that a signal to pipewatch's group reaches it only once.
 */
export function openPosixTree(
  { table, requireTable, trackExactly, spawn, spawnApart, extraStdio }: BackEnd,
  terminal: CallersTerminal,
  signals: Platform['signals'],
  { mayBeLeftRunning, stopSignal, mayBeAsked, savesAtCtrlC }: TreeOptions,
): Tree {
  requireTable();
  // The name is unique, not the value, so that a pipewatch inside the tree keeps it and adds its own.
  const marker = `PIPEWATCH_RUN_${process.pid}_${Math.random().toString(36).slice(2)}`;
  const launches: Launches = { marker, running: [], groups: [], helpers: [] };
  const inOwnGroup = terminal.exists && !mayBeLeftRunning;
  const exact = trackExactly?.(launches, inOwnGroup);
  if (!exact && inOwnGroup) launches.exclusiveGroup = exclusiveGroup(table);

  const guardProgram = fileURLToPath(new URL('guard.cjs', import.meta.url));
  // It starts when there is first something to guard, since only then are the command's pipes known.
  let guard: HelperShell | undefined;
  const record = (change: Partial<Launches>, readFds: number[] = []): void => {
    launches.heldFds ??= readFds.map((_, index) => 3 + index);
    guard ??= new HelperShell(launches, GUARD, [process.execPath, guardProgram, stopSignal], true, readFds);
    guard.tell(JSON.stringify(Object.assign(launches, change)));
  };
  const listener =
    terminal.exists || mayBeAsked ? listenInOwnGroup(launches, Object.values(signals).flat()) : undefined;

  return {
    ...(exact ?? trackLaunches(table, launches)),
    marker,
    async launch({ origin, program, env, stdio, readFds }) {
      const detached = !terminal.exists || (origin === 'command' && mayBeLeftRunning);
      const shielded = terminal.mayBeUnderNohup && !detached && stopSignal !== 'SIGHUP';
      const [file, ...args] = shielded ? ignoringHangUp(program.argv) : program.argv;
      const options = { detached, env: { ...env, [marker]: origin }, stdio: [...stdio, ...extraStdio] };
      const apart = origin === 'command' && savesAtCtrlC && !detached ? spawnApart : undefined;
      const leadsGroup = detached || apart !== undefined;
      record({ isLaunching: leadsGroup }, readFds);
      const child = await startChild(program.argv[0], () => (apart ?? spawn)(file, args, options));

      if (leadsGroup) launches.groups.push(child.pid);
      record({ isLaunching: false, running: [...launches.running, child.pid] });
      void child.exited.then(() => record({ running: launches.running.filter((pid) => pid !== child.pid) }));
      return child;
    },
    startedByScript: ({ pid }) => table.origins(marker)(pid) === 'script',
    reachedOwnGroup: async (signal) => (await listener?.got(signal)) ?? false,
    removeIfKilled: (stopFile) => record({ stopFile }),
    async release() {
      await Promise.all([guard?.dismiss(), listener?.dismiss()]);
    },
  };
}
