import { execFileSync } from 'node:child_process';
import { expect } from 'vitest';
import { test } from '../support/scripted.js';
import { exit, hang, repeat, sh, sleep } from '../support/steps.js';

const FOLLOW = ['--file', 'run.log', '-u', '^DONE$'];
const OLD = 'step 1\nstep 2\nDONE\n';
const append = (text) => sh(`printf '${text}' >> run.log`);

test.for([
  ['appears late', undefined, [sleep(300), sh('echo DONE > run.log')]],
  ['appears in a folder that did not exist', undefined, sh('mkdir out; echo DONE > out/x; ln -s out/x run.log')],
  ['is appended to', OLD, append('DONE\n')],
  ['is written a byte at a time', OLD, [...'DONE\n'].map((byte) => [append(byte), sleep(100)])],
  ['is truncated', OLD, [sh(': > run.log'), sleep(300), append('DONE\n')]],
  ['is rewritten shorter', OLD, sh('echo DONE > run.log')],
  ['is rewritten longer', OLD, sh('{ echo DONE; seq 100; } > run.log')],
  ['is replaced by a copy', OLD, sh('cp run.log new; mv new run.log')],
  ['is deleted and made again', OLD, [sh('rm run.log'), sleep(300), sh('echo DONE > run.log')]],
  ['is rotated just after the line', OLD, sh('echo DONE >> run.log; mv run.log old.log; : > run.log')],
  ['is UTF-16', undefined, sh("printf '\\377\\376D\\0O\\0N\\0E\\0\\r\\0\\n\\0' > run.log")],
  ['grows by 20 MB at once', OLD, sh('{ seq 3000000; echo DONE; } >> run.log')],
])('matches in a file that %s', async ([, before, steps], { box }) => {
  if (before) box.write('run.log', before);
  expect(await box.run(FOLLOW, [steps, hang])).toMatchObject({
    status: 0,
    stdout: '',
    report: { match: { pattern: '^DONE$', source: 'run.log' } },
  });
});

test.for([
  ['is left alone', []],
  ['is touched', sh('touch run.log')],
  ['has its mode changed', sh('chmod 600 run.log')],
  ['gets other lines', repeat(3, [append('step\n'), sleep(100)])],
])("the last run's line does not match when the file %s", async ([, steps], { box }) => {
  box.write('run.log', OLD);
  expect((await box.run(FOLLOW, [steps, sleep(500), exit(9)])).status).toBe(9);
});

test('is read once more after the command ends, to its unended last line', async ({ box }) => {
  const { status, report } = await box.run(FOLLOW, [append('DONE'), exit(9)]);
  expect([status, report.match.source]).toEqual([0, 'run.log']);
});

test('a file that is named twice counts once', async ({ box }) => {
  expect((await box.run([...FOLLOW, '--file', './run.log', '-m', '2'], [append('DONE\n'), exit(9)])).status).toBe(9);
});

test('--stream none matches only the file, and still shows the streams', async ({ box }) => {
  const result = await box.run([...FOLLOW, '--stream', 'none'], ['DONE\n', exit(9)]);
  expect(result).toMatchObject({ status: 9, stdout: 'DONE\n' });
});

test('a growing file is activity for --idle-timeout', async ({ box }) => {
  const command = [repeat(10, [append('step\n'), sleep(200)]), exit(9)];
  expect((await box.run(['--file', 'run.log', '--idle-timeout', '1.5'], command)).status).toBe(9);
});

test.for(['fifo', '/dev/null'])('%s is refused, with a way to read it', async (path, { box }) => {
  execFileSync('mkfifo', [box.path('fifo')]);
  const { status, stderr, hasStarted } = await box.run(['-u', 'GO', '--file', path], []);
  expect([status, stderr, hasStarted]).toEqual([125, expect.stringContaining(`-- cat ${path}`), false]);
});

test('a path that turns into a folder stops the run', async ({ box }) => {
  const { status, stderr } = await box.run(FOLLOW, [sh('mkdir run.log'), hang]);
  expect(status).toBe(125);
  expect(stderr).toContain('cannot read run.log: not a regular file');
});

test.for([
  [[], undefined, 123, ['old-failure']],
  [['--from', 'start'], undefined, 123, []],
  [['--from', 'end'], undefined, 124, []],
  [['--from', 'start'], [hang], 123, []],
  [[], [hang], 124, []],
])("with %j and the command %j, an earlier attempt's NaN gives %i", async ([from, command, status, codes], { box }) => {
  box.write('run.log', 'r = 1\nr = nan\n');
  const result = await box.run(['--file', 'run.log', '--fail-if', 'r > 9', '-t', '1', ...from], command);
  expect([result.status, result.notices.map(({ code }) => code).filter((code) => code === 'old-failure')]).toEqual([
    status,
    codes,
  ]);
});

test('a failure in a new line does not name --from', async ({ box }) => {
  box.write('run.log', 'r = 1\n');
  const options = ['--file', 'run.log', '--until', 'r = 1', '--fail-if', 'r > 9', '--then', 'go on'];
  const { status, notices } = await box.run(options, undefined, { scripts: { 'go on': [append('r = 10\n'), hang] } });
  expect([status, notices]).toEqual([123, []]);
});

test.for([
  [['--from', 'end'], '--from needs --file'],
  [['--from', 'top', '--file', 'run.log'], 'write start or end'],
])('%j is refused', async ([options, cause], { box }) => {
  expect(await box.run(['-u', 'GO', ...options], [])).toMatchObject({
    status: 125,
    stderr: expect.stringContaining(cause),
  });
});
