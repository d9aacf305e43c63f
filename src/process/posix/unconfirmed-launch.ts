import { readShownFile } from './proc-files.ts';
import type { ProcessTable } from './table.ts';

const SEARCH_MS = 500;
const NEWEST = 16;

/**
 * pipewatch can be killed after it has started the command in a session of its own, and before it has told the guard.
 * This finds that group by the marker. A process that keeps changing its pid is gone before a whole listing is read,
 * so then the newest pids are asked, again and again.
 */
export function groupOfUnconfirmedLaunch(table: ProcessTable, marker: string): number | undefined {
  const originOf = table.origins(marker);
  let pids = table.all().map(({ pid }) => pid);
  for (const deadline = performance.now() + SEARCH_MS; pids.length > 0; pids = newestPids()) {
    for (const pid of pids) {
      const group = originOf(pid) && table.read(pid)?.group;
      if (group) return group;
    }
    if (performance.now() > deadline) break;
  }
  return undefined;
}

/** Linux gives the newest pid at the end of /proc/loadavg. Other systems give none. */
function newestPids(): number[] {
  const last = Number(readShownFile('loadavg')?.trim().split(' ').at(-1));
  return Array.from({ length: NEWEST }, (_, index) => last - index).filter((pid) => pid > 1);
}
