/** Runs only if pipewatch was killed outright, to stop the tree that it left. See PosixTree. */
import { chooseProcessTable } from './process/choose-platform.ts';
import { tracedCensus } from './process/posix/launches.ts';
import { signalEach } from './process/posix/posix-tree.ts';
import type { Trace } from './process/posix/table.ts';
import { groupOfUnconfirmedLaunch } from './process/posix/unconfirmed-launch.ts';
import { stopTree } from './process/stop.ts';
import type { Signal } from './process/tree.ts';

/** Short enough that the tree is gone within 2 s on a busy machine. */
const KILL_AFTER_MS = 500;

const table = chooseProcessTable();
const signal = process.argv[2] as Signal;
const trace: Trace = JSON.parse(process.argv[3] ?? '');
const group = trace.isLaunching ? groupOfUnconfirmedLaunch(table, trace) : undefined;
// The command leads its group, so this is what pipewatch would have told.
if (group) for (const ids of [trace.running, trace.groups]) ids.push(group);
const list = tracedCensus(table, trace);
void stopTree(
  {
    list,
    killGroups: () => list.killGroups?.() ?? false,
    caveats: () => [],
    signal: async (members, each) => signalEach(table, members, each),
  },
  { signal, followUp: signal, groupHasIt: false, killAfterMs: KILL_AFTER_MS, isUrgent: () => false },
);
