/** Decides whether a solver is to save at this stop. A run that has blown up would write over its good checkpoint. */
import { OCCASIONS, type Occasion } from '../../plan.ts';
import { hasCrashed } from '../../process/tree.ts';
import type { StopReason } from '../../reasons.ts';
import { membersOf, type RunContext, type Subject } from '../subjects/subject.ts';
import type { Stop } from './stop.ts';

/** The ways of asking that this stop uses, and the signal that it must not send. */
export function waysFor(reason: StopReason, subject: Subject, context: RunContext): Pick<Stop, 'plan' | 'shunned'> {
  const { plan, notices, watch } = context;
  const occasion = occasionOf(reason, subject, context);
  const isAtWork = (): boolean => subject.isUnseen ?? membersOf(subject).length > 0;
  const withoutSaving = { plan: { ...plan, stopSignal: undefined, stopFile: undefined }, shunned: plan.stopSignal };
  if (!(plan.saveOn ?? OCCASIONS).includes(occasion)) return withoutSaving;
  if (watch.cannotSave !== undefined) {
    if (occasion !== 'failure' && isAtWork()) notices.raise({ code: 'not-saved', advice: watch.cannotSave });
    return withoutSaving;
  }
  if (reason.kind === 'failed' && !plan.saveOn && (plan.stopSignal ?? plan.stopFile) && isAtWork()) {
    notices.raise({ code: 'saving-a-failure' });
  }
  return { plan };
}

function occasionOf({ kind }: StopReason, { child }: Subject, { notices }: RunContext): Occasion {
  switch (kind) {
    case 'matched':
      return notices.warnings.includes('late-failure') ? 'failure' : 'success';
    case 'failed':
      return 'failure';
    // The command has ended, and the stop is for the work that it left.
    case 'exited':
      return hasCrashed(child) ? 'failure' : 'success';
    case 'timeout':
    case 'idle-timeout':
      return kind;
    // None of these says anything against the solver.
    case 'interrupted':
    case 'output-closed':
    case 'error':
      return 'interrupt';
  }
}
