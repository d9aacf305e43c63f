import { isUtf8 } from 'node:buffer';
import { isatty } from 'node:tty';
import { attempt } from '../../failure.ts';
import type { Koffi } from '../koffi.ts';
import type { Channel, Platform } from '../platform.ts';
import { Session } from './callers-terminal.ts';
import { type ReaderTest, SharedKeyboard } from './keyboard.ts';
import { type PosixParts, PosixTree } from './posix-tree.ts';
import { readProcFile } from './proc.ts';
import { openPty, type WindowRequests } from './pty.ts';
import { dieOf, posixSignals } from './signals.ts';

/** How pseudo-terminals differ between systems. */
export interface TerminalTraits {
  requests: WindowRequests;
  readerTest(koffi: Koffi): ReaderTest;
  losesUnread: boolean;
}

/** What the Linux and portable back ends share. */
export function posix(
  parts: Omit<PosixParts, 'session' | 'signals'>,
  koffi: Koffi | undefined,
  terminals: TerminalTraits,
): Platform {
  const session = new Session(parts.table);
  const signals = posixSignals(session.mayBeUnderNohup);
  return {
    lookup: { folders: [], extensions: [] },
    signals,
    dieOf: (signal) => dieOf(signal, koffi),
    hasTerminal: session.hasTerminal,
    table: parts.table,
    shell: (script) => ({ argv: ['/bin/sh', '-c', script] }),
    openTree: (options) => new PosixTree({ ...parts, session, signals }, options),
    saveTerminal: () => session.saveModes(),
    argumentsAreIntact: () => isUtf8(Buffer.from(readProcFile('self/cmdline') ?? '', 'latin1')),
    openPipe: () => undefined,
    openTerminal: koffi && ((likeFd) => openTerminal(koffi, terminals, likeFd)),
  };
}

function openTerminal(koffi: Koffi, { requests, readerTest, losesUnread }: TerminalTraits, likeFd: number): Channel {
  const pty = openPty(koffi, requests, likeFd);
  const keyboard = isatty(likeFd) ? attempt(() => new SharedKeyboard(koffi, pty, readerTest(koffi))) : undefined;
  return { ...pty, keyboard, losesUnread };
}
