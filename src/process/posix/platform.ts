import { isUtf8 } from 'node:buffer';
import { isatty } from 'node:tty';
import { attempt } from '../../failure.ts';
import type { Koffi } from '../koffi.ts';
import type { Channel, Platform } from '../platform.ts';
import { CallersTerminal } from './callers-terminal.ts';
import { type ReaderTest, SharedKeyboard } from './keyboard.ts';
import { type BackEnd, openPosixTree } from './posix-tree.ts';
import { readProcFile } from './proc-files.ts';
import { openPty } from './pty.ts';
import { dieOf, posixSignals } from './signals.ts';

/** How pseudo-terminals differ between systems. */
export interface PtyTraits {
  readerTest(koffi: Koffi): ReaderTest;
  losesUnread: boolean;
}

/** What the Linux and portable back ends share. */
export function posix(backEnd: BackEnd, koffi: Koffi | undefined, traits: PtyTraits): Platform {
  const terminal = new CallersTerminal(backEnd.table);
  const signals = posixSignals(terminal.mayBeUnderNohup);
  return {
    lookup: { folders: [], extensions: [] },
    signals,
    dieOf: (signal) => dieOf(signal, koffi),
    hasTerminal: terminal.exists,
    table: backEnd.table,
    shell: (script) => ({ argv: ['/bin/sh', '-c', script] }),
    openTree: (options) => openPosixTree(backEnd, terminal, signals, options),
    saveTerminal: () => terminal.saveModes(),
    argumentsAreIntact: () => isUtf8(Buffer.from(readProcFile('self/cmdline') ?? '', 'latin1')),
    openPipe: () => undefined,
    openTerminal: koffi && ((likeFd) => openTerminal(koffi, traits, likeFd)),
  };
}

function openTerminal(koffi: Koffi, { readerTest, losesUnread }: PtyTraits, likeFd: number): Channel {
  const pty = openPty(koffi, likeFd);
  const keyboard = isatty(likeFd) ? attempt(() => new SharedKeyboard(koffi, pty, readerTest(koffi))) : undefined;
  return { ...pty, keyboard, losesUnread };
}
