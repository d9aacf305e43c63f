import { isStream } from '../paths.ts';
import { awaitsSuccess, type Plan } from '../plan.ts';
import type { StopResult } from '../process/stop.ts';
import { describeExit, type Member } from '../process/tree.ts';
import { END, type Verdict } from '../reasons.ts';
import type { Ending, Left } from '../run/ending.ts';
import type { LeftStopped } from '../run/stop-left.ts';
import { counted, formatDuration, listed, quoteForShell, quoteLine, shortened } from '../text.ts';
import { describeEvidence, describeLastValues, describeProgress, describeSteadyValues } from './evidence.ts';
import { isWarned, statusWithoutStrict } from './exit-status.ts';

const MAX_NAMES = 5;

/** Why the run ended and when, what was stopped, and how the command ended. Undefined where there is nothing to add. */
export function statusLine(ending: Ending, plan: Plan): string | undefined {
  const { reason, command, thenExit, left, match } = ending;
  if (!ending.hasStarted || reason.kind === 'output-closed') return undefined;
  const isByCondition = 'by' in reason && reason.by !== 'pattern';
  const clauses = [
    why(ending, plan),
    !match && describeProgress(ending.progress),
    !isByCondition && describeLastValues(ending.values ?? []),
    describeSteadyValues(ending.steadyValues ?? []),
    ...((statusWithoutStrict(ending, plan) === 0 && ending.caveats) || []),
    thenExit && `--then ${describeExit(thenExit)}`,
    left && command ? leftBehind(command, left, plan) : whatWasStopped(ending),
    command?.exit && reason.kind !== 'exited' && `command ${describeExit(command.exit)}`,
    isWarned(ending, plan) && strictClause(ending.notices.warnings),
  ];
  return clauses.filter(Boolean).join('; ');
}

export function strictClause(codes: string[]): string {
  return `--strict fails the run for ${codes.join(', ')}`;
}

/** pipewatch's own errors, which are printed even under --quiet. */
export function errorLines({ reasons, survivors }: StopResult & Partial<Ending>): string[] {
  const lines = reasons?.failures.map(({ message }) => message) ?? [];
  if (survivors.length === 0) return lines;
  const named = survivors.map(({ name, pid }) => `${name} (pid ${pid})`).join(', ');
  return [...lines, `could not stop ${named}; it may belong to another user, or be stuck in the kernel`];
}

/** The status line of `--stop`. */
export function stopLine({ stopped, survivors, caveats = [], cleanStop }: LeftStopped): string {
  if (survivors.length > 0) return countStopped(stopped);
  const withoutSignal = cleanStop ? 'stopped cleanly' : 'nothing of that run is still running';
  const done = stopped.length > 0 ? `${countStopped(stopped)} (${namesOf(stopped)})` : withoutSignal;
  return [done, ...caveats].join('; ');
}

function why(ending: Ending, plan: Plan): string {
  const { reason, decidedAfterMs, match } = ending;
  const after = `after ${formatDuration(decidedAfterMs)}`;
  const awaited = awaitsSuccess(plan) && !match ? ' without a match' : '';
  const isDuringThen = match !== undefined && plan.thenScript !== undefined;
  const during = isDuringThen ? ' before --then finished' : awaited;
  switch (reason.kind) {
    case 'matched':
      return `matched ${ruleOf(reason)}${placeOf(reason)} ${after}${describeEvidence(reason, ': ')}`;
    case 'failed': {
      if (reason.by === 'expectation')
        return `failed: --expect ${ruleOf(reason)} did not hold ${after}${describeEvidence(reason, ': ')}`;
      if (reason.by === 'condition')
        return `failed: ${ruleOf(reason)} held${placeOf(reason)} ${after}${describeEvidence(reason, ': ')}`;
      return `failed: ${ruleOf(reason)} matched${placeOf(reason)} ${after}: ${quoteLine(reason.match.line)}${describeEvidence(reason, ', with ')}`;
    }
    case 'timeout':
      return `timed out ${after}${during}`;
    case 'idle-timeout': {
      const advice = isDuringThen ? '; to limit only the wait for the match, use --match-timeout' : '';
      return `timed out ${after}${during}: no output for ${formatDuration(plan.idleTimeoutMs)}${advice}`;
    }
    case 'exited':
      return `${whatEnded(ending, plan)} ${after}${awaited}`;
    case 'interrupted':
      return `interrupted by ${reason.signal} ${after}`;
    case 'output-closed':
    case 'error':
      return `gave up ${after}`;
  }
}

function ruleOf({ by, match }: Verdict): string {
  return by === 'pattern' ? `/${shortened(match.pattern)}/` : `'${shortened(match.pattern)}'`;
}

function placeOf({ by, match }: Verdict): string {
  return by === 'condition' && match.source === 'clock' && match.line === '' ? '' : ` on ${match.source}`;
}

function whatEnded({ command }: Ending, { target }: Plan): string {
  if (command) return `command ${command.exit ? describeExit(command.exit) : 'ended'}`;
  return target.kind === 'pid' ? `process ${target.pid} ended` : 'the input ended';
}

function whatWasStopped({ reason, command, stopped, cleanStop, notices }: Ending): string | undefined {
  if (stopped.length === 0 && cleanStop) {
    const mayHaveFailed = notices.warnings.some((code) => code === 'failed-while-saving' || code === 'late-failure');
    return mayHaveFailed ? 'asked to save' : 'stopped cleanly';
  }
  const hasExited = reason.kind === 'exited' || (reason.kind === 'failed' && reason.from === END);
  if (stopped.length === 0 && (!command || hasExited)) return undefined;
  return hasExited ? `${countStopped(stopped)} that it left behind (${namesOf(stopped)})` : countStopped(stopped);
}

function countStopped({ length }: Member[]): string {
  return `stopped ${counted(length, 'process', 'processes')}`;
}

function leftBehind({ pid, exit }: NonNullable<Ending['command']>, { isAlive, tree }: Left, { outputs }: Plan): string {
  const { log, report } = outputs;
  if (!isAlive) return `nothing is still running; the output is in ${log}`;
  const left = `${exit ? `left running whatever pid ${pid} started` : `left running as pid ${pid}`}, with output in ${log}`;
  if (!tree) return `${left}; to stop it, run: taskkill /T /F /PID ${pid}`;
  if (report !== undefined && !isStream(report))
    return `${left}; to stop it, run: pipewatch --stop ${quoteForShell(report)}`;
  return `${left}; to stop its group, run: kill -TERM -${pid} (with --report, pipewatch --stop stops the whole tree)`;
}

function namesOf(members: Member[]): string {
  return listed([...new Set(members.map(({ name }) => name))], MAX_NAMES);
}
