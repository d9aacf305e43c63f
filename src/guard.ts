/** Runs only if pipewatch was killed outright, to remove its stop file and stop the tree that it left. See posix-tree.ts. */
import { readSync } from 'node:fs';
import { attempt } from './failure.ts';
import { chooseProcessTable } from './process/choose-platform.ts';
import { removeOwnFile } from './process/own-file.ts';
import { type Launches, trackLaunches } from './process/posix/launches.ts';
import { groupOfUnconfirmedLaunch } from './process/posix/unconfirmed-launch.ts';
import { stopTree } from './process/stop.ts';
import type { Signal } from './process/tree.ts';

/** Short enough that the tree is gone within 2 s on a busy machine. */
const KILL_AFTER_MS = 500;
const DRAIN_EVERY_MS = 5;

const table = chooseProcessTable();
const launches: Launches = JSON.parse(process.argv[3] ?? '');
attempt(() => launches.stopFile && removeOwnFile(launches.stopFile));
const group = launches.isLaunching ? groupOfUnconfirmedLaunch(table, launches.marker) : undefined;
// The command leads its group, so the group's number is its pid too.
if (group) for (const ids of [launches.running, launches.groups]) ids.push(group);
// The pipes are held open so that nothing dies of SIGPIPE before its signal, and emptied so that nothing waits on them.
const dropped = Buffer.allocUnsafe(1024 * 1024);
setInterval(() => {
  for (const fd of launches.heldFds ?? []) attempt(() => readSync(fd, dropped));
}, DRAIN_EVERY_MS).unref();
void stopTree(trackLaunches(table, launches), { signal: process.argv[2] as Signal, killAfterMs: KILL_AFTER_MS });
