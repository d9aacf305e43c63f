import type { Plan } from '../plan.ts';
import { statusOfSignal } from '../process/signal-names.ts';
import type { Exit } from '../process/tree.ts';
import type { Ending } from '../run/ending.ts';

export const WARNED = 121;
const NO_MATCH = 122;
const FAILED = 123;
const TIMED_OUT = 124;
export const OWN_FAILURE = 125;
const OUTPUT_CLOSED = 141;

export function exitStatus(ending: Ending, plan: Plan): number {
  return isWarned(ending, plan) ? WARNED : statusWithoutStrict(ending, plan);
}

/** Whether `--strict` takes a status of 0 away. */
export function isWarned(ending: Ending, plan: Plan): boolean {
  return plan.isStrict && ending.notices.warnings.length > 0 && statusWithoutStrict(ending, plan) === 0;
}

export function statusWithoutStrict(ending: Ending, { requireMatch, preserveStatus, thenScript }: Plan): number {
  const { reason, reasons, survivors, thenExit } = ending;
  if (survivors.length > 0 || reasons.failures.some(({ status }) => status === OWN_FAILURE)) return OWN_FAILURE;
  const own = statusOf(ending.command?.exit);
  // With --then, the command's status is preserved only if it failed by itself, before the stop.
  const isPreserved = preserveStatus && (!thenScript || ending.crash !== undefined);
  switch (reason.kind) {
    case 'matched':
      return isPreserved ? own : statusOf(thenExit);
    case 'failed':
      return isPreserved ? own : FAILED;
    case 'timeout':
    case 'idle-timeout':
      return isPreserved ? own : TIMED_OUT;
    case 'exited':
      return own === 0 && requireMatch ? NO_MATCH : own;
    case 'interrupted':
      return statusOfSignal(reason.signal);
    case 'output-closed':
      return OUTPUT_CLOSED;
    case 'error':
      return reason.failure.status;
  }
}

function statusOf(exit: Exit | undefined): number {
  return exit?.signal ? statusOfSignal(exit.signal) : (exit?.code ?? 0);
}
