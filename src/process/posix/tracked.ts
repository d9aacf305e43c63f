import type { Processes } from '../processes.ts';
import { hiddenGroup, killGroup } from './hidden.ts';
import { procHidesProcesses } from './proc-files.ts';
import { childrenIn, type Entry, type ProcessTable, signalEach, untouchables, withDescendants } from './table.ts';

/** Where a tree starts. It is all that differs between a launched command, `--pid`, a pipeline and `--stop`. */
export interface Roots {
  /** Picks them from a listing. It may add those that the system hides. */
  among(entries: Entry[]): Entry[];
  /** Process groups that were made for the tree, and so hold no strangers. More may be added at any time. */
  groups?: number[];
  /** What can be missed with these roots, if that differs from the usual. */
  caveat?: string;
}

/**
 * Tracks a tree through the process table, without the kernel's help: the roots, whatever was seen in the tree
 * before, whatever is in its groups, and all their descendants. A process is known by its identity, never its pid alone.
 */
export function trackProcesses(table: ProcessTable, { among, groups: madeGroups = [], caveat }: Roots): Processes {
  let spared: Set<string> | undefined;
  let seen = new Set<string>();
  /** Groups that held nothing else at the last look. Whatever is in one now was born to a member. */
  let groups = new Set<number>();
  let madeGroupsTaken = 0;
  // Where processes are hidden, any other group may hold strangers that no look has shown.
  const killableGroups = (): number[] =>
    [...groups].filter((group) => madeGroups.includes(group) || !procHidesProcesses());

  const look = (): Entry[] => {
    const all = table.all();
    spared ??= identitiesOf(untouchables(all));
    const entries = all.filter(({ identity }) => !spared?.has(identity));
    const known = [...among(entries), ...entries.filter(({ identity }) => seen.has(identity))];

    while (madeGroupsTaken < madeGroups.length) groups.add(madeGroups[madeGroupsTaken++] as number);
    // An empty group's number can be reused. A stranger with that number as its pid shows that it has been.
    for (const { pid } of livingOutside(all, identitiesOf(known))) groups.delete(pid);
    known.push(...entries.filter(({ group }) => groups.has(group)));
    known.push(...unlistedIn(killableGroups(), known));

    const knownPids = new Set(known.map(({ pid }) => pid));
    const tops = known.filter(({ parent }) => !knownPids.has(parent));
    const members = withDescendants(tops, childrenIn(entries)).filter(({ zombie }) => !zombie);
    seen = identitiesOf(members);
    // A group that looks empty is kept for as long as it answers, since a process can slip through a look.
    groups = new Set([...members.map(({ group }) => group), ...[...groups].filter(hiddenGroup)].filter((id) => id > 1));
    for (const { group } of livingOutside(all, seen)) groups.delete(group);
    return members;
  };

  return {
    list() {
      // A process that forks and exits during one look can slip through it, so it takes two to find the tree empty.
      const members = look();
      return members.length > 0 ? members : look();
    },
    signal: async (members, signal) => signalEach(table, members, signal),
    killGroups: () => killableGroups().filter(killGroup).length > 0,
    caveats: () => [
      caveat ??
        (procHidesProcesses() ? 'this system hides some processes' : 'a process that detached itself can go unseen'),
    ],
  };
}

/** One entry for each group that answers to signals, though the listing shows nothing in it. */
function unlistedIn(groups: number[], known: Entry[]): Entry[] {
  // A zombie also keeps its group answering. Where processes are hidden it may not be alone, so it is waited out.
  const listed = procHidesProcesses() ? known.filter(({ zombie }) => !zombie) : known;
  const shown = new Set(listed.flatMap(({ pid, group }) => [pid, group]));
  return groups.filter((group) => !shown.has(group)).flatMap((group) => hiddenGroup(group) ?? []);
}

function livingOutside(entries: Entry[], identities: Set<string>): Entry[] {
  return entries.filter(({ identity, zombie }) => !zombie && !identities.has(identity));
}

function identitiesOf(entries: Entry[]): Set<string> {
  return new Set(entries.map(({ identity }) => identity));
}
