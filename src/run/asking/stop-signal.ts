import { wait } from '../../clock.ts';
import { routeOf } from '../../process/receivers/route.ts';
import { signalNumber } from '../../process/signal-names.ts';
import type { Member, Signal } from '../../process/tree.ts';
import type { StopReason } from '../../reasons.ts';
import { membersOf, type RunContext, type Subject } from '../subjects/subject.ts';

/** A solver may set its handler a little after its first words. */
const SETTLING_MS = 5000;
/** A run that has shown no sign of work by then is looked at all the same. */
const LATEST_LOOK_MS = 60_000;

interface Delivery {
  receivers: Member[];
  /** Scripts that have Slurm deliver it. */
  scripts: string[];
  missesRanks?: boolean;
}

/** Returns the scripts that must still be run for it, or undefined if it has nowhere to go. */
export async function sendStopSignal(
  signal: Signal,
  reason: StopReason,
  subject: Subject,
  context: RunContext,
): Promise<string[] | undefined> {
  const groupHasIt = reason.kind === 'interrupted' && reason.signal === signal && (await reason.reachedOwnGroup);
  const { receivers, scripts, missesRanks } = deliveryOf(signal, subject, context);
  if (missesRanks) context.notices.raise({ code: 'stop-signal-local', signal });
  const lacking = receivers.filter(({ inOwnGroup }) => !(groupHasIt && inOwnGroup));
  const reached = await subject.processes.signal(lacking, signal);
  // A solver that got a Ctrl-C directly may have dropped its handler by now.
  return groupHasIt || reached.length + scripts.length > 0 ? scripts : undefined;
}

/** Says early that the signal would not arrive, while it is still cheap to start again. */
export async function checkStopSignal(signal: Signal, subject: Subject, context: RunContext): Promise<void> {
  const { plan, watch, reasons, notices } = context;
  await Promise.race([watch.atWork().then(() => wait(SETTLING_MS)), wait(LATEST_LOOK_MS)]);
  if (reasons.soFar().length > 0) return;
  const { receivers, scripts, missesRanks } = deliveryOf(signal, subject, context);
  notices.forecast(() => {
    if (missesRanks) notices.raise({ code: 'stop-signal-local', signal });
    if (receivers.length + scripts.length > 0) return;
    notices.raise({ code: 'stop-signal-uncaught', signal, advice: plan.stopAdvice });
  });
}

function deliveryOf(signal: Signal, subject: Subject, { platform, tree }: RunContext): Delivery {
  const { inspect, table } = platform;
  const members = membersOf(subject);
  // On Windows, which has no table, every signal kills.
  if (!inspect) return { receivers: members.filter(({ pid }) => table && pid === subject.pid), scripts: [] };
  const route = routeOf(
    signal,
    members.flatMap((member) => (tree.startedByScript(member) ? [] : (inspect(member) ?? []))),
  );
  return { ...route, scripts: route.steps.map(({ pid }) => signallingStepOf(pid, signal)) };
}

/** Slurm knows the host and the pid of each step's `srun`. */
function signallingStepOf(srun: number, signal: Signal): string {
  const ofThisSrun = `s/^StepId=\\([^ ]*\\) .* SrunHost:Pid=$(uname -n | cut -d. -f1)\\(\\.[^:]*\\)*:${srun}\\( .*\\)*$/\\1/p`;
  return `step=$(scontrol --oneliner show step $SLURM_JOB_ID | sed -n "${ofThisSrun}") && [ -n "$step" ] && scancel --signal=${signalNumber(signal)} $step`;
}
