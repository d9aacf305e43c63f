import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { uptime } from 'node:os';
import { attempt, Failure } from '../../failure.ts';
import { TICK_MS } from '../posix/proc.ts';
import { procPath } from '../posix/proc-files.ts';
import type { Entry, ProcessTable } from '../posix/table.ts';
import type { Processes } from '../processes.ts';
import { attachToMarked, MARKER } from './left-tree.ts';

/** The start time and the uptime are each rounded to a tick. */
const SLACK_MS = 2 * TICK_MS;

/**
 * Finds a tree from a report that has only the command's pid. That process, or one in its group, counts if it carries
 * a run's marker and is older than the report. Undefined if none does.
 */
export function attachToBarePid(table: ProcessTable, pid: number, reportedAt: number): Processes | undefined {
  const entries = table.all().filter(({ zombie }) => !zombie);
  const isOld = (entry: Entry): boolean => startOf(entry) <= reportedAt + SLACK_MS;
  const leader = entries.find((entry) => entry.pid === pid);
  if (leader && !isOld(leader)) return undefined;
  const [root] = leader ? [leader] : entries.filter((entry) => entry.group === pid && isOld(entry));
  if (!root) return undefined;

  const variables = variablesOf(root.pid);
  if (variables.length === 0) {
    const why = `pid ${root.pid} (${root.name}) hides its environment, so it cannot be told from a stranger`;
    throw new Failure(`${why}; if it is the right one, run: pipewatch --pid ${root.pid} --timeout 1ms`);
  }
  // A process also carries the marker of each run around its own. The innermost run is the one with the fewest processes.
  const sizeOf = (marker: string): number => {
    const originOf = table.origins(marker);
    return entries.filter((entry) => originOf(entry.pid)).length;
  };
  const isStillWatched = (marker: string): boolean =>
    entries.some((entry) => entry.pid === Number(MARKER.exec(marker)?.[1]) && startOf(entry) <= startOf(root));
  const [marker] = variables
    .filter((name) => MARKER.test(name) && !isStillWatched(name))
    .sort((a, b) => sizeOf(a) - sizeOf(b));
  return marker === undefined ? undefined : attachToMarked(table, marker, new Set([root.identity]));
}

/** As a date in milliseconds. An identity ends in the start time, as /proc or as ps gives it. */
function startOf({ identity }: Entry): number {
  const started = identity.slice(identity.indexOf('@') + 1);
  return /^\d+$/.test(started) ? Date.now() - uptime() * 1000 + Number(started) * TICK_MS : Date.parse(started);
}

function variablesOf(pid: number): string[] {
  const environment =
    attempt(() => readFileSync(`${procPath(pid)}/environ`, 'latin1')) ??
    spawnSync('ps', ['eww', '-o', 'command=', '-p', String(pid)], { encoding: 'latin1' }).stdout;
  return environment?.match(/(?<=^|[\0 ])[A-Z_]\w*(?==)/g) ?? [];
}
