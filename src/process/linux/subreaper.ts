import { isHidden } from '../posix/hidden.ts';
import type { Launches } from '../posix/launches.ts';
import { type ProcEntry, procTable } from '../posix/proc.ts';
import { procHidesProcesses } from '../posix/proc-files.ts';
import { type Entry, signalEach, withDescendants } from '../posix/table.ts';
import type { Processes } from '../processes.ts';
import { type ChildrenOf, kernelListsChildren, listedChildren, scannedChildren } from './children.ts';
import type { LinuxCalls } from './linux-calls.ts';

/** Deaths come in bursts, and one sweep reaps them all. */
const REAP_DELAY_MS = 10;

/**
 * Knows the tree exactly. As a subreaper, pipewatch becomes the parent of every orphan below it, so the tree is its
 * own children and their descendants, whatever they do to their group, session or environment.
 * Undefined where the system does not allow that.
 */
export function trackAsSubreaper(calls: LinuxCalls, launches: Launches, inOwnGroup: boolean): Processes | undefined {
  const canListChildren = kernelListsChildren();
  if ((!canListChildren && procHidesProcesses()) || !calls.becomeSubreaper()) return undefined;
  const lookUp = (): ChildrenOf => (canListChildren ? listedChildren(calls) : scannedChildren());
  // Launches and adoptions both go to the main thread.
  const self = { pid: process.pid, threads: 1 };
  const inherited = withDescendants(lookUp()(self), lookUp());
  const isStranger = strangersAmong(inherited, launches);

  // A child that pipewatch launched is reaped by the code that launched it, which needs its exit status.
  const reap = (children: ProcEntry[]): void => {
    for (const { pid } of children.filter((child) => child.zombie || isHidden(child))) {
      if (!launches.running.includes(pid) && !launches.helpers.includes(pid)) calls.reap(pid);
    }
  };
  let sweepIsDue = false;
  process.on('SIGCHLD', () => {
    if (sweepIsDue) return;
    sweepIsDue = true;
    setTimeout(() => {
      sweepIsDue = false;
      reap(lookUp()(self));
    }, REAP_DELAY_MS);
  });

  const list = (): Entry[] => {
    for (let previous = ''; ; ) {
      const childrenOf = lookUp();
      const children = childrenOf(self);
      const roots = children.filter((child) => !launches.helpers.includes(child.pid) && !isStranger(child));
      const members = withDescendants(roots, childrenOf).filter(({ zombie }) => !zombie);
      reap(children);
      // A root that died during the walk may have handed its children over unseen, so look again until nothing moves.
      const current = roots.map(({ identity }) => identity).join();
      if (members.length > 0 || current === '' || current === previous) return members;
      previous = current;
    }
  };

  // Where the command shares a session with strangers, an orphan without the marker could be theirs or its own.
  const caveats = (): string[] =>
    lookUp()(self)
      .filter((child) => inOwnGroup && isStranger(child) && !launches.helpers.includes(child.pid))
      .filter((child) => !inherited.some(({ identity }) => identity === child.identity))
      .map(({ name, pid }) => `spared ${name} (pid ${pid}), which may not be the command's`);
  // Nothing slips through this list, so no group needs to be killed.
  return {
    list,
    signal: async (members, signal) => signalEach(procTable, members, signal),
    killGroups: () => false,
    caveats,
  };
}

/**
 * pipewatch can have children that it never started: `> >(tee log)`, or `job & exec pipewatch`. They are not the
 * command's, and neither are their orphans, which are known by being in their session without the run's marker.
 */
function strangersAmong(inherited: ProcEntry[], launches: Launches): (child: ProcEntry) => boolean {
  const identities = new Set(inherited.map(({ identity }) => identity));
  const sessions = new Set(inherited.map(({ session }) => session));
  const originOf = procTable.origins(launches.marker);
  return ({ pid, identity, session, zombie }) =>
    identities.has(identity) || (sessions.has(session) && !zombie && !launches.running.includes(pid) && !originOf(pid));
}
