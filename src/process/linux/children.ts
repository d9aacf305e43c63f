import { existsSync, readdirSync } from 'node:fs';
import { attempt } from '../../failure.ts';
import { hiddenProcess } from '../posix/hidden.ts';
import { type ProcEntry, procTable, readProcEntry } from '../posix/proc.ts';
import { ownPid, readShownFile, shownPid } from '../posix/proc-files.ts';
import { childrenIn } from '../posix/table.ts';
import type { LinuxCalls } from './linux-calls.ts';

export type ChildrenOf = (parent: { pid: number; threads?: number }) => ProcEntry[];

/** A kernel may be built without these lists. */
export function kernelListsChildren(): boolean {
  return existsSync('/proc/thread-self/children');
}

/** Finds children by reading all of /proc, once and only if asked. It cannot find those that /proc hides. */
export function scannedChildren(): ChildrenOf {
  let childrenOf: ChildrenOf | undefined;
  return (parent) => {
    childrenOf ??= childrenIn(procTable.all());
    return childrenOf(parent);
  };
}

/**
 * proc(5) warns that this list can skip a child while a sibling is being reaped. A later look finds that child.
 * The list of pipewatch's own children, which decides that the tree is empty, is exact, since only pipewatch reaps them.
 * The lists include processes that /proc hides. The children of those are found only once they are orphans.
 */
export function listedChildren(calls: LinuxCalls): ChildrenOf {
  const scanned = scannedChildren();
  const hidden = (pid: number, parent: number): ProcEntry | undefined => {
    const entry = hiddenProcess(pid);
    if (!entry) return undefined;
    const group = calls.groupOf(pid);
    return {
      ...entry,
      parent,
      group,
      inOwnGroup: group === calls.groupOf(0),
      session: calls.sessionOf(pid),
      threads: 0,
    };
  };
  return ({ pid, threads }) => {
    if (threads === 0) return scanned({ pid });
    const shown = shownPid(pid);
    const tasks = threads === 1 ? [shown] : (attempt(() => readdirSync(`/proc/${shown}/task`)) ?? []);
    const listed = tasks.flatMap((task) => readShownFile(`${shown}/task/${task}/children`)?.match(/\d+/g) ?? []);
    return (
      listed
        .flatMap((child) => ownPid(Number(child)) ?? [])
        .flatMap((child) => readProcEntry(child) ?? hidden(child, pid) ?? [])
        // The parent is checked in case a pid was reused between the two reads.
        .filter(({ parent }) => parent === pid)
    );
  };
}
