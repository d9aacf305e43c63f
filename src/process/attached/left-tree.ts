import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { attempt, Failure } from '../../failure.ts';
import { probe } from '../posix/hidden.ts';
import type { Entry, ProcessTable } from '../posix/table.ts';
import { trackProcesses } from '../posix/tracked.ts';
import type { Processes } from '../processes.ts';
import type { Member } from '../tree.ts';

/** What a report keeps of a tree that was left running, for `--stop`. */
export interface LeftTree {
  host: string;
  /** Pids mean nothing after another boot, or in another pid namespace. Null where the system does not say. */
  boot: string | null;
  namespace: string | null;
  marker: string;
  /** Identities. The marker is not enough, since servers such as Redis write their titles over their environment. */
  members: string[];
}

export const MARKER = /^PIPEWATCH_RUN_(\d+)_\w+$/;

export function describeTree(marker: string, members: Member[]): LeftTree {
  return { ...thisSystem(), marker, members: members.map(({ identity }) => identity) };
}

export function isLeftTree(value: unknown): value is LeftTree {
  const { host, marker, members } = (value ?? {}) as Partial<LeftTree>;
  const areIdentities = Array.isArray(members) && members.every((member) => /^[1-9]\d*@/.test(member));
  return typeof host === 'string' && typeof marker === 'string' && MARKER.test(marker) && areIdentities;
}

/** Throws a Failure if the tree could be running where this pipewatch cannot see it. */
export function attachToLeftTree(table: ProcessTable, tree: LeftTree): Processes {
  const { host, boot, namespace } = thisSystem();
  const isSameBoot = boot === tree.boot && (boot !== null || host === tree.host);
  if (!isSameBoot && host !== tree.host) throw new Failure(`it was written on ${tree.host}; run --stop there`);
  if (isSameBoot && namespace !== tree.namespace) {
    throw new Failure('it was written in another container or pid namespace; run --stop there');
  }
  const identities = new Set(isSameBoot ? tree.members : []);
  // It is probed twice, in case it ends in between.
  const isUnlisted = (pid: number): boolean => probe(pid) !== 'gone' && !table.read(pid) && probe(pid) !== 'gone';
  const hidden = [...identities].map((identity) => Number.parseInt(identity, 10)).find(isUnlisted);
  if (hidden) throw new Failure(`the system hides pid ${hidden}, so it cannot be checked; run --stop as its user`);
  return attachToMarked(table, tree.marker, identities);
}

/** The command was given a session of its own, so whatever shares a group with one of its processes belongs to it too. */
export function attachToMarked(table: ProcessTable, marker: string, identities: Set<string>): Processes {
  const among = (entries: Entry[]): Entry[] => {
    const originOf = table.origins(marker);
    const known = entries.filter(({ pid, identity }) => identities.has(identity) || originOf(pid));
    const groups = new Set(known.filter(({ inOwnGroup, group }) => !inOwnGroup && group > 1).map(({ group }) => group));
    return [...known, ...entries.filter(({ group }) => groups.has(group))];
  };
  return trackProcesses(table, { among });
}

function thisSystem(): Pick<LeftTree, 'host' | 'boot' | 'namespace'> {
  return {
    host: hostname(),
    boot: attempt(() => readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim()) ?? null,
    namespace: attempt(() => readlinkSync('/proc/self/ns/pid')) ?? null,
  };
}
