// Each warning that real pipes and processes have a part in. test/run/ has the tables.
import { expect } from 'vitest';
import { until } from '../support/sandbox.js';
import { test } from '../support/test.js';

const STRICT = ['--strict', '--report', 'r.json'];
const warningsIn = (box) => box.json('r.json').warnings.flatMap(({ code, level }) => (level === 'warning' ? code : []));

test('--strict gives 121 for a warning, unless that is allowed', async ({ box }) => {
  const args = ['--stop-if', 'res < 1e-6', '--fail-if', 'iter > 2', '-c', 'echo step=900 res=1e-9; exec sleep 40'];
  expect([(await box.run([...STRICT, ...args])).status, warningsIn(box)]).toEqual([121, ['no-sample']]);
  expect((await box.run([...STRICT, '--allow', 'no-sample', ...args])).status).toBe(0);
});

test('121 leaves nothing running', async ({ box }) => {
  const leave = ['-u', 'UP', '--fail-if', 'load > 9', '--leave-running', '--log', 'log'];
  const { status, stderr } = await box.run([...STRICT, ...leave, '-c', 'echo UP; exec sleep 40']);
  expect([status, box.processes(), box.json('r.json').tree]).toEqual([121, [], undefined]);
  expect(stderr).toContain('stopped 1 process');
});

test.for([
  "pipewatch $RULES -c 'cat tests; exec sleep 40'",
  'pipewatch $RULES < tests',
  'cat tests | pipewatch $RULES',
  'pipewatch $RULES --file tests',
])('a failure that was written with the success is quoted: %s', async (line, { box }) => {
  box.write('tests', `TEST PASSED\n${'more\n'.repeat(10_000)}TEST FAILED\n`);
  const { status, stderr } = await box.bash(line, { env: { RULES: '--strict -u PASSED --fail-on FAILED' } });
  expect([status, stderr]).toEqual([121, expect.stringContaining('"TEST FAILED" came after the stop was decided')]);
});

test('a save that fails at an interrupt is warned of', async ({ box }) => {
  const solver = 'echo GO; until [ -e EXIT ]; do sleep .02; done; echo FATAL: no space';
  const running = box.start([...STRICT, '--fail-on', 'FATAL', '--stop-file', 'EXIT', '-c', solver]);
  await running.printed('GO');
  running.child.kill('SIGTERM');
  expect([(await running.done).signal, warningsIn(box)]).toEqual(['SIGTERM', ['late-failure']]);
});

test('a run that is ended by the stop file of another is not trusted', async ({ box }) => {
  const solver = ['--stop-file', 'EXIT', '-c', 'echo GO; until [ -e EXIT ]; do sleep .02; done; : > seen'];
  const other = box.start([...STRICT, '-t', '1h', ...solver]);
  await other.printed('GO');
  const stopped = ['--stop-file', 'EXIT', '-c', 'echo GO; until [ -e seen ]; do sleep .02; done'];
  expect((await box.run(['--strict', '-u', 'GO', ...stopped])).status).toBe(0);
  expect([(await other.done).status, warningsIn(box)]).toEqual([121, ['foreign-stop-file']]);
});

test('nor is one whose stop file was there only for a moment', async ({ box }) => {
  const script = 'echo up; read -r _; : > EXIT; rm EXIT';
  const running = box.start([...STRICT, '-t', '1h', '--stop-file', 'EXIT', '-c', script]);
  await running.printed('up');
  running.child.stdin.end('\n');
  expect([(await running.done).status, warningsIn(box)]).toEqual([121, ['foreign-stop-file']]);
});

test.for([
  [['--stop-signal', 'USR1'], 121, ['not-saved']],
  [[], 0, []],
])('a writer that cannot be found, with %j, gives %i', async ([way, status, warnings], { box }) => {
  // The writer is this test, which is no stage of a pipeline.
  const running = box.start([...STRICT, '-u', 'GO', ...way]);
  running.child.stdin.write('GO\n');
  expect([(await running.done).status, warningsIn(box)]).toEqual([status, warnings]);
});

test('a server that has ended, even with status 0, was not left running', async ({ box }) => {
  const leave = ['-u', 'UP', '--leave-running', '--log', 'log'];
  // A line with no end is judged at the command's exit, and else only after a silence.
  const { status } = await box.run([...STRICT, ...leave, '-c', 'printf UP']);
  expect([status, warningsIn(box)]).toEqual([121, ['command-died']]);
});

test('an --expect that fails leaves nothing running', async ({ box }) => {
  const leave = ['-u', 'UP', '--expect', 'workers == 4', '--leave-running', '--log', 'log'];
  const { status } = await box.run([...leave, '-c', 'echo workers=3; echo UP; exec sleep 40']);
  expect([status, box.processes()]).toEqual([123, []]);
});

test.for([
  ['res = 5\nres = 0.', ['--stop-if', 'res < 1e-6'], 121],
  ['res = 5\nres = 0.', ['--expect', 'res < 1e-6'], 121],
  ['res = 5\nres = 0.', ['-u', 'res = (?<r>\\S+)', '--when', 'r < 1e-6'], 121],
  ['res = 5\nres = 0.\n', ['--stop-if', 'res < 1e-6'], 0],
  ['res = 5\nres = 0.5 at step 1', ['--stop-if', 'res < 1'], 0],
])('the end of a pipe after %j, with %j, gives %i', async ([input, rules, expected], { box }) => {
  const { status } = await box.run([...STRICT, ...rules], { input });
  expect([status, warningsIn(box)]).toEqual([expected, expected ? ['unfinished-number'] : []]);
});

test('a job that is killed in the middle of a number is not trusted', async ({ box }) => {
  const job = box.spawn('sh', ['-c', "printf 'res = 5\\nres = 0.' > log; echo up; exec sleep 40"]);
  await job.printed('up');
  // The CSV shows that the watcher has started.
  const watcher = box.start([
    ...STRICT,
    '--pid',
    String(job.child.pid),
    '--file',
    'log',
    '--stop-if',
    'res < 1e-6',
    '--values',
    'v.csv',
  ]);
  await until(() => box.has('v.csv'));
  job.child.kill('SIGKILL');
  expect([(await watcher.done).status, warningsIn(box)]).toEqual([121, ['unfinished-number']]);
});
