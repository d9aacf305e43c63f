import { countdown, pendingEvents, wait } from '../clock.ts';
import { checkStopSignal } from './asking/stop-signal.ts';
import { lastLineOf, type RunContext, type Subject } from './subjects/subject.ts';

/** Raises the reasons to stop that come from time passing and from the subject ending. */
export function armTriggers(context: RunContext, subject: Subject): void {
  const { plan, watch, reasons } = context;
  void wait(plan.timeoutMs).then(() => reasons.raise({ kind: 'timeout' }));
  void wait(plan.matchTimeoutMs).then(() => reasons.soFar().length === 0 && reasons.raise({ kind: 'timeout' }));
  void countdown(() => plan.idleTimeoutMs - watch.silentMs('watched')).then(() =>
    reasons.raise({ kind: 'idle-timeout' }),
  );
  void lastLinesJudged(subject, watch).then(() => reasons.raise({ kind: 'exited' }));
  if (plan.stopSignal) void checkStopSignal(plan.stopSignal, subject, context);
  // The command was suspended along with pipewatch, so that time was not silence.
  process.on('SIGCONT', () => watch.resetSilence());
}

/** The end counts only once the output has been read, since the last line may still match. */
async function lastLinesJudged(subject: Subject, watch: RunContext['watch']): Promise<void> {
  await subject.ended;
  await watch.catchUp();
  watch.endLines(subject.child ? lastLineOf(subject.child) : 'unsure');
  // Ctrl-C reaches the command and pipewatch together, and Node may tell of the command's death first.
  await pendingEvents();
}
