import { describe, expect } from 'vitest';
import { test } from '../support/scripted.js';
import { background, exit, hang, redirected, repeat, sh, sleep } from '../support/steps.js';

const UP = ['-u', 'UP'];
const FILE = [...UP, '--file', 's.log'];
const log = (line) => sh(`echo ${line} >> s.log`);
const daemon = (...steps) => [sh(': > s.log'), redirected(steps)];

test.for([
  [
    'ends nothing while success is required',
    ['--require-match', '--linger', '.1'],
    daemon(sleep(1000), log('UP'), hang),
    'matched',
  ],
  ['is watched until its tree ends', ['--require-match'], daemon(sleep(500)), 'exited'],
  ['is watched until a timeout', ['--match-timeout', '.5', '--linger', '.1'], daemon(hang), 'timeout'],
  ['is not waited for if it fails', ['--require-match', '--linger', '.1'], [daemon(hang), exit(3)], 'exited'],
  [
    'is watched while the file grows',
    ['--linger', '1.5'],
    daemon(repeat(9, [log('step'), sleep(200)]), log('UP'), hang),
    'matched',
  ],
  ['is stopped once the file is quiet', ['--linger', '.2'], daemon(hang), 'exited'],
])('a launcher that returns at once %s', async ([, options, command, outcome], { box }) => {
  expect((await box.run([...FILE, ...options], command)).report.outcome).toBe(outcome);
});

describe('a command that ends by itself', () => {
  test.for([
    ['a silent solver that holds its output', '', [background([sleep(9000), 'BAD\n'])], 121, ['work-cut-short']],
    ['a silent solver that writes a file', '--file s.log', daemon(sleep(9000), log('BAD')), 121, ['work-cut-short']],
    ['a solver that ends in time', '', [background([sleep(1000), 'done\n'])], 0, []],
    ['a helper that is not watched', '', [redirected(hang)], 0, []],
    ['anything, and fails', '', [background(hang), exit(3)], 3, []],
  ])('and leaves %s', async ([, options, command, status, codes], { box }) => {
    const result = await box.run(`--strict --fail-on BAD ${options}`, command);
    expect([result.status, result.notices.map(({ code }) => code)]).toEqual([status, codes]);
  });

  test('has its background solver watched for as long as it talks', async ({ box }) => {
    const solver = [repeat(12, ['step\n', sleep(200)]), 'UP\n', hang];
    expect(await box.run([...UP, '--linger', '1.5'], [background(solver), exit(7)])).toMatchObject({
      status: 0,
      stdout: `${'step\n'.repeat(12)}UP\n`,
    });
  });

  test('has its last, unended line tested while a leftover holds the pipe', async ({ box }) => {
    expect((await box.run(['-u', '^UP$', '--linger', '.1'], [background(hang), 'UP', exit(7)])).status).toBe(0);
  });

  test('gets no success from the clock after a crash, while its leftovers are watched', async ({ box }) => {
    expect((await box.run(['--stop-if', 'elapsed() > 1.5'], [background(hang), exit(3)])).status).toBe(3);
  });
});
