import { expect } from 'vitest';
import { test } from '../support/test.js';
import { IS_THOROUGH, ifThorough } from '../support/thorough.js';

const GO = ['-u', 'GO'];
const BAD = [...GO, '--fail-on', 'BAD'];

// Each status once, and the races that only real pipes have. test/run/verdicts.test.js has the whole table.
test.for([
  ['a match beats the exit status', GO, 'printf GO; exit 3', 0],
  ['a prompt', ['-i', '-F', '-u', 'continue?'], "printf 'Continue? '; sleep 40", 0],
  ['--count adds up both streams', [...GO, '-m', '3'], 'echo GO GO; echo GO >&2; echo GO; sleep 40', 0],
  ['--stream and --ignore', [...GO, '--stream', 'stdout', '--ignore', '#'], "echo GO >&2; echo '# GO'; exit 9", 9],
  ['--encoding', ['-u', '^Го$', '--encoding', 'windows-1251'], "printf '\\303\\356\\n'; exit 9", 0],
  ['--when', ['-u', 'r = (?<r>\\S+)', '--when', 'r < 1e-6'], 'echo r = 9.1D-07; sleep 40', 0],
  ['a failure waiting on the other stream wins', BAD, 'echo BAD >&2; echo GO; sleep 40', 123],
  ['also behind much output', BAD, 'seq 50000; echo BAD; echo GO >&2; sleep 40', 123],
  ['a failure during --delay wins', [...BAD, '--delay', '20'], 'echo GO; sleep .2; echo BAD', 123],
  ['--after', [...GO, '--after', 'A'], 'echo GO; echo A; exit 9', 9],
  ['--match-timeout', [...GO, '--match-timeout', '.1'], 'sleep 40', 124],
  ['a timeout beyond 24.8 days', ['-t', '40d', '--idle-timeout', '40d'], 'sleep .2; exit 9', 9],
  ['a pattern that would backtrack for ever', ['-u', '^(a+)+$'], `echo ${'a'.repeat(60)}!; echo aaa; sleep 40`, 0],
  ...ifThorough(
    ['death by a signal gives 128+n', GO, 'kill -SEGV $$', 139],
    ['--preserve-status', [...GO, '--preserve-status'], 'echo GO; sleep 40', 143],
    ['also in a file', [...BAD, '--file', 'log'], 'echo BAD > log; echo GO; sleep 40', 123],
    ['--idle-timeout', ['--idle-timeout', '.2'], 'echo once; sleep 40', 124],
  ),
])('%s', async ([, options, script, status], { box }) => {
  expect((await box.run([...options, '-c', `ulimit -c 0; ${script}`])).status).toBe(status);
});

test('a pattern that cannot be run in time stops the run and is named', async ({ box }) => {
  const { status, stderr } = await box.run(['-u', '^(a+)+(?=b)', '-c', `echo ${'a'.repeat(60)}; sleep 40`]);
  expect(status).toBe(125);
  expect(stderr).toContain('/^(a+)+(?=b)/ takes too long');
});

test.runIf(IS_THOROUGH)('costly patterns slow a flood of output down, and are not blamed for it', async ({ box }) => {
  const costly = Array.from({ length: 200 }, (_, index) => ['--fail-on', `^(?!\\d)\\S{${index + 3}}$`]).flat();
  const { status } = await box.run(['-u', 'GO', ...costly, '--no-echo', '-c', 'yes 1 | head -c 800000; echo GO']);
  expect(status).toBe(0);
});

test('a failure on the other stream brings back what followed the match', async ({ box }) => {
  // pipewatch is suspended while both are written, so that it finds them at the same time.
  const script = "kill -STOP $PPID; printf 'GO\\nmore\\n'; echo BAD >&2; kill -CONT $PPID; sleep 40";
  expect(await box.run([...BAD, '-c', script])).toMatchObject({ status: 123, stdout: 'GO\nmore\n' });
});
