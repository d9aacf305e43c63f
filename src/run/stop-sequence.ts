import { asksToStop, type Plan } from '../plan.ts';
import type { Processes } from '../process/processes.ts';
import { MPI_LAUNCHER } from '../process/receivers/route.ts';
import { type StopResult, stopTree } from '../process/stop.ts';
import type { Child, Member } from '../process/tree.ts';
import type { StopReason } from '../reasons.ts';
import { passOn } from './signals.ts';
import type { RunBasics } from './subjects/subject.ts';

/** These have a daemon or another machine do the work, which may go on without them. */
const CLIENTS = ['docker', 'podman', 'kubectl', 'ssh', 'systemd-run'];

export function firstSignal(reason: StopReason, plan: Plan): Plan['signal'] {
  return reason.kind === 'interrupted' ? reason.signal : plan.signal;
}

/** Signals the processes until they are gone, in the way that suits the reason. `command` is pipewatch's own child. */
export async function signalUntilGone(
  processes: Processes,
  reason: StopReason,
  { plan, platform, reasons, notices }: RunBasics,
  command: Child | undefined,
): Promise<StopResult> {
  const interrupt = reason.kind === 'interrupted' ? reason : undefined;
  const signal = firstSignal(reason, plan);
  void reasons.first('interrupted').then(async (late) => {
    if (late.signal !== signal) await passOn(processes, late.signal, late.reachedOwnGroup);
  });

  const policy = {
    signal,
    // A shell's background jobs ignore INT and QUIT.
    followUp: interrupt ? 'SIGTERM' : signal,
    groupHasIt: (await interrupt?.reachedOwnGroup) ?? false,
    killAfterMs: plan.killAfterMs,
    isUrgent: () => reasons.soFar('interrupted').filter((each) => each.signal === 'SIGINT').length > 1,
    beforeKill(members: Member[]): void {
      if (asksToStop(plan) || signal === 'SIGKILL' || policy.isUrgent()) return;
      const busy = members.find((member) => platform.inspect?.(member)?.hasHandled(signal));
      if (busy) notices.raise({ code: 'killed-while-stopping', name: busy.name, signal, afterMs: plan.killAfterMs });
    },
  };
  const result = await stopTree(processes, policy, command);
  if (!result.survivors.some(({ pid }) => pid === command?.pid)) await command?.exited;
  const elsewhere = plan.stopScript === undefined ? workElsewhere(result) : [];
  return { ...result, caveats: [...processes.caveats(), ...elsewhere] };
}

function workElsewhere({ stopped }: StopResult): string[] {
  // A launcher takes its tasks with it, unless it is killed outright.
  const isLauncher = (name: string): boolean => name === 'srun' || MPI_LAUNCHER.test(name);
  const names = stopped
    .map(({ name, signal }) => ({ name: name.replace(/\.exe$/i, ''), signal }))
    .filter(({ name, signal }) => CLIENTS.includes(name) || (isLauncher(name) && signal === 'SIGKILL'))
    .map(({ name }) => name);
  return [...new Set(names)].map((name) => `what ${name} started elsewhere may still be running`);
}
