import { wait } from '../../clock.ts';
import { routeOf } from '../../process/receivers/route.ts';
import { signalNumber } from '../../process/signal-names.ts';
import type { Member, Signal } from '../../process/tree.ts';
import { listed } from '../../text.ts';
import { type Job, membersOf, type RunContext } from '../subjects/subject.ts';
import type { Stop } from './stop.ts';

/** A solver may set its handler a little after its first words. */
const SETTLING_MS = 5000;
/** A run that has shown no sign of work by then is looked at all the same. */
const LATEST_LOOK_MS = 60_000;

/** The pipe that a solver is waiting on may be one that pipewatch does not read. */
const MOST_READINGS = 10;

const MAX_NAMED = 4;

interface Delivery {
  receivers: Member[];
  /** Scripts that have Slurm deliver it. */
  scripts: string[];
  missesRanks?: boolean;
}

interface Sending {
  /** The scripts that must still be run for it. */
  scripts: string[];
  /** Who has got it. */
  description: string | undefined;
}

/** Undefined if the signal has nowhere to go. */
export async function sendStopSignal(signal: Signal, stop: Stop): Promise<Sending | undefined> {
  const { subject, reason, notices } = stop;
  const wasTyped = reason?.kind === 'interrupted' && reason.signal === signal && (await reason.reachedOwnGroup);
  const hasIt = ({ inOwnGroup }: Member): boolean => wasTyped && inOwnGroup;
  const { receivers, scripts, missesRanks } = deliveryOf(signal, subject, stop);
  if (missesRanks) notices.raise({ code: 'stop-signal-local', signal });
  await makeRoomFor(receivers, stop);
  const lacking = receivers.filter((member) => !hasIt(member));
  const reached = await subject.processes.signal(lacking, signal);
  const names = [
    ...reached.map(({ name, pid }) => `${name} (pid ${pid})`),
    ...(scripts.length > 0 ? ["srun's tasks"] : []),
  ];
  // A solver that got a Ctrl-C directly may have dropped its handler by now.
  if (names.length === 0) return membersOf(subject).some(hasIt) ? { scripts, description: undefined } : undefined;
  return { scripts, description: `${signal} went to ${listed(names, MAX_NAMED)}` };
}

/**
 * A solver that is waiting for room in its pipe would see its write fail at the signal, and OpenFOAM dies of that. On a
 * busy machine it fills the pipe again while that is judged, so the signal follows a reading that has only just begun.
 */
async function makeRoomFor(receivers: Member[], { platform, readOutput }: Stop): Promise<void> {
  const inspected = receivers.flatMap((member) => platform.inspect?.(member) ?? []);
  // A write to a terminal fails even if there is room, until the solver has had a moment to go on with it.
  await readOutput();
  for (let readings = 1; readings < MOST_READINGS; readings++) {
    const judged = readOutput();
    if (!inspected.some((each) => each.isBlockedInWrite())) return;
    await judged;
  }
}

/** Says early that the signal would not arrive, while it is still cheap to start again. */
export async function checkStopSignal(signal: Signal, subject: Job, context: RunContext): Promise<void> {
  const { plan, watch, reasons, notices } = context;
  await Promise.race([watch.atWork().then(() => wait(SETTLING_MS)), wait(LATEST_LOOK_MS)]);
  if (reasons.soFar().length > 0 || watch.cannotSave !== undefined) return;
  const { receivers, scripts, missesRanks } = deliveryOf(signal, subject, context);
  notices.forecast(() => {
    if (missesRanks) notices.raise({ code: 'stop-signal-local', signal });
    if (receivers.length + scripts.length > 0) return;
    notices.raise({ code: 'stop-signal-uncaught', signal, advice: plan.stopAdvice });
  });
}

function deliveryOf(signal: Signal, subject: Job, { platform, tree }: Pick<Stop, 'platform' | 'tree'>): Delivery {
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
