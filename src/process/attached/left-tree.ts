import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { attempt, errorCode, Failure } from '../../failure.ts';
import type { Entry, ProcessTable } from '../posix/table.ts';
import { Attached } from '../posix/tracked.ts';
import type { Member } from '../tree.ts';

/** What a report keeps of a tree that was left running, for `--stop`. */
export interface LeftTree {
  host: string;
  /** Pids mean nothing after another boot, or in another pid namespace. Null where the system does not say. */
  boot: string | null;
  namespace: string | null;
  marker: string;
  /** Servers such as Redis write their titles over their environment, and so over the marker. */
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

/** Throws a Failure where "not found" would not mean "gone". */
export function attachToLeftTree(table: ProcessTable, tree: LeftTree): Attached {
  const { host, boot, namespace } = thisSystem();
  const isSameBoot = boot === tree.boot && (boot !== null || host === tree.host);
  if (!isSameBoot && host !== tree.host) throw new Failure(`it was written on ${tree.host}; run --stop there`);
  if (isSameBoot && namespace !== tree.namespace) {
    throw new Failure('it was written in another container or pid namespace; run --stop there');
  }
  const identities = new Set(isSameBoot ? tree.members : []);
  const hidden = [...identities].map((identity) => Number.parseInt(identity, 10)).find((pid) => isHidden(table, pid));
  if (hidden) throw new Failure(`the system hides pid ${hidden}, so it cannot be checked; run --stop as its user`);
  return attachToMarked(table, tree.marker, identities);
}

/** The command was given a session of its own, so whatever shares a group with one of its processes is its too. */
export function attachToMarked(table: ProcessTable, marker: string, identities: Set<string>): Attached {
  return new Attached(table, (entries): Entry[] => {
    const originOf = table.marks(marker);
    const known = entries.filter(({ pid, identity }) => identities.has(identity) || originOf(pid));
    const groups = new Set(known.filter(({ inOwnGroup, group }) => !inOwnGroup && group > 1).map(({ group }) => group));
    return [...known, ...entries.filter(({ group }) => groups.has(group))];
  });
}

function isHidden(table: ProcessTable, pid: number): boolean {
  const exists = (): boolean => {
    try {
      return process.kill(pid, 0);
    } catch (error) {
      return errorCode(error) === 'EPERM';
    }
  };
  // Asked twice, in case it ends in between.
  return exists() && !table.read(pid) && exists();
}

function thisSystem(): Pick<LeftTree, 'host' | 'boot' | 'namespace'> {
  return {
    host: hostname(),
    boot: attempt(() => readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim()) ?? null,
    namespace: attempt(() => readlinkSync('/proc/self/ns/pid')) ?? null,
  };
}
