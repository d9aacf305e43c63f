import { Failure } from '../failure.ts';
import { statsAt } from '../paths.ts';
import type { Target } from '../plan.ts';
import type { Platform } from '../process/platform.ts';
import type { CommandLine } from './command-line.ts';
import { parseNonEmpty, parsePid, parseStopSignal } from './option-values.ts';

/** Options that mean something only for a command that pipewatch starts. */
export const FOR_A_COMMAND = ['pty', 'no-pty', 'stream', 'leave-running', 'linger', 'preserve-status'];
export const FOR_A_STREAM = ['log', 'keep-output'];

const FORMS =
  'no command to run, and nothing to read; use pipewatch [options] -- <command>, pipewatch [options] < old.log, ' +
  '<command> | pipewatch [options], pipewatch --file <path> [options], or pipewatch --pid <pid> [options]';

/** What is to be watched over. */
export function readTarget(line: CommandLine, platform: Platform): Target {
  const script = line.last('shell', parseNonEmpty);
  const pid = line.last('pid', parsePid);
  const [file, ...args] = line.command;
  if (script !== undefined && file !== undefined) {
    throw new Failure(`-c and a command (${file}) were both given; put the whole script in quotes after -c`);
  }
  if (pid !== undefined && (script !== undefined || file !== undefined)) {
    throw new Failure('--pid and a command cannot be used together: one is running already and the other is started');
  }
  if (script !== undefined) return { kind: 'command', program: platform.shell(script), script };
  if (file) return { kind: 'command', program: { argv: [file, ...args] } };
  if (file === '' || line.args.at(-1) === '--') {
    throw new Failure('no command to run; put it after the options, or give a script with -c');
  }

  const target: Target = pid === undefined ? { kind: line.has('file') ? 'files' : 'stdin' } : { kind: 'pid', pid };
  const stdin = statsAt(0);
  if (target.kind === 'stdin' && (stdin?.isCharacterDevice() || stdin?.isDirectory())) throw new Failure(FORMS);
  const misfit = [...FOR_A_COMMAND, ...(target.kind === 'stdin' ? [] : FOR_A_STREAM)].find((name) => line.has(name));
  if (misfit)
    throw new Failure(`--${misfit} needs a command to run; put one after the options, or leave --${misfit} out`);
  const isOldLog = target.kind === 'stdin' && stdin?.isFile();
  if (line.last('stop-signal', parseStopSignal) && (isOldLog || target.kind === 'files')) {
    throw new Failure('--stop-signal needs a process to send it to; give a command or --pid');
  }
  if (line.has('stop-file') && isOldLog)
    throw new Failure('--stop-file has no job to stop in an old log; leave it out');
  return target;
}
