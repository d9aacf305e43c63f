import { Failure } from '../failure.ts';
import type { CommandLine } from './command-line.ts';
import { correctedLine } from './misplaced.ts';

const STOP_CONDITIONS = ['until', 'fail-on', 'timeout', 'idle-timeout'];

/** An option, and those of which it needs one. */
const NEEDS: [string, string[]][] = [
  ['count', ['until']],
  ['require-match', ['until']],
  ['then', ['until']],
  ['when', ['until', 'fail-on']],
  ['ignore', ['until', 'fail-on']],
  ['delay', ['until', 'fail-on']],
  ['file', ['until', 'fail-on', 'idle-timeout']],
  ['stop-wait', ['stop-command']],
  ['leave-running', ['log']],
];

const CONFLICTS: [string, string, why: string][] = [
  ['pty', 'no-pty', 'they are opposites'],
  ['keep-output', 'no-echo', 'one shows more output and the other none'],
  ['then', 'leave-running', 'one stops the command after its script and the other never does'],
  ['then', 'preserve-status', "one exits with the script's status and the other with the command's"],
  ['leave-running', 'pty', 'the terminal would close when pipewatch exits'],
  ['leave-running', 'preserve-status', 'a command that is left running has no status'],
  ['leave-running', 'linger', 'what the command leaves behind is not waited for'],
];

/** Refuses a command line whose parts make no sense together. */
export function checkCombinations(line: CommandLine): void {
  if (!STOP_CONDITIONS.some((name) => line.has(name))) throw noStopCondition(line);
  const [word] = line.command;
  if (line.has('shell') && word !== undefined) {
    throw new Failure(`-c and a command (${word}) were both given; put the whole script in quotes after -c`);
  }
  if (!line.has('shell') && !word)
    throw new Failure('no command to run; put it after the options, or give a script with -c');

  for (const [name, needed] of NEEDS) {
    if (line.has(name) && !needed.some((other) => line.has(other))) {
      throw new Failure(`--${name} needs ${needed.map((other) => `--${other}`).join(' or ')}`);
    }
  }
  for (const [one, other, why] of CONFLICTS) {
    if (line.has(one) && line.has(other)) throw new Failure(`--${one} and --${other} cannot be used together: ${why}`);
  }

  const stream = line.all('stream').at(-1);
  const reader = ['until', 'fail-on', 'idle-timeout'].find((name) => line.has(name));
  if (stream === 'none' && reader && !line.has('file')) {
    throw new Failure(`--stream none leaves --${reader} nothing to watch; add --file`);
  }
  if ((stream === 'stdout' || stream === 'stderr') && line.has('leave-running')) {
    throw new Failure(`--leave-running and --stream ${stream} cannot be used together: both streams go to the one log`);
  }
}

function noStopCondition(line: CommandLine): Failure {
  const longFlags = STOP_CONDITIONS.map((name) => `--${name}`);
  const corrected = correctedLine(line, longFlags);
  if (corrected) return new Failure(`options go before the command; run: ${corrected}`);
  const possibly = correctedLine(line, ['-u', '-t']);
  const advice = possibly ? `. Options go before the command, so you may mean: ${possibly}` : ' (see pipewatch --help)';
  return new Failure(`nothing says when to stop; give --until, --fail-on, --timeout or --idle-timeout${advice}`);
}
