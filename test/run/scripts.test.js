import { describe, expect } from 'vitest';
import { test } from '../support/scripted.js';
import { dieOf, exit, hang, onSignal, sh, sleep } from '../support/steps.js';

const GO = ['-u', 'GO'];
const WAITS = ['GO\n', hang];
const scripts = { succeeds: [], fails: [exit(3)], slow: [sleep(2000)], hangs: [hang] };

describe('--then', () => {
  test('does not run without a match, which is a failure', async ({ box }) => {
    const { status } = await box.run([...GO, '--then', 'mark'], [], { scripts: { mark: [sh('touch ran')] } });
    expect([status, box.has('ran')]).toEqual([122, false]);
  });

  test.for(['--timeout', '--idle-timeout'])('is bound by %s', async (flag, { box }) => {
    const result = await box.run([...GO, flag, '1.5', '--then', 'hangs'], WAITS, { scripts });
    expect(result).toMatchObject({ status: 124, stderr: expect.stringContaining('before --then finished') });
  });

  test('names --match-timeout when --idle-timeout ends it', async ({ box }) => {
    const result = await box.run([...GO, '--idle-timeout', '1', '--then', 'hangs'], WAITS, { scripts });
    expect(result.stderr).toContain('use --match-timeout');
  });
});

test.for([
  ['--then', 'slow'],
  ['--delay', '1h'],
])('a command that dies during %s gets a warning, under -q too', async ([option, value], { box }) => {
  const result = await box.run([...GO, '-q', option, value], ['GO\n', exit(3)], { scripts });
  expect(result.notices).toEqual([
    { code: 'command-died', ending: 'exited with status 3', before: `${option} was over` },
  ]);
  expect(result.stderr).toBe(`pipewatch: ${result.report.warnings[0].text}\n`);
  expect(result.stderr).toContain('add --allow command-died');
});

describe('--stop-command', () => {
  test.for([
    ['fails', ['--stop-wait', '1h'], 'exited with status 3'],
    ['hangs', ['--stop-wait', '.3'], 'did not finish within --stop-wait'],
    ['succeeds', ['--stop-wait', '1'], 'did not end within --stop-wait'],
    ['hangs', ['--stop-wait', '1h', '-t', '1.5'], 'did not finish before the timeout'],
  ])('says so and goes on to the signal: one that %s, with %j', async ([script, options, trouble], { box }) => {
    expect(await box.run([...GO, '--stop-command', script, ...options], WAITS, { scripts })).toMatchObject({
      status: 0,
      notices: [{ code: 'stop-request-failed', trouble: expect.stringContaining(trouble), signal: 'SIGTERM' }],
      stderr: expect.stringMatching(/^pipewatch: .*SIGTERM\n.*ended by SIGTERM\n$/),
    });
  });

  test('does not run when there is nothing to stop', async ({ box }) => {
    const { status } = await box.run([...GO, '--stop-command', 'mark'], [], { scripts: { mark: [sh('touch ran')] } });
    expect([status, box.has('ran')]).toEqual([0, false]);
  });
});

test.for([
  ['fails during the script', [sleep(300), exit(7)], exit(0), 7],
  ['fails, and so does the script', [sleep(300), dieOf('SIGSEGV')], exit(1), 139],
  ['is a launcher that exits 0', [], exit(3), 3],
  ['lasts', hang, exit(0), 0],
  ['lasts, and fails at the stop', [onSignal(exit(5)), hang], exit(0), 0],
  ['prints a failure, and exits 0 at the stop', [onSignal(exit(0)), sleep(300), 'BAD\n', hang], exit(0), 123],
  ['lasts until the timeout, and exits 0 at the stop', [onSignal(exit(0)), hang], hang, 124],
])('--then with --preserve-status, if the command %s', async ([, rest, end, status], { box }) => {
  const args = ['-u', 'UP', '--fail-on', 'BAD', '-t', '9', '--then', 'check', '--preserve-status'];
  expect((await box.run(args, ['UP\n', rest], { scripts: { check: [sleep(1000), end] } })).status).toBe(status);
});
