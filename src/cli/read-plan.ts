import { isatty } from 'node:tty';
import { parseDuration } from '../duration.ts';
import { Failure } from '../failure.ts';
import { encodingNamed } from '../match/lines/encoding.ts';
import type { Notices } from '../messages/catalogue.ts';
import {
  awaitsSuccess,
  OUTPUT_NAMES,
  type Plan,
  STREAMS,
  type StopOrder,
  type Stopping,
  type StreamName,
} from '../plan.ts';
import type { Platform } from '../process/platform.ts';
import { checkCombinations, checkStopCombinations } from './combinations.ts';
import type { CommandLine } from './command-line.ts';
import { STOP_CONDITIONS } from './definitions.ts';
import { hintAtPlacement, refuseExpandedGlob } from './misplaced.ts';
import {
  parseCode,
  parseFrom,
  parseLimit,
  parseLineCount,
  parseNonEmpty,
  parseOccasions,
  parseSignal,
  parseStopSignal,
  parseStreams,
  requireOneLine,
} from './option-values.ts';
import { checkPaths, distinctFiles } from './paths.ts';
import { builtInTracks } from './profiles/load.ts';
import { readRules } from './read-rules.ts';
import { readTarget } from './read-target.ts';

const USUAL_TAIL_LINES = 20;

/** Throws a Failure that names the cause, for anything that is wrong with the options. */
export function readPlan(line: CommandLine, platform: Platform, notices: Notices): Plan {
  beginNotices(line, notices);
  refuseExpandedGlob(line, platform.lookup);
  checkCombinations(line);
  const changed = line.args.find((arg) => arg.includes('\ufffd'));
  if (changed && platform.argumentsAreIntact?.() === false) {
    throw new Failure(`the argument ${changed} is not valid UTF-8, so Node cannot pass it on; put it in a script file`);
  }
  const rules = readRules(line, notices);
  const target = readTarget(line, platform);
  const plan: Plan = {
    ...rules,
    target,
    builtInTracks,

    requireMatch:
      line.has('require-match') ||
      line.has('then') ||
      line.has('match-timeout') ||
      ((line.has('strict') || target.kind !== 'command') && awaitsSuccess(rules)),
    isStrict: line.has('strict'),
    timeoutMs: line.last('timeout', parseLimit) ?? Infinity,
    idleTimeoutMs: line.last('idle-timeout', parseLimit) ?? Infinity,
    matchTimeoutMs: line.last('match-timeout', parseLimit) ?? Infinity,

    watchedStreams: line.value('stream', parseStreams),
    files: distinctFiles(line.each('file', parseNonEmpty)),
    from: line.last('from', parseFrom),
    encoding: line.last('encoding', encodingNamed),
    terminals: chooseTerminals(line, platform),

    ...readStopping(line),
    saveOn: line.last('save-on', parseOccasions),
    delayMs: line.last('delay', parseDuration) ?? 0,
    thenScript: line.last('then', parseNonEmpty),
    leaveRunning: line.has('leave-running'),
    lingerMs: line.value('linger', parseDuration),

    outputs: Object.fromEntries(OUTPUT_NAMES.map((name) => [name, line.last(name, parseNonEmpty)])),
    list: line.has('list'),
    keepOutput: line.has('keep-output'),
    echo: !line.has('no-echo') && !line.has('list'),
    tailLines:
      line.last('tail', parseLineCount) ??
      (line.has('no-echo') || line.has('list') || line.has('quiet') ? 0 : USUAL_TAIL_LINES),
    preserveStatus: line.has('preserve-status'),
  };
  if (platform.runsOneLine) for (const name of ['shell', 'then', 'stop-command']) line.last(name, requireOneLine);
  checkPaths(plan);
  hintAtPlacement(line, notices);
  hintAtPlan(plan, line, notices);
  return plan;
}

/** It comes first, since a doubtful line of a profile may be the cause of an error that follows. */
function beginNotices(line: CommandLine, notices: Notices): void {
  notices.allow(line.each('allow', parseCode));
  for (const { doubt, from } of line.given) {
    if (doubt && from)
      notices.raise({ code: 'shell-in-profile', place: `${from.profile.path}:${from.line}`, ...doubt });
  }
}

function hintAtPlan(plan: Plan, line: CommandLine, notices: Notices): void {
  // The advice for a signal waits until it is seen not to be caught. Nothing shows whether a file is looked for.
  if (plan.stopAdvice && !plan.stopSignal) notices.raise({ code: 'stop-needs', advice: plan.stopAdvice });
  if (/\.(?:png|jpe?g|pdf|eps)$/i.test(plan.outputs.plot ?? '')) notices.raise({ code: 'plot-not-svg' });
  if (plan.list && plan.target.kind === 'files' && !STOP_CONDITIONS.some((name) => line.within().has(name))) {
    notices.raise({ code: 'list-at-end' });
  }
  if (plan.target.kind === 'files' && plan.conditions.some(({ role }) => role === 'expect') && !awaitsSuccess(plan)) {
    notices.raise({ code: 'expect-untested' });
  }
}

export function readStopOrder(line: CommandLine, notices: Notices): StopOrder {
  beginNotices(line, notices);
  checkStopCombinations(line);
  return { ...readStopping(line), isStrict: line.has('strict'), reportPaths: line.each('stop', parseNonEmpty) };
}

function readStopping(line: CommandLine): Stopping {
  return {
    signal: line.value('signal', parseSignal),
    killAfterMs: line.value('kill-after', parseLimit),
    stopScript: line.last('stop-command', parseNonEmpty),
    stopSignal: line.last('stop-signal', parseStopSignal),
    stopFile: line.last('stop-file', parseNonEmpty),
    stopText: line.last('stop-text', parseNonEmpty),
    stopAdvice: line.profileOfWays?.stopAdvice,
    stopWaitMs: line.value('stop-wait', parseLimit),
  };
}

function chooseTerminals(line: CommandLine, platform: Platform): StreamName[] {
  if (line.has('pty') && !platform.openTerminal) {
    throw new Failure('--pty is not available: it needs Linux or macOS, and the optional package koffi; leave it out');
  }
  if (!platform.openTerminal || line.has('no-pty') || line.has('leave-running')) return [];
  return STREAMS.filter((_, index) => line.has('pty') || isatty(index + 1));
}
