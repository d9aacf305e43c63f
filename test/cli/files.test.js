import { expect } from 'vitest';
import { test } from '../support/test.js';

const FOLLOW = ['--file', 'run.log', '-u', '^DONE$'];
const OLD = 'step 1\nstep 2\nDONE\n';

test.for([
  ['appears late', undefined, 'sleep .3; echo DONE > run.log'],
  ['appears in a folder that did not exist', undefined, 'mkdir out; echo DONE > out/x; ln -s out/x run.log'],
  ['is appended to', OLD, 'echo DONE >> run.log'],
  ['is written a byte at a time', OLD, 'for c in D O N E; do printf $c >> run.log; sleep .1; done; echo >> run.log'],
  ['is truncated', OLD, ': > run.log; sleep .3; echo DONE >> run.log'],
  ['is rewritten shorter', OLD, 'echo DONE > run.log'],
  ['is rewritten longer', OLD, '{ echo DONE; seq 100; } > run.log'],
  ['is rewritten with the same bytes', OLD, `kill -STOP $PPID; printf '${OLD}' > run.log; kill -CONT $PPID`],
  ['is replaced by a copy', OLD, 'cp run.log new; mv new run.log'],
  ['is deleted and made again', OLD, 'rm run.log; sleep .3; echo DONE > run.log'],
  ['is rotated just after the line', OLD, 'echo DONE >> run.log; mv run.log old.log; : > run.log'],
  ['is UTF-16', undefined, "printf '\\377\\376D\\0O\\0N\\0E\\0\\r\\0\\n\\0' > run.log"],
  ['grows by 20 MB at once', OLD, '{ seq 3000000; echo DONE; } >> run.log'],
])('matches in a file that %s', async ([, before, script], { box }) => {
  if (before) box.write('run.log', before);
  const { status, stdout, stderr } = await box.run([...FOLLOW, '-c', `${script}; sleep 40`]);
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
  expect(stderr).toContain('matched /^DONE$/ on run.log');
});

test.for([
  ['is left alone', 'true'],
  ['is touched', 'touch run.log'],
  ['has its mode changed', 'chmod 600 run.log'],
  ['gets other lines', 'for i in 1 2 3; do echo step $i >> run.log; sleep .1; done'],
])("the last run's line does not match when the file %s", async ([, script], { box }) => {
  box.write('run.log', OLD);
  expect((await box.run([...FOLLOW, '-c', `${script}; sleep .5; exit 9`])).status).toBe(9);
});

test('is read once more after the command ends, to its unended last line', async ({ box }) => {
  const { status } = await box.run([...FOLLOW, '--report', 'r.json', '-c', 'printf DONE > run.log; exit 9']);
  expect(status).toBe(0);
  expect(box.json('r.json').match.source).toBe('run.log');
});

test('a file that is named twice counts once', async ({ box }) => {
  expect(
    (await box.run([...FOLLOW, '--file', './run.log', '-m', '2', '-c', 'echo DONE > run.log; exit 9'])).status,
  ).toBe(9);
});

test('--stream none matches only the file, and still shows the streams', async ({ box }) => {
  const result = await box.run([...FOLLOW, '--stream', 'none', '-c', 'echo DONE; exit 9']);
  expect(result).toMatchObject({ status: 9, stdout: 'DONE\n' });
});

test('a growing file is activity for --idle-timeout', async ({ box }) => {
  const script = 'for i in 1 2 3 4 5 6 7 8 9 0; do echo $i >> run.log; sleep .2; done; exit 9';
  expect((await box.run(['--file', 'run.log', '--idle-timeout', '1.5', '-c', script])).status).toBe(9);
});

test('a path that turns into a folder stops the run', async ({ box }) => {
  const { status, stderr } = await box.run([...FOLLOW, '-c', 'mkdir run.log; sleep 40']);
  expect(status).toBe(125);
  expect(stderr).toContain('cannot read run.log: not a regular file');
});
