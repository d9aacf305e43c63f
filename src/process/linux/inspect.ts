import { readlinkSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { attempt } from '../../failure.ts';
import { scriptAt } from '../../paths.ts';
import { readProcEntry } from '../posix/proc.ts';
import { ownPid, procPath, readProcFile, readShownFile, shownPid } from '../posix/proc-files.ts';
import type { Inspected } from '../receivers/inspected.ts';
import { signalNumber } from '../signal-names.ts';
import type { Member, Signal } from '../tree.ts';
import { pipeAt } from './descriptors.ts';

const SHELL = /^(?:(?:ba|da|a|k|mk|z)?sh|busybox)$/;
/** The signals that a runtime catches before any program has asked it to. */
const RUNTIMES: [programs: RegExp, signals: Signal[]][] = [
  [/^(?:python|pypy|julia)[\d.]*$/, ['SIGINT']],
  [/^node(?:js)?$/, ['SIGINT', 'SIGTERM', 'SIGUSR1']],
  [/^java$/, ['SIGHUP', 'SIGINT', 'SIGTERM', 'SIGUSR2']],
  [/^ruby[\d.]*$/, ['SIGHUP', 'SIGINT', 'SIGTERM', 'SIGUSR1', 'SIGUSR2']],
];
/** The kernel's functions in which a process waits for a child to end, or to write. */
const WAITING = /do_wait|sigsuspend|pipe_read|pipe_wait/;

/** Undefined if the process has gone, or the system hides it. */
export function inspect(member: Member): Inspected | undefined {
  const { pid, name } = member;
  const [entry, status] = [readProcEntry(pid), readProcFile(`${pid}/status`)];
  if (!entry || !status) return undefined;
  const inMask = (field: string, signal: Signal): boolean => {
    const mask = BigInt(`0x${new RegExp(`^${field}:\\s*(\\w+)`, 'm').exec(status)?.[1] ?? 0}`);
    return ((mask >> BigInt(signalNumber(signal) - 1)) & 1n) === 1n;
  };
  const program = basename(attempt(() => readlinkSync(`${procPath(pid)}/exe`)) ?? name);
  const args = Buffer.from(readProcFile(`${pid}/cmdline`) ?? '', 'latin1')
    .toString()
    .split('\0');

  const catches = (signal: Signal): boolean => {
    // A signal that is blocked is waited for, unless all are, as they are for a moment around a fork.
    if (!SHELL.test(program))
      return inMask('SigCgt', signal) || (inMask('SigBlk', signal) && !inMask('SigBlk', 'SIGSEGV'));
    // A shell catches INT for itself, and bash catches every fatal signal once it has a trap on EXIT.
    const mayBeItsOwn = signal === 'SIGINT' || inMask('SigCgt', 'SIGSYS');
    return inMask('SigCgt', signal) && (!mayBeItsOwn || setsTrap(pid, args, signal));
  };
  return {
    ...member,
    parent: entry.parent,
    program,
    commandLine: args.join(' '),
    cpuSeconds: entry.cpuSeconds ?? 0,
    input: pipeAt(pid, 0),
    output: pipeAt(pid, 1),
    errorOutput: pipeAt(pid, 2),
    ranks: ranksOf(readProcFile(`${pid}/environ`) ?? ''),
    bytesWritten: Number(/^wchar: (\d+)/m.exec(readProcFile(`${pid}/io`) ?? '')?.[1] ?? 0),
    catches,
    catchesByDefault: (signal) => RUNTIMES.some(([names, signals]) => names.test(program) && signals.includes(signal)),
    mentions: (signal) => sourcesOf(pid, args).some((text) => text.includes(signal)),
    awaited: () => awaitedBy(pid),
    isBlockedInWrite: () => (readProcFile(`${pid}/wchan`) ?? '').includes('pipe_write'),
    hasHandled: (signal) => !inMask('SigIgn', signal) && (!inMask('ShdPnd', signal) || catches(signal)),
  };
}

/** The texts that may be the script of an interpreter: its arguments, and the file that the first of them names. */
function sourcesOf(pid: number, args: string[]): string[] {
  const folder = procPath(pid);
  const named = args.slice(1).find((argument) => !argument.startsWith('-')) ?? '';
  // bash holds its script open as descriptor 255 and dash as 10, which still leads there after a `cd`.
  return [...args, ...[`${folder}/fd/255`, `${folder}/fd/10`, resolve(`${folder}/cwd`, named)].map(scriptAt)];
}

function awaitedBy(pid: number): number[] {
  const children = (): string => readShownFile(`${shownPid(pid)}/task/${shownPid(pid)}/children`) ?? '';
  // The children are read twice, so that none that it has just started or lost is missed.
  const [before, place, after] = [children(), readProcFile(`${pid}/wchan`) ?? '', children()];
  const isWaiting = before === after && WAITING.test(place);
  return (isWaiting ? (before.match(/\d+/g) ?? []) : []).map((shown) => ownPid(Number(shown)) ?? 0);
}

/** Whether a shell's script, given as text or as a file, has a trap for the signal. */
function setsTrap(pid: number, args: string[], signal: Signal): boolean {
  const action = `(?:'[^']*'|"[^"]*"|[^\\s'"])+`;
  const trap = new RegExp(
    `\\btrap +${action}(?: +\\w+)*? +(?:(?:SIG)?${signal.slice(3)}|${signalNumber(signal)})\\b`,
    'i',
  );
  return sourcesOf(pid, args).some((text) => trap.test(text));
}

/** Open MPI and MPICH each tell a rank how many there are, and how many of them are on its host. */
function ranksOf(environment: string): Inspected['ranks'] {
  const count = (names: string): string | undefined => new RegExp(`(?:^|\0)(?:${names})=(\\d+)`).exec(environment)?.[1];
  const [all, here] = [count('OMPI_COMM_WORLD_SIZE|PMI_SIZE'), count('OMPI_COMM_WORLD_LOCAL_SIZE|MPI_LOCALNRANKS')];
  return all && here ? (all === here ? 'here' : 'spread') : undefined;
}
