// GNU timeout sends two signals, one to pipewatch and one to its group. Whether they arrive as two depends on the load.
import { mkdirSync } from 'node:fs';
import { expect } from 'vitest';
import { test } from '../support/test.js';

const [RUNS, AT_ONCE] = [200, 20];
const SOLVER = "trap ': > STOP' USR2; echo GO; until [ -e STOP ]; do sleep .1; done; sleep 1; : > saved";

test('a solver under timeout saves every time, on a busy machine', async ({ box }) => {
  const load = [1, 2].map(() => box.spawn('sh', ['-c', 'while :; do :; done']));
  const runOne = async (index) => {
    const cwd = box.path(`run${index}`);
    mkdirSync(cwd);
    const way = index % 2 === 0 ? ['--stop-file', 'STOP'] : ['--stop-signal', 'USR2'];
    const signal = index % 4 < 2 ? 'TERM' : 'INT';
    const running = box.spawn('timeout', ['-s', signal, '1h', 'pipewatch', '-t', '1h', ...way, '-c', SOLVER], { cwd });
    await running.printed('GO');
    // This is how timeout learns that its time is up. A short limit could run out before the solver had started.
    running.child.kill('SIGALRM');
    await running.done;
    return box.has(`run${index}/saved`);
  };
  const saved = [];
  for (let first = 0; first < RUNS; first += AT_ONCE) {
    saved.push(...(await Promise.all(Array.from({ length: AT_ONCE }, (_, index) => runOne(first + index)))));
  }
  for (const { child } of load) child.kill('SIGKILL');
  await Promise.all(load.map(({ done }) => done));
  expect(saved.filter(Boolean)).toHaveLength(RUNS);
});
