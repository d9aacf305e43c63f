import { asksToStop } from '../plan.ts';
import { MPI_LAUNCHER } from '../process/receivers/route.ts';
import { type StopResult, stopTree } from '../process/stop.ts';
import type { Member, Signal } from '../process/tree.ts';
import type { Stop } from './asking/stop.ts';
import { passOn } from './signals.ts';

/** These have a daemon or another machine do the work, which may go on without them. */
const CLIENTS = ['docker', 'podman', 'kubectl', 'ssh', 'systemd-run'];

export function firstSignal(stop: Stop): Signal {
  return unlessShunned(stop.reason?.kind === 'interrupted' ? stop.reason.signal : stop.plan.signal, stop);
}

function unlessShunned(signal: Signal, { shunned }: Stop): Signal {
  return signal === shunned ? 'SIGKILL' : signal;
}

/** Signals the processes until they are gone, in the way that suits the reason. */
export async function signalUntilGone(stop: Stop): Promise<StopResult> {
  const { plan, platform, reason, reasons, notices } = stop;
  const { processes, child: command } = stop.subject;
  const interrupt = reason?.kind === 'interrupted' ? reason : undefined;
  const signal = firstSignal(stop);
  void reasons.first('interrupted').then(async (late) => {
    if (late.signal !== signal && late.signal !== stop.shunned)
      await passOn(processes, late.signal, late.reachedOwnGroup);
  });

  const policy = {
    signal,
    // A shell's background jobs ignore INT and QUIT.
    followUp: interrupt && signal !== 'SIGKILL' ? unlessShunned('SIGTERM', stop) : signal,
    groupHasIt: signal === interrupt?.signal && (await interrupt.reachedOwnGroup),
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
