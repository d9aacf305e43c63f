import { expect } from 'vitest';
import { test } from '../support/scripted.js';
import { hang, onSignal, sleep, stderr } from '../support/steps.js';

const DYING = [onSignal(['dying\n', stderr('words\n')]), 'before\n', 'GO\n', hang];

test('the output ends with all of the CRLF of the matching line', async ({ box }) => {
  expect((await box.run(['-u', 'GO'], ['GO\r\nmore\r\n'])).stdout).toBe('GO\r\n');
  const rest = [sleep(300), '\nmore'];
  expect((await box.run(['-u', 'GO'], [onSignal(rest), 'GO\r', rest])).stdout).toBe('GO\r\n');
});

test('no line end is added to stdout for the status line on stderr', async ({ box }) => {
  expect((await box.run(['-u', 'GO'], ['GO'])).stdout).toBe('GO');
});

test('--keep-output shows the rest', async ({ box }) => {
  expect(await box.run(['-u', 'GO', '--keep-output'], DYING)).toMatchObject({
    stdout: 'before\nGO\ndying\n',
    stderr: expect.stringContaining('words\n'),
  });
});

test('after a failure, everything is shown', async ({ box }) => {
  expect((await box.run(['--fail-on', 'GO'], DYING)).stdout).toBe('before\nGO\ndying\n');
});
