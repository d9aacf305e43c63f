import { expect } from 'vitest';
import { test } from '../support/scripted.js';
import { exit, sh } from '../support/steps.js';
import { ONLY_MATCHED } from '../support/test.js';

test('--file alone reads the file from its start', async ({ box }) => {
  box.write('old.log', 'one\nGO\n');
  expect(await box.run(['-u', 'GO', '--file', 'old.log'])).toMatchObject({
    status: 0,
    stdout: '',
    stderr: expect.stringMatching(ONLY_MATCHED),
  });
});

test.for([
  [['--fail-if', 'r > 1'], 123, 'failed'],
  [['--idle-timeout', '.2'], 124, 'idle-timeout'],
])('stops the job through --stop-command: %j', async ([options, status, outcome], { box }) => {
  box.write('job.out', 'r=5\n');
  const scripts = { cancel: [sh('echo $PIPEWATCH_OUTCOME > cancelled')] };
  const result = await box.run([...options, '--file', 'job.out', '--stop-command', 'cancel'], undefined, { scripts });
  expect([result.status, box.read('cancelled')]).toEqual([status, `${outcome}\n`]);
});

test('is no success if that script fails', async ({ box }) => {
  box.write('job.out', 'END\n');
  const args = ['-u', 'END', '--file', 'job.out', '--stop-command', 'cancel'];
  expect(await box.run(args, undefined, { scripts: { cancel: [exit(1)] } })).toMatchObject({
    status: 125,
    stderr: expect.stringContaining('the job may still be running'),
  });
});
