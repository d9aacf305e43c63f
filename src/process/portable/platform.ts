import type { Koffi } from '../koffi.ts';
import type { Platform } from '../platform.ts';
import { pagerNameTest } from '../posix/keyboard.ts';
import { tracedCensus } from '../posix/launches.ts';
import { exclusiveGroup } from '../posix/own-group.ts';
import { posix } from '../posix/platform.ts';
import type { WindowRequests } from '../posix/pty.ts';
import type { Census, Trace } from '../posix/table.ts';
import { psTable, requireWorkingPs } from './ps.ts';

/** For macOS and BSD: execa's pipes, and `ps` for the tree. */
export async function portable(koffi: Koffi | undefined, requests: WindowRequests): Promise<Platform> {
  const { execaSpawn } = await import('../execa-spawn.ts');
  const census = (trace: Trace, inOwnGroup: boolean): Census => {
    // Without a working ps nothing could be stopped, so find that out before anything starts.
    requireWorkingPs();
    if (inOwnGroup) trace.exclusiveGroup = exclusiveGroup(psTable);
    return tracedCensus(psTable, trace);
  };
  return posix({ table: psTable, census, spawn: execaSpawn, extraStdio: [] }, koffi, {
    requests,
    readerTest: pagerNameTest,
    losesUnread: true,
  });
}
