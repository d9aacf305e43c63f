import type { Encoding } from './match/lines/encoding.ts';
import type { Pattern } from './match/patterns/pattern.ts';
import type { Program, Signal } from './process/tree.ts';
import type { Condition } from './values/conditions/condition.ts';
import type { NumberTest } from './values/number-test.ts';
import type { PerStep } from './values/step-samples.ts';

export const STREAMS = ['stdout', 'stderr'] as const;
export type StreamName = (typeof STREAMS)[number];

/** The options that name a file to write. */
export const OUTPUT_NAMES = ['log', 'report', 'values', 'plot'] as const;
export type OutputName = (typeof OUTPUT_NAMES)[number];

/** The kinds of stop that `--save-on` tells apart. */
export const OCCASIONS = ['success', 'failure', 'timeout', 'idle-timeout', 'interrupt'] as const;
export type Occasion = (typeof OCCASIONS)[number];

/** What is watched over. */
export type Target =
  | { kind: 'command'; program: Program; script?: string }
  | { kind: 'stdin' }
  | { kind: 'files' }
  | { kind: 'pid'; pid: number };

/** What lines mean. */
export interface Rules {
  patterns: Pattern[];
  conditions: Condition[];
  /** The names of `--show`. */
  shown: string[];
  /** `--when`. */
  numberTests: NumberTest[];
  /** In the names of values. Each pattern has its own. */
  ignoreCase: boolean;
  perStep: PerStep | undefined;
  /** The advice for each pattern whose role is `cannot-save`. */
  cannotSave: Map<Pattern, string>;
  count: number;
  needsAll: boolean;
}

/** How a job is stopped. */
export interface Stopping {
  signal: Signal;
  killAfterMs: number;
  stopScript: string | undefined;
  stopSignal: Signal | undefined;
  stopFile: string | undefined;
  stopText: string | undefined;
  /** What a profile says that its way of stopping needs from the user. */
  stopAdvice?: string;
  stopWaitMs: number;
}

/** What the user asked for, checked and with the defaults filled in. Infinity is "no limit". */
export interface Plan extends Rules, Stopping {
  target: Target;
  /** For advice. It reads the profiles, so it is called only when a name is missing. */
  builtInTracks(): Map<string, Pattern[]>;

  /** Ending with status 0 before the match is a failure. */
  requireMatch: boolean;
  /** A warning turns status 0 into 121. */
  isStrict: boolean;
  timeoutMs: number;
  idleTimeoutMs: number;
  matchTimeoutMs: number;

  watchedStreams: StreamName[];
  /** Paths and globs. */
  files: string[];
  /** Where to begin a file that exists, if the user has said. */
  from: 'start' | 'end' | undefined;
  encoding: Encoding | undefined;
  /** The streams that get a terminal. */
  terminals: StreamName[];

  /** When `--stop-signal` and `--stop-file` are used, if the user has said. */
  saveOn: Occasion[] | undefined;
  delayMs: number;
  thenScript: string | undefined;
  leaveRunning: boolean;
  lingerMs: number;

  outputs: Partial<Record<OutputName, string>>;
  list: boolean;
  keepOutput: boolean;
  echo: boolean;
  tailLines: number;
  preserveStatus: boolean;
}

/** What `--stop` asks for. */
export type StopOrder = Stopping & Pick<Plan, 'isStrict'> & { reportPaths: string[] };

export function awaitsSuccess({ patterns, conditions }: Rules): boolean {
  return patterns.some(({ role }) => role === 'until') || conditions.some(({ role }) => role === 'stop-if');
}

export function awaitsFailure({ patterns, conditions }: Rules): boolean {
  return patterns.some(({ role }) => role === 'fail-on') || conditions.some(({ role }) => role === 'fail-if');
}

export function asksToStop({ stopScript, stopSignal, stopFile }: Stopping): boolean {
  return (stopScript ?? stopSignal ?? stopFile) !== undefined;
}

export function hasRules({ patterns, conditions, shown }: Rules): boolean {
  return patterns.length + conditions.length + shown.length > 0;
}

export function readsValues({ patterns, conditions, shown }: Rules): boolean {
  return conditions.length + shown.length > 0 || patterns.some(({ role }) => role === 'track');
}

/** Whether the rules say which values to draw. A profile's group that is only counted, to detect a failure, does not. */
export function givesNames(rules: Rules): boolean {
  const { patterns, conditions, shown } = rules;
  if (shown.length > 0) return true;
  const groupsOf = ({ role, groupNumbers }: Pattern): string[] => (role === 'track' ? [...groupNumbers.keys()] : []);
  const names = [...patterns.flatMap(groupsOf), ...conditions.flatMap(({ names }) => names)];
  if (names.length === 0) return readsValues(rules);
  const onlyCounted = conditions.flatMap(({ names, numericNames }) => (numericNames.length === 0 ? names : []));
  const fromProfiles = patterns.filter(({ isFromProfile }) => isFromProfile).flatMap(groupsOf);
  return !names.every((name) => onlyCounted.includes(name) && fromProfiles.includes(name));
}

/** For `--list`, and for a plot or a CSV that no rule gives names to. */
export function readsEveryName(plan: Plan): boolean {
  return (
    (plan.list && plan.shown.length === 0) ||
    (!givesNames(plan) && (plan.outputs.plot ?? plan.outputs.values) !== undefined)
  );
}
