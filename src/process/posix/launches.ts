import { hiddenGroup, hiddenProcess, isHidden, killGroups } from './hidden.ts';
import { procHidesProcesses } from './proc-files.ts';
import { type Census, childrenIn, type Entry, type ProcessTable, type Trace, withDescendants } from './table.ts';

const CAVEAT = 'a detached process can go unseen on this system';

/**
 * Finds a tree without the kernel's help: what was launched, is in its groups, carries its marker or was seen in it
 * before, and all their descendants. It misses an orphan that has left the group and cleared its environment.
 */
export function tracedCensus(table: ProcessTable, trace: Trace): Census {
  let seen = new Set<string>();
  const look = (): Entry[] => {
    const entries = withHidden(table.all(), trace);
    const originOf = table.marks(trace.marker);
    // A group's number is free for others once it has emptied, and a new leader under it shows that it was taken.
    trace.groups = trace.groups.filter(
      (group) =>
        trace.running.includes(group) ||
        (entries.some((entry) => entry.group === group) &&
          !entries.some((entry) => entry.pid === group && !entry.zombie && !isHidden(entry))),
    );
    const known = entries.filter(
      ({ pid, parent, group, identity }) =>
        trace.running.includes(pid) ||
        trace.groups.includes(group) ||
        seen.has(identity) ||
        originOf(pid) ||
        (group === trace.exclusiveGroup && pid !== group && parent !== group && !trace.helpers.includes(pid)),
    );
    const knownPids = new Set(known.map(({ pid }) => pid));
    const tops = known.filter(({ parent }) => !knownPids.has(parent));
    const members = withDescendants(tops, childrenIn(entries)).filter(({ zombie }) => !zombie);
    seen = new Set(members.map(({ identity }) => identity));
    return members;
  };
  const census = (): Entry[] => {
    // A process that forks and exits during one look can slip through it, so emptiness takes two.
    const members = look();
    return members.length > 0 ? members : look();
  };
  return Object.assign(census, { caveats: () => [CAVEAT], killGroups: () => killGroups(trace.groups) });
}

/** Adds what is known to have been launched, and is alive though the system does not list it. */
function withHidden(entries: Entry[], { running, groups }: Trace): Entry[] {
  // A zombie also keeps its group answering. Where processes are known to be hidden, it is waited out.
  const listed = procHidesProcesses() ? entries.filter(({ zombie }) => !zombie) : entries;
  const hiddenGroups = groups.filter((id) => !listed.some(({ pid, group }) => group === id || pid === id));
  const hiddenPids = running.filter((id) => !entries.some(({ pid }) => pid === id));
  const hidden = hiddenPids.flatMap((pid) => hiddenProcess(pid) ?? []);
  const leftInGroups = hiddenGroups.filter((id) => !hidden.some(({ pid }) => pid === id));
  return [...entries, ...hidden, ...leftInGroups.flatMap((group) => hiddenGroup(group) ?? [])];
}
