/**
 * Knows `app.log.2`, `app.log.1` and `app.log` for one log, of which natural order would give the newest part first.
 */
import { type Stats, statSync } from 'node:fs';
import { attempt } from '../failure.ts';
import { onDisk } from '../paths.ts';
import { inNaturalOrder } from './natural-order.ts';
import { generationOf, originalsOf } from './rotated-names.ts';

/** A generation with this many characters is a date. */
const DATE_LENGTH = 6;

/** For each of `logs` that has older parts among `paths`: those parts, the oldest first. */
export function olderPartsAmong(paths: string[], logs: Set<string>): Map<string, string[]> {
  const byLog = new Map<string, string[]>();
  for (const path of inNaturalOrder(paths)) {
    const log = originalsOf(path).find((original) => logs.has(original) && generationOf(path, original));
    if (log && !byLog.get(log)?.push(path)) byLog.set(log, [path]);
  }
  const sets = [...byLog].map(([log, parts]): [string, string[]] => [log, oldestFirst(parts, log)]);
  return new Map(sets.filter(([, parts]) => parts.length > 0));
}

/** The ranks of a job have such names too, so there are no parts unless the files' times agree with their names. */
function oldestFirst(parts: string[], log: string): string[] {
  const generation = generationOf(parts[0] as string, log) as string;
  const now = statsOf(log);
  // Ranks count from 0, as in `log.lammps.0`.
  if (!now || Number(generation) === 0) return [];
  const isByAge = (order: string[]): boolean => {
    // A writer may go on in a renamed log after the new one has been made.
    const times = [...order.map((path) => statsOf(path)?.mtimeMs ?? NaN), now.size === 0 ? Infinity : now.mtimeMs];
    return times.every((time, index) => time >= (times[index - 1] ?? time));
  };
  // Where the times are equal, logrotate's habits decide: dates rise, and numbers fall.
  const likeliest = generation.length >= DATE_LENGTH ? parts : parts.toReversed();
  return [likeliest, likeliest.toReversed()].find(isByAge) ?? [];
}

function statsOf(path: string): Stats | undefined {
  return attempt(() => statSync(onDisk(path)));
}
