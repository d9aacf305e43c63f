import { expect, test } from 'vitest';
import { trackLaunches } from '../../src/process/posix/launches.ts';
import { procTable } from '../../src/process/posix/proc.ts';
import { signalEach } from '../../src/process/posix/table.ts';
import { stopTree } from '../../src/process/stop.ts';
import { isLinux } from '../support/sandbox.js';
import { test as sandboxed } from '../support/test.js';

const POLICY = { signal: 'SIGTERM', killAfterMs: Infinity };
const member = (pid, more) => ({ pid, name: `p${pid}`, identity: `${pid}@0`, ...more });

test('a process that is born during the stop is signalled only once the others have ended', async () => {
  const listings = [[1], [1, 2], [1, 2], [2], [2], []];
  const sent = [];
  const tree = {
    list: () => (listings.shift() ?? []).map((pid) => member(pid)),
    killGroups: () => false,
    async signal(members, signal) {
      sent.push(...members.map(({ pid }) => `${signal} to ${pid} with ${listings.length} listings left`));
      return members;
    },
  };
  const { stopped, survivors } = await stopTree(tree, POLICY);
  expect(sent).toEqual(['SIGTERM to 1 with 5 listings left', 'SIGTERM to 2 with 2 listings left']);
  expect([stopped.length, survivors.length]).toEqual([2, 0]);
});

test('only a process that got the first signal counts as having outlasted it', async () => {
  let pids = [1];
  const tree = {
    list: () => pids.map((pid) => member(pid)),
    killGroups: () => false,
    async signal(members, signal) {
      pids = signal === 'SIGKILL' ? [] : [2];
      return members;
    },
  };
  const told = [];
  const { stopped } = await stopTree(tree, { ...POLICY, killAfterMs: 50, beforeKill: (members) => told.push(members) });
  expect([stopped.map(({ signal }) => signal), told]).toEqual([['SIGTERM', 'SIGKILL'], [[]]]);
});

test('a tracked tree does not take in a stranger that got one of its pids or its group', () => {
  let entries = [member(10, { parent: 1, group: 10 }), member(11, { parent: 10, group: 11 })];
  const launches = { marker: 'M', running: [10], groups: [10], helpers: [] };
  const { list } = trackLaunches({ all: () => entries, origins: () => () => undefined }, launches);
  expect(list().map(({ pid }) => pid)).toEqual([10, 11]);

  launches.running = [];
  entries = [10, 11].map((pid) => member(pid, { parent: 1, group: 10, identity: `${pid}@later` }));
  expect(list()).toEqual([]);
});

sandboxed.runIf(isLinux)('a pid that now belongs to another process is not signalled', async ({ box }) => {
  const { child, done } = box.spawn('sleep', ['40']);
  const current = procTable.read(child.pid);
  expect(signalEach(procTable, [{ ...current, identity: `${child.pid}@1` }], 'SIGKILL')).toEqual([]);
  expect(signalEach(procTable, [current], 'SIGTERM')).toEqual([current]);
  expect((await done).signal).toBe('SIGTERM');
});
