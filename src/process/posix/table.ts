import type { Member, Origin } from '../tree.ts';

export interface Entry extends Member {
  parent: number;
  group: number;
  /** Dead and not yet reaped. Its pid still answers to signals, which is why none is used as proof of life. */
  zombie: boolean;
  /** Its group is the one that its terminal listens to. */
  foreground: boolean;
}

/** The system's list of processes. */
export interface ProcessTable {
  all(): Entry[];
  read(pid: number): Entry | undefined;
  /** Returns a function that gives the role which a process has in its environment under this name. */
  marks(marker: string): (pid: number) => Origin | undefined;
  /** Asked just before a signal is sent, since the pid may belong to another process by now. */
  isCurrent(member: Member): boolean;
}

/** What is known of a tree without looking at the system. */
export interface Trace {
  /** The name of an environment variable that only this run's processes have. */
  marker: string;
  /** Launched and not yet reaped, so these pids cannot have been reused. */
  running: number[];
  /** Process groups that launches began. */
  groups: number[];
  /** A launch into a session of its own is under way, and its pid is not known yet. */
  isLaunching?: boolean;
  /** pipewatch's own assistants. */
  helpers: number[];
  /** pipewatch's own group, if every other process in it is the command's. */
  exclusiveGroup?: number | undefined;
}

/** Lists the living members of a tree, parents first. */
export interface Census {
  (): Entry[];
  /** What it may have missed. */
  caveats?(): string[];
  /** See Tree. Absent where the listing is exact. */
  killGroups?(): boolean;
}

export function withDescendants(roots: Entry[], childrenOf: (entry: Entry) => Entry[]): Entry[] {
  const found = new Map(roots.map((entry) => [entry.pid, entry]));
  // A Map's iterator also visits what is added on the way.
  for (const entry of found.values()) {
    for (const child of childrenOf(entry)) found.set(child.pid, child);
  }
  return [...found.values()];
}

export function childrenIn(entries: Entry[]): (parent: { pid: number }) => Entry[] {
  const families = new Map<number, Entry[]>();
  for (const entry of entries) {
    if (!families.get(entry.parent)?.push(entry)) families.set(entry.parent, [entry]);
  }
  return ({ pid }) => families.get(pid) ?? [];
}
