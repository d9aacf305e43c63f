import { expect } from 'vitest';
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
