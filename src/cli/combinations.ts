import { Failure } from '../failure.ts';
import { placed } from './arguments.ts';
import type { CommandLine } from './command-line.ts';
import { OPTIONS, STOP_CONDITIONS, STOP_FLAGS, WAYS_TO_ASK } from './definitions.ts';
import { correctedLine } from './misplaced.ts';
import { asCountedFailure } from './rule-hints.ts';

const SUCCESSES = ['until', 'stop-if'];
const CONDITIONS = ['stop-if', 'fail-if'];
const RULES = ['until', 'fail-on', ...CONDITIONS];
/** These have a job to do even if nothing stops the run. */
const ONLOOKERS = ['list', 'show', 'values', 'plot', 'expect'];
export const READERS = [...RULES, 'idle-timeout', 'track', ...ONLOOKERS];

/** An option, and those of which it needs one. */
const NEEDS: [string, string[]][] = [
  ...['count', 'require-match', 'then', 'after', 'all', 'match-timeout'].map((name): [string, string[]] => [
    name,
    SUCCESSES,
  ]),
  ['when', ['until', 'fail-on']],
  ['step', [...CONDITIONS, 'per-step']],
  ['per-step', ['step']],
  ['ignore', [...RULES, 'track', ...ONLOOKERS]],
  ['reset', [...CONDITIONS, 'expect']],
  ['delay', RULES],
  ['file', READERS],
  ['from', ['file']],
  ['stop-wait', WAYS_TO_ASK.toReversed()],
  ['stop-text', ['stop-file']],
  ['save-on', WAYS_TO_ASK],
  ['leave-running', ['log']],
];

const CONFLICTS: [string, string, why: string][] = [
  ['pty', 'no-pty', 'they are opposites'],
  ['keep-output', 'no-echo', 'one shows more output and the other none'],
  ['keep-output', 'list', 'one shows more output and the other none'],
  ['then', 'leave-running', 'one stops the command after its script and the other never does'],
  ['leave-running', 'pty', 'the terminal would close when pipewatch exits'],
  ['leave-running', 'preserve-status', 'a command that is left running has no status'],
  ['leave-running', 'linger', 'what the command leaves behind is not waited for'],
];

const HOW_TO_STOP = ['signal', 'kill-after', ...WAYS_TO_ASK, 'stop-text', 'stop-wait'];
export const BESIDE_STOP = ['stop', ...HOW_TO_STOP, 'profile', 'strict', 'allow', 'quiet'];

/** Refuses a command line whose parts make no sense together. */
export function checkCombinations(line: CommandLine): void {
  if (![...STOP_CONDITIONS, ...ONLOOKERS].some((name) => line.has(name))) throw noStopCondition(line);
  checkNeeds(line);
  for (const [one, other, why] of CONFLICTS) {
    if (line.has(one) && line.has(other))
      refuse(line, other, `--${one} and --${other} cannot be used together: ${why}`);
  }

  const stream = line.all('stream').at(-1);
  const reader = line.has('file') ? undefined : READERS.find((name) => line.has(name));
  if (stream === 'none' && reader) throw new Failure(`--stream none leaves --${reader} nothing to watch; add --file`);
  if (line.has('pid') && reader)
    throw new Failure(`--pid leaves --${reader} nothing to watch; add --file with that process's log`);
  if ((stream === 'stdout' || stream === 'stderr') && line.has('leave-running')) {
    throw new Failure(`--leave-running and --stream ${stream} cannot be used together: both streams go to the one log`);
  }
}

function checkNeeds(line: CommandLine): void {
  for (const [name, needed] of NEEDS) {
    if (!line.has(name) || !isInNeed(name, line)) continue;
    refuse(line, name, `--${name} needs ${needed.map((other) => `--${other}`).join(' or ')}${adviceFor(name, line)}`);
  }
}

/** Whether the command line has none of the options that this one needs. */
export function isInNeed(name: string, line: CommandLine): boolean {
  return NEEDS.some(([needy, needed]) => needy === name && !needed.some((other) => line.has(other)));
}

export function areInConflict(...pair: [string, string]): boolean {
  return CONFLICTS.some(([one, other]) => pair.includes(one) && pair.includes(other));
}

function refuse(line: CommandLine, name: string, why: string): void {
  placed(line.given.findLast((option) => option.name === name) ?? {}, () => {
    throw new Failure(why);
  });
}

export function checkStopCombinations(line: CommandLine): void {
  const misfit = OPTIONS.find(({ long }) => line.has(long) && !BESIDE_STOP.includes(long));
  const isCondition = /[<>]/.test(line.all('stop').join());
  if (!misfit && line.command.length === 0 && !isCondition) {
    checkNeeds(line);
    return;
  }
  const extra = misfit ? `--${misfit.long}` : isCondition ? 'a condition' : 'a command';
  throw new Failure(
    `--stop takes reports, the options of a clean stop, --strict, --allow, and otherwise only -s, -k and -q, not ${extra}; ` +
      'to stop a run at a line or a condition, use --until or --stop-if',
  );
}

function adviceFor(name: string, line: CommandLine): string {
  const [failure] = line.all('fail-on');
  if (name === 'count' && failure && !line.has('fixed-strings')) {
    return `; to count failures, write ${asCountedFailure(failure, line.all('count').at(-1) ?? '')} instead`;
  }
  return name === 'when' ? '; to test a value by its name, write --stop-if or --fail-if instead' : '';
}

function noStopCondition(line: CommandLine): Failure {
  const corrected = correctedLine(line, STOP_FLAGS);
  if (corrected) return new Failure(`options go before the command; run: ${corrected}`);
  const possibly = correctedLine(line, ['-u', '-t']);
  const advice = possibly ? `. Options go before the command, so you may mean: ${possibly}` : ' (see pipewatch -h)';
  return new Failure(
    `nothing says when to stop; give ${STOP_FLAGS.slice(0, -1).join(', ')} or ${STOP_FLAGS.at(-1)}${advice}`,
  );
}
