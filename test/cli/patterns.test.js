import { expect } from 'vitest';
import { isLinux } from '../support/sandbox.js';
import { test } from '../support/test.js';

test('a line is what a terminal shows, and is passed on as it came', async ({ box }) => {
  const input = 'Retrying\x1b[1G\x1b[KBuild failed\n';
  const result = await box.run(['--fail-on', 'failed', '--ignore', 'Retrying', 'cat'], { input });
  expect(result).toMatchObject({ status: 123, stdout: input });
});

test('a timeout acts while a sluggish pattern works through a flood', async ({ box }) => {
  // Each line takes milliseconds, so one large read alone would outlast this test.
  box.write('log', `${'ok\n'.repeat(100_000)}${`${'a'.repeat(21)}\n`.repeat(20_000)}`);
  const { status } = await box.run(['-u', '^(a+)+(?=b)', '-t', '.5', '--no-echo', '-c', 'cat log; sleep 40']);
  expect(status).toBe(124);
});

test.runIf(isLinux).for([
  ['no limit', 'true', true],
  ['a tight limit on addresses', 'ulimit -v 2000000', false],
  ['a wide limit, which the command may need', 'ulimit -v 64000000', false],
  ['a Node without WebAssembly', 'export NODE_OPTIONS=--jitless', false],
])('a phrase that a colour splits is found in a flood, with %s', async ([, setUp, reserves], { box }) => {
  box.write('log', '\x1b[1mready\x1b[m or not\n'.repeat(100_000));
  box.write('end', `${box.read('log')}not \x1b[32mready\n${box.read('log')}`);
  const command = 'cat log; grep VmSize /proc/$PPID/status > size; cat end; sleep 40';
  const { status, stderr } = await box.bash(`${setUp}; pipewatch -u 'not ready' --no-echo -c '${command}'`);
  expect([status, stderr]).toEqual([0, expect.stringContaining('not ready')]);
  expect(Number(/\d+/.exec(box.read('size'))) > 4_000_000).toBe(reserves);
});
