import { poll } from '../clock.ts';
import type { Processes } from './processes.ts';
import type { Child, Member, Signal } from './tree.ts';

const GIVE_UP_MS = 5000;
/** How long a process that outlasted the first signal gets between the follow-up and KILL: as a rule, and if urgent. */
const LAST_CHANCE_MS = 2000;
const HURRIED_LAST_CHANCE_MS = 250;

export interface StopPolicy {
  signal: Signal;
  /** For processes that are born during the stop, are left when the command has ended, or outlast `signal`. */
  followUp?: Signal;
  /** The terminal has delivered `signal` to pipewatch's own group already. */
  groupHasIt?: boolean;
  /** Infinity waits for ever. */
  killAfterMs: number;
  /** Asked while waiting. True cuts the wait short. */
  isUrgent?(): boolean;
  /** Is told of those that got `signal` at the start and have outlasted it, while they can still be looked at. */
  beforeKill?(members: Member[]): void;
}

export interface Stopped extends Member {
  /** The last signal that it was sent. */
  signal: Signal;
}

export interface StopResult {
  stopped: Stopped[];
  survivors: Member[];
  /** Why something may be running all the same, as clauses for the status line. */
  caveats?: string[];
}

/** A suspended process acts on nothing but KILL until it is continued. */
export async function wake(tree: Processes, members: Member[]): Promise<void> {
  const suspended = members.filter((member) => member.suspended);
  await tree.signal(suspended, 'SIGCONT');
}

/** Keep reading the pipes until this resolves, or the tree dies of SIGPIPE instead. */
export async function stopTree(tree: Processes, policy: StopPolicy, command?: Child): Promise<StopResult> {
  const { followUp = policy.signal, groupHasIt = false, isUrgent = () => false } = policy;
  const stopped = new Map<string, Stopped>();
  const refused = new Set<string>();
  const record = (members: Member[], signal: Signal): void => {
    for (const member of members) stopped.set(member.identity, { ...member, signal });
  };
  const lastSignal = (identity: string): Signal | undefined => stopped.get(identity)?.signal;
  const send = async (members: Member[], signal: Signal): Promise<void> => {
    if (members.length === 0) return;
    record(await tree.signal(members, signal), signal);
    for (const { identity } of members) if (!stopped.has(identity)) refused.add(identity);
  };

  let members = tree.list();
  const hasIt = (member: Member): boolean => groupHasIt && member.inOwnGroup;
  record(members.filter(hasIt), policy.signal);
  await send(
    members.filter((member) => !hasIt(member)),
    policy.signal,
  );
  await wake(tree, members);
  const first = new Set(stopped.keys());

  const signalTheRest = async (): Promise<boolean> => {
    members = tree.list();
    const reachable = members.filter(({ identity }) => !refused.has(identity));
    if (reachable.length === 0 || isUrgent()) return true;
    const signalled = reachable.filter(({ identity }) => stopped.has(identity));
    // The others were born since, perhaps to save a checkpoint, so they are left alone while a signalled one lives.
    if (signalled.length === 0) await send(reachable, followUp);
    else if (command?.exit) {
      await send(
        signalled.filter(({ identity }) => lastSignal(identity) !== followUp),
        followUp,
      );
    }
    await wake(tree, signalled);
    return false;
  };
  await poll(signalTheRest, { limitMs: policy.killAfterMs });

  // srun answers one INT with a status message. KILL would leave its job step running, and TERM cancels it.
  const unwarned = members.filter(({ identity }) => !refused.has(identity) && lastSignal(identity) !== followUp);
  if (followUp !== policy.signal && unwarned.length > 0) {
    await send(unwarned, followUp);
    await wake(tree, unwarned);
    const hurriedEnd = performance.now() + HURRIED_LAST_CHANCE_MS;
    const isOver = (): boolean => {
      members = tree.list();
      return members.length === 0 || (isUrgent() && performance.now() >= hurriedEnd);
    };
    await poll(isOver, { limitMs: Math.min(policy.killAfterMs, LAST_CHANCE_MS) });
  }

  policy.beforeKill?.(members.filter(({ identity }) => first.has(identity)));
  if (members.length > 0 || tree.killGroups()) {
    const kill = async (): Promise<boolean> => {
      members = tree.list();
      await send(members, 'SIGKILL');
      tree.killGroups();
      return members.length === 0;
    };
    await poll(kill, { limitMs: GIVE_UP_MS });
  }
  const survivors = members.length > 0 ? tree.list() : [];
  for (const { identity } of survivors) stopped.delete(identity);
  return { stopped: [...stopped.values()], survivors };
}
