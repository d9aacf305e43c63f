import { appendFileSync } from 'node:fs';
import { expect } from 'vitest';
import { test } from '../support/test.js';
import { ifThorough } from '../support/thorough.js';

const FOLLOW = ['--file', 'run.log', '-u', '^DONE$'];
const OLD = 'step 1\nstep 2\nDONE\n';

test.for([
  ['appears late', undefined, 'sleep .3; echo DONE > run.log'],
  ['is rewritten with the same bytes', OLD, `kill -STOP $PPID; printf '${OLD}' > run.log; kill -CONT $PPID`],
  ...ifThorough(
    ['is appended to', OLD, 'echo DONE >> run.log'],
    ['is rotated just after the line', OLD, 'echo DONE >> run.log; mv run.log old.log; : > run.log'],
  ),
])('matches in a file that %s', async ([, before, script], { box }) => {
  if (before) box.write('run.log', before);
  const { status, stdout, stderr } = await box.run([...FOLLOW, '-c', `${script}; sleep 40`]);
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
  expect(stderr).toContain('matched /^DONE$/ on run.log');
});

test("the last run's line does not match", async ({ box }) => {
  box.write('run.log', OLD);
  expect((await box.run([...FOLLOW, '-c', 'echo step >> run.log; exit 9'])).status).toBe(9);
});

test('--from end passes over old rows, and takes their header', async ({ box }) => {
  box.write('job.out', 'step res\n1 nan\n');
  const watcher = box.start(['--file', 'job.out', '--from', 'end', '--fail-if', 'res > 9', '--stop-if', 'res < 1']);
  let step = 1;
  const writer = setInterval(() => appendFileSync(box.path('job.out'), `${++step} 0.5\n`), 50);
  expect((await watcher.done.finally(() => clearInterval(writer))).status).toBe(0);
});
