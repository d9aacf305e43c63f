import { attempt } from '../../failure.ts';
import { signalNumber } from '../signal-names.ts';
import type { Member, Origin, Signal } from '../tree.ts';
import { isHidden, targetOf } from './hidden.ts';

export interface Entry extends Member {
  parent: number;
  group: number;
  /** Dead and not yet reaped. Its pid still answers to signals, so an answer is no proof of life. */
  zombie: boolean;
  /** Its group is the one that its terminal listens to. */
  foreground: boolean;
}

/** The system's list of processes. */
export interface ProcessTable {
  all(): Entry[];
  read(pid: number): Entry | undefined;
  /** Returns a function that reads the marker in a process's environment: what it descends from, if it is the run's. */
  origins(marker: string): (pid: number) => Origin | undefined;
  /** Asked just before a signal is sent, since the pid may belong to another process by now. */
  isCurrent(member: Member): boolean;
}

/** The roots and all that descend from them. Parents come before their children. */
export function withDescendants<E extends Entry>(roots: E[], childrenOf: (entry: E) => E[]): E[] {
  const found = new Map(roots.map((entry) => [entry.pid, entry]));
  // A Map's iterator also visits what is added on the way.
  for (const entry of found.values()) {
    for (const child of childrenOf(entry)) found.set(child.pid, child);
  }
  return [...found.values()];
}

export function childrenIn<E extends Entry>(entries: E[]): (parent: { pid: number }) => E[] {
  const families = new Map<number, E[]>();
  for (const entry of entries) {
    if (!families.get(entry.parent)?.push(entry)) families.set(entry.parent, [entry]);
  }
  return ({ pid }) => families.get(pid) ?? [];
}

/** pipewatch, its ancestors and pid 1. No option ever signals these. */
export function untouchables(entries: Entry[]): Entry[] {
  const withPid = (id: number): Entry[] => entries.filter(({ pid }) => pid === id);
  // The walk goes upwards here.
  return withDescendants([process.pid, process.ppid, 1].flatMap(withPid), ({ parent }) => withPid(parent));
}

/** Returns the members that it reached. It passes over any that has gone or may not be signalled. */
export function signalEach(table: ProcessTable, members: Member[], signal: Signal): Member[] {
  return members.filter(
    (member) =>
      (isHidden(member) || table.isCurrent(member)) &&
      attempt(() => process.kill(targetOf(member), signalNumber(signal))),
  );
}
