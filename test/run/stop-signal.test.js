import { expect, test } from 'vitest';
import { sendStopSignal } from '../../src/run/asking/stop-signal.ts';

test.for([
  ['has room', 1, 2],
  ['has filled its pipe again twice', 3, 3],
  ['waits on a pipe that pipewatch does not read', Infinity, 10],
])('a solver that %s is signalled after the last reading', async ([, needed, expected]) => {
  const solver = { pid: 2, parent: 1, name: 'solver', program: 'solver' };
  const events = [];
  const signal = async (members) => {
    events.push('signal');
    return members;
  };
  await sendStopSignal('SIGUSR2', {
    subject: { processes: { list: () => [solver], signal } },
    tree: { startedByScript: () => false },
    platform: { inspect: () => ({ ...solver, catches: () => true, isBlockedInWrite: () => events.length < needed }) },
    readOutput: async () => events.push('read'),
  });
  expect(events).toEqual([...Array(expected).fill('read'), 'signal']);
});
