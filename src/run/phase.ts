import { asksToStop, awaitsFailure, type Plan } from '../plan.ts';
import type { Kind, StopReason } from '../reasons.ts';
import type { FeedParts, Handling, Judged } from '../watch/feed.ts';

/** Where a run is. `reason` is why it ends, as far as that is known. Only the supervisor moves it on. */
export type Phase =
  | { name: 'watching' }
  /** A line may still be overruled, by what is waiting on other sources and by what comes during `--delay`. */
  | { name: 'deciding'; reason: StopReason }
  /** `--then` runs. */
  | { name: 'scripting'; reason: StopReason }
  /** No line can overrule the success any more, but what has been written is still searched for a failure. */
  | { name: 'checking'; reason: StopReason }
  /** From here on the reason stands. The job is asked to save its work and end. */
  | { name: 'asking'; reason: StopReason }
  | { name: 'signalling'; reason: StopReason }
  /** The tree is gone, or is left running, and the last output is read. */
  | { name: 'draining'; reason: StopReason };

export const TIMEOUTS: Kind[] = ['timeout', 'idle-timeout'];

/** The reasons that overrule a match, in the phases in which any can. */
const OVERRULING: Partial<Record<Phase['name'], Kind[]>> = {
  deciding: ['failed', 'interrupted', 'error'],
  scripting: ['failed', 'interrupted', 'error', ...TIMEOUTS],
  checking: ['interrupted'],
};

function overrulingIn(phase: Phase): Kind[] | undefined {
  return phase.name !== 'watching' && phase.reason.kind === 'matched' ? OVERRULING[phase.name] : undefined;
}

/** The first reason decides, unless it is a match and a later one overrules it. */
export function afterReason(phase: Phase, reason: StopReason): Phase {
  return phase.name === 'watching' || overrulingIn(phase)?.includes(reason.kind) ? { name: 'deciding', reason } : phase;
}

export function judgedIn(phase: Phase): Judged {
  if (phase.name === 'watching') return 'all';
  return overrulingIn(phase)?.includes('failed') ? 'failures' : 'none';
}

/** A failure puts a success in doubt. At these other stops it may be the only sign that the save has failed. */
function heedsLateFailure({ kind }: StopReason, plan: Plan): boolean {
  const isSaving = asksToStop(plan) && (kind === 'exited' || kind === 'interrupted' || TIMEOUTS.includes(kind));
  return (kind === 'matched' || isSaving) && awaitsFailure(plan);
}

export function handlingIn(phase: Phase, plan: Plan, source: FeedParts): Handling {
  if (phase.name === 'watching')
    return { judged: 'all', output: 'shown', isQuoted: true, mayWait: true, isWanted: true };
  const { name, reason } = phase;
  const hasDecided = reason.kind === 'matched' && reason.from === source;
  // On one source the first line decides, unless the command is to run on.
  const deciding = hasDecided && plan.delayMs === 0 && plan.thenScript === undefined ? 'none' : judgedIn(phase);
  // What a program prints once it has been sent the plain stop's signal is only the noise of the stop.
  const isSignalled = name === 'signalling' || name === 'draining';
  const judged = deciding === 'none' && !isSignalled && heedsLateFailure(reason, plan) ? 'late' : deciding;
  const showsRest = plan.keepOutput || (name === 'deciding' && plan.delayMs > 0 && 'match' in reason);
  // An old log has no dying words, and no writer that needs it to be read.
  const isOld = source.kind === 'recording';

  let output: Handling['output'] = 'shown';
  if (reason.kind === 'output-closed') output = 'hidden';
  else if (showsRest) output = 'shown';
  else if (isOld && 'match' in reason) output = 'hidden';
  else if (reason.kind === 'matched' && name !== 'deciding') output = 'hidden';
  else if (hasDecided) output = 'held';
  return {
    judged,
    output,
    isQuoted: !(isSignalled && reason.kind === 'matched'),
    mayWait: name !== 'asking' || isOld,
    isWanted: !isOld || judged !== 'none' || showsRest || source.log !== undefined,
  };
}
