import { spawn } from 'node:child_process';
import type { Koffi } from '../koffi.ts';
import type { Platform } from '../platform.ts';
import { blockedReaderTest } from '../posix/keyboard.ts';
import { posix } from '../posix/platform.ts';
import type { BackEnd } from '../posix/posix-tree.ts';
import { procTable } from '../posix/proc.ts';
import { requireUsableProc } from '../posix/proc-files.ts';
import { callersDescriptors, namedPipe, reopenNonBlocking } from './descriptors.ts';
import { inspect } from './inspect.ts';
import { linuxCalls } from './linux-calls.ts';
import { apartFromKeyboard, reapingItself } from './own-child.ts';
import { trackAsSubreaper } from './subreaper.ts';

/**
 * Without koffi it tracks the tree as the portable back end does, but through /proc.
 * It launches with Node's own spawn: with real pipes execa has nothing to add, and takes half of Node's start to load.
 */
export function linux(koffi: Koffi | undefined): Platform {
  const extraStdio = callersDescriptors();
  const calls = koffi && linuxCalls(koffi);
  const backEnd: BackEnd = {
    table: procTable,
    requireTable: requireUsableProc,
    trackExactly: (launches, inOwnGroup) => calls && trackAsSubreaper(calls, launches, inOwnGroup),
    spawn: calls ? reapingItself(spawn, calls) : spawn,
    spawnApart: koffi && calls && apartFromKeyboard(koffi, calls),
    extraStdio,
  };
  return {
    ...posix(backEnd, koffi, { readerTest: blockedReaderTest, losesUnread: false }),
    inspect,
    showsDescriptors: true,
    openPipe: calls?.pipe ?? namedPipe,
    widenPipe: calls?.widenPipe,
    reopenNonBlocking,
  };
}
