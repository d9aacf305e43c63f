import type { Processes } from '../processes.ts';
import type { Member, Signal } from '../tree.ts';
import { hiddenGroup, killGroups } from './hidden.ts';
import { signalEach } from './posix-tree.ts';
import { procHidesProcesses } from './proc-files.ts';
import { childrenIn, type Entry, type ProcessTable, withDescendants } from './table.ts';

/** pipewatch, its ancestors and pid 1. No option ever signals these. */
export function untouchables(table: ProcessTable): Set<number> {
  const pids = new Set([1, process.pid, process.ppid]);
  for (let entry = table.read(process.ppid); entry && !pids.has(entry.parent); entry = table.read(entry.parent)) {
    pids.add(entry.parent);
  }
  return pids;
}

/**
 * Processes that pipewatch did not start: those that `rootsAmong` picks, and their descendants. They are known by identity,
 * never by pid alone, and one that was seen among them stays among them when its parent dies.
 */
export class Attached implements Processes {
  private readonly table: ProcessTable;
  private readonly rootsAmong: (entries: Entry[]) => Entry[];
  private readonly spared: Set<number>;
  private seen = new Set<string>();
  /** Groups that held nothing else at the last look. What is in one now was born to a member, which may have died since. */
  private groups = new Set<number>();

  constructor(table: ProcessTable, rootsAmong: (entries: Entry[]) => Entry[]) {
    this.table = table;
    this.rootsAmong = rootsAmong;
    this.spared = untouchables(table);
  }

  /** Parents come before their children. */
  list(): Entry[] {
    // A process that forks and exits during one look can slip through it, so emptiness takes two.
    const members = this.look();
    return members.length > 0 ? members : this.look();
  }

  caveats(): string[] {
    return [procHidesProcesses() ? 'this system hides some processes' : 'a process that detached itself can go unseen'];
  }

  killGroups(): boolean {
    // Where processes are hidden, a group may hold strangers that no look has shown.
    return !procHidesProcesses() && killGroups(this.groups);
  }

  async signal(members: Member[], signal: Signal): Promise<Member[]> {
    return signalEach(this.table, members, signal);
  }

  private look(): Entry[] {
    const all = this.table.all();
    const entries = all.filter(({ pid }) => !this.spared.has(pid));
    // A group's number is free for others once it has emptied, and a new leader under it shows that it was taken.
    for (const { pid, identity, zombie } of entries) if (!zombie && !this.seen.has(identity)) this.groups.delete(pid);
    const remembered = entries.filter(({ identity, group }) => this.seen.has(identity) || this.groups.has(group));
    const known = new Set([...remembered, ...this.rootsAmong(entries)]);
    const knownPids = new Set([...known].map(({ pid }) => pid));
    const tops = [...known].filter(({ parent }) => !knownPids.has(parent));
    const members = withDescendants(tops, childrenIn(entries)).filter(({ zombie }) => !zombie);
    this.seen = new Set(members.map(({ identity }) => identity));
    // A group that looks empty is kept for as long as it answers, since a process can slip through a look.
    const groups = members.flatMap(({ group }) => (group > 1 ? [group] : []));
    this.groups = new Set([...groups, ...[...this.groups].filter(hiddenGroup)]);
    for (const { identity, group, zombie } of all) if (!zombie && !this.seen.has(identity)) this.groups.delete(group);
    return members;
  }
}
