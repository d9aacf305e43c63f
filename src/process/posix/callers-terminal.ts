import { spawnSync } from 'node:child_process';
import { constants, existsSync, openSync, realpathSync } from 'node:fs';
import { isatty } from 'node:tty';
import { attempt } from '../../failure.ts';
import type { Program } from '../tree.ts';
import { readProcFile } from './proc-files.ts';
import type { ProcessTable } from './table.ts';

/** The terminal that pipewatch was started from, if any. */
export class CallersTerminal {
  readonly exists: boolean;
  /** A guess, since Node forgets at start that HUP was ignored. nohup leaves no standard stream on a terminal. */
  readonly mayBeUnderNohup: boolean;
  private readonly fd = attempt(() => openSync('/dev/tty', constants.O_RDONLY | constants.O_NOCTTY));
  private readonly table: ProcessTable;

  constructor(table: ProcessTable) {
    this.table = table;
    this.exists = this.fd !== undefined;
    this.mayBeUnderNohup = ![0, 1, 2].some((fd) => isatty(fd)) && (this.exists || !startedDirectlyByShell());
  }

  /** Returns a function that puts the terminal's modes back, since a killed password prompt leaves echo off. */
  saveModes(): () => void {
    const modes = this.stty('-g');
    return () => {
      if (modes) this.stty(modes);
    };
  }

  /** In the background, the modes are another program's, and setting them would suspend pipewatch. */
  private stty(argument: string): string | undefined {
    if (this.fd === undefined || !this.table.read(process.pid)?.foreground) return undefined;
    return spawnSync('stty', [argument], { stdio: [this.fd, 'pipe', 'ignore'], encoding: 'utf8' }).stdout?.trim();
  }
}

/** Node gives its children the default action for every signal, which would undo nohup. */
export function ignoringHangUp(argv: Program['argv']): Program['argv'] {
  // dash would drop exported functions, such as a cluster's `module`. With -p, bash passes them on and runs nothing.
  const shell: Program['argv'] = existsSync('/bin/bash') ? ['/bin/bash', '--norc', '-p'] : ['/bin/sh'];
  // macOS takes these from the environment of its own shells, so they go as arguments.
  const loader = Object.entries(process.env).flatMap(([name, value]) =>
    /^DYLD_\w+$/.test(name) ? `${name}=${value}` : [],
  );
  const script = `trap "" HUP; ${'export "$1"; shift; '.repeat(loader.length)}exec "$@"`;
  return [...shell, '-c', script, 'sh', ...loader, ...argv];
}

/** bash and zsh put the program they start in `$_`. Only Linux shows that the shell did not itself ignore HUP. */
function startedDirectlyByShell(): boolean {
  const started = process.env._ ?? '';
  const real = (path: string): string | undefined => attempt(() => realpathSync.native(path));
  if (![process.execPath, real(process.argv[1] ?? '')].includes(real(started) ?? '')) return false;
  const inherited = readProcFile(`${process.ppid}/environ`)?.split('\0').includes(`_=${started}`);
  // HUP is the lowest bit of the mask.
  return !inherited && /^SigIgn:\s*\w*[02468ace]$/m.test(readProcFile(`${process.ppid}/status`) ?? '');
}
