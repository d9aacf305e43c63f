import type { Koffi } from '../koffi.ts';
import type { Platform } from '../platform.ts';
import { createJob } from './job.ts';
import { WindowsTree } from './windows-tree.ts';

export function windows(koffi: Koffi | undefined): Platform {
  const lookup = { folders: ['.'], extensions: (process.env.PATHEXT ?? '.COM;.EXE;.BAT;.CMD').split(';') };
  return {
    lookup,
    signals: { interrupting: ['SIGINT', 'SIGBREAK', 'SIGHUP'], forwarded: [], ignored: [] },
    openFilesBlockWriters: true,
    runsOneLine: true,
    // With /s, cmd.exe takes off the outer quotes and reads the rest as it was typed.
    shell: (script) => ({ argv: [process.env.ComSpec ?? 'cmd.exe', '/d', '/s', '/c', `"${script}"`], verbatim: true }),
    openTree: (options) => new WindowsTree(koffi && createJob(koffi), options, lookup),
    saveTerminal: () => () => {},
    openPipe: () => undefined,
  };
}
