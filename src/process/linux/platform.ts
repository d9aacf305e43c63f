import { spawn } from 'node:child_process';
import { Failure } from '../../failure.ts';
import type { Koffi } from '../koffi.ts';
import type { Platform } from '../platform.ts';
import { blockedReaderTest } from '../posix/keyboard.ts';
import { tracedCensus } from '../posix/launches.ts';
import { exclusiveGroup } from '../posix/own-group.ts';
import { posix } from '../posix/platform.ts';
import { procTable } from '../posix/proc.ts';
import { procHidesProcesses, procIsUsable } from '../posix/proc-files.ts';
import type { WindowRequests } from '../posix/pty.ts';
import type { Census, Trace } from '../posix/table.ts';
import { kernelListsChildren } from './children.ts';
import { callersDescriptors, namedPipe, reopenNonBlocking } from './descriptors.ts';
import { linuxCalls } from './linux-calls.ts';
import { reapingItself } from './own-child.ts';
import { subreaperCensus } from './subreaper.ts';

/**
 * Without koffi it traces the tree as the portable back end does, but through /proc.
 * It launches with Node's own spawn: with real pipes execa has nothing to add, and takes half of Node's start to load.
 */
export function linux(koffi: Koffi | undefined, requests: WindowRequests): Platform {
  const extraStdio = callersDescriptors();
  const calls = koffi && linuxCalls(koffi);
  const census = (trace: Trace, inOwnGroup: boolean): Census => {
    if (!procIsUsable()) {
      throw new Failure(
        'cannot follow processes: /proc is that of another pid namespace; under unshare, add --mount-proc',
      );
    }
    if ((kernelListsChildren() || !procHidesProcesses()) && calls?.becomeSubreaper())
      return subreaperCensus(calls, trace, inOwnGroup);
    if (inOwnGroup) trace.exclusiveGroup = exclusiveGroup(procTable);
    return tracedCensus(procTable, trace);
  };
  return {
    ...posix({ table: procTable, census, spawn: calls ? reapingItself(spawn, calls) : spawn, extraStdio }, koffi, {
      requests,
      readerTest: blockedReaderTest,
      losesUnread: false,
    }),
    showsDescriptors: true,
    openPipe: calls?.pipe ?? namedPipe,
    widenPipe: calls?.widenPipe,
    reopenNonBlocking,
  };
}
