import { type Census, childrenIn, type Entry, type ProcessTable, type Trace, withDescendants } from './table.ts';

/**
 * Finds a tree without the kernel's help: what was launched, is in its groups, carries its marker or was seen in it
 * before, and all their descendants. It misses an orphan that has left the group and cleared its environment.
 */
export function tracedCensus(table: ProcessTable, trace: Trace): Census {
  let seen = new Set<string>();
  const look = (): Entry[] => {
    const entries = table.all();
    const roleOf = table.marks(trace.marker);
    // A group's number is free for others once it has emptied, and a new leader under it shows that it was taken.
    trace.groups = trace.groups.filter(
      (group) =>
        trace.running.includes(group) ||
        (entries.some((entry) => entry.group === group) &&
          !entries.some(({ pid, zombie }) => pid === group && !zombie)),
    );
    const known = entries.filter(
      ({ pid, group, identity }) =>
        trace.running.includes(pid) || trace.groups.includes(group) || seen.has(identity) || roleOf(pid),
    );
    const knownPids = new Set(known.map(({ pid }) => pid));
    const tops = known.filter(({ parent }) => !knownPids.has(parent));
    const members = withDescendants(tops, childrenIn(entries)).filter(({ zombie }) => !zombie);
    seen = new Set(members.map(({ identity }) => identity));
    return members;
  };
  return () => {
    // A process that forks and exits during one look can slip through it, so emptiness takes two.
    const members = look();
    return members.length > 0 ? members : look();
  };
}
