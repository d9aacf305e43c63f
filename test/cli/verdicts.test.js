import { describe, expect } from 'vitest';
import { test } from '../support/test.js';

const GO = ['-u', 'GO'];
const BAD = [...GO, '--fail-on', 'BAD'];

/** Scripts that end in `exit 9` show that nothing matched. */
const CASES = [
  ['a match beats the exit status', GO, 'printf GO; exit 3', 0],
  ["no match gives the command's status", GO, 'exit 3', 3],
  ['death by a signal gives 128+n', GO, 'kill -SEGV $$', 139],
  ['any of several patterns', [...GO, '-u', 'other'], 'echo other; sleep 40', 0],
  ['-i', ['-i', '-u', 'größe'], 'echo GRÖßE; sleep 40', 0],
  ['case counts without -i', GO, 'echo go; exit 9', 9],
  ['-F', ['-F', '-u', '(a.b['], "echo '(a.b['; sleep 40", 0],
  ['-F has no wildcards', ['-F', '-u', 'a.b'], 'echo axb; exit 9', 9],
  ['stderr is watched', GO, 'echo GO >&2; sleep 40', 0],
  ['--stream stdout', [...GO, '--stream', 'stdout'], 'echo GO >&2; exit 9', 9],
  ['--stream stderr', [...GO, '--stream', 'stderr'], 'echo GO; exit 9', 9],
  ['streams do not join', GO, 'printf G; printf "O\\n" >&2; exit 9', 9],
  ['--require-match after status 0', [...GO, '--require-match'], 'true', 122],
  ['--require-match after another status', [...GO, '--require-match'], 'exit 9', 9],
  ['--preserve-status at a match', [...GO, '--preserve-status'], 'echo GO; sleep 40', 143],
  ['--preserve-status at a timeout', ['-t', '.1', '--preserve-status'], 'sleep 40', 143],
  [
    '--preserve-status at a failure',
    [...BAD, '--preserve-status'],
    "trap 'exit 6' TERM; echo BAD; while :; do sleep .05; done",
    6,
  ],
  ['a prompt', ['-u', 'Continue\\?'], "printf 'Continue? '; sleep 40", 0],
  ['$ waits for the end of the line', ['-u', '^step 1$'], "printf 'step 1'; sleep .6; echo 0; exit 4", 4],
  ['a prompt counts once', [...GO, '-m', '2'], 'printf GO; sleep .6; echo; exit 9', 9],
  ['--count adds up both streams', [...GO, '-m', '3'], 'echo GO GO; echo GO >&2; echo GO; sleep 40', 0],
  ['--count not reached', [...GO, '-m', '3'], 'echo GO GO; echo GO; exit 9', 9],
  [
    '--encoding',
    ['-u', '^Готово$', '--encoding', 'windows-1251'],
    "printf '\\303\\356\\362\\356\\342\\356\\n'; exit 9",
    0,
  ],
  ['--ignore', [...BAD, '--ignore', '^#'], "echo '# GO BAD'; exit 9", 9],
  ['on one line, failure wins', BAD, 'echo GO BAD; sleep 40', 123],
  ['on one stream, the first line wins', BAD, "printf 'GO\\nBAD\\n'; sleep 40", 0],
  ['also when it is the failure', BAD, "printf 'BAD\\nGO\\n'; sleep 40", 123],
  ['a failure waiting on the other stream wins', BAD, 'echo BAD >&2; echo GO; sleep 40', 123],
  ['also behind much output', BAD, 'seq 50000; echo BAD; echo GO >&2; sleep 40', 123],
  ['also unfinished', BAD, 'printf BAD >&2; echo GO; sleep 40', 123],
  ['also in a file', [...BAD, '--file', 'log'], 'echo BAD > log; echo GO; sleep 40', 123],
  [
    'a failure in the dying words does not',
    BAD,
    "trap 'echo BAD >&2; exit' TERM; echo GO; while :; do sleep .05; done",
    0,
  ],
  ['a failure during --delay wins', [...BAD, '--delay', '20'], 'echo GO; sleep .2; echo BAD', 123],
  ['a timeout only cuts --delay short', [...GO, '--delay', '1h', '-t', '2'], 'echo GO; sleep 40', 0],
  ['a failure beats status 0', BAD, 'echo BAD', 123],
  ['--when', ['-u', 'r = (?<r>\\S+)', '--when', 'r < 1e-6'], 'echo r = 9.1D-07; sleep 40', 0],
  ['--when not met', ['-u', 'r = (?<r>\\S+)', '--when', 'r < 1e-6'], 'echo r = 1e-3; echo r = NaN; exit 9', 9],
  ['--when on a failure', ['--fail-on', 'r = (?<r>\\S+)', '--when', 'r > 1e6'], "echo 'r = ****'; sleep 40", 123],
  ['--timeout', ['-t', '100ms'], 'while :; do echo busy; sleep .02; done', 124],
  ['--timeout 0 is none', ['-t', '0'], 'sleep .2; exit 9', 9],
  ['a timeout beyond 24.8 days', ['-t', '40d', '--idle-timeout', '40d'], 'sleep .2; exit 9', 9],
  ['--idle-timeout', ['--idle-timeout', '.2'], 'echo once; sleep 40', 124],
  [
    'any byte is activity',
    ['--idle-timeout', '1.5'],
    'for i in 1 2 3 4 5 6 7 8 9 0; do printf .; sleep .2; done; exit 9',
    9,
  ],
  [
    'but not on an unwatched stream',
    ['--idle-timeout', '.3', '--stream', 'stdout'],
    'while :; do echo >&2; sleep .02; done',
    124,
  ],
  ['a pattern that would backtrack for ever', ['-u', '^(a+)+$'], `echo ${'a'.repeat(60)}!; echo aaa; sleep 40`, 0],
];

test.for(CASES)('%s', async ([, options, script, status], { box }) => {
  expect((await box.run([...options, '-c', `ulimit -c 0; ${script}`])).status).toBe(status);
});

test('a pattern that cannot be run in time stops the run and is named', async ({ box }) => {
  const { status, stderr } = await box.run(['-u', '^(a+)+(?=b)', '-c', `echo ${'a'.repeat(60)}; sleep 40`]);
  expect(status).toBe(125);
  expect(stderr).toContain('the pattern /^(a+)+(?=b)/ takes too long');
});

test('costly patterns slow a flood of output down, and are not blamed for it', async ({ box }) => {
  const costly = Array.from({ length: 200 }, (_, index) => ['--fail-on', `^(?!\\d)\\S{${index + 3}}$`]).flat();
  const { status } = await box.run(['-u', 'GO', ...costly, '--no-echo', '-c', 'yes 1 | head -c 800000; echo GO']);
  expect(status).toBe(0);
});

test('a failure on the other stream brings back what followed the match', async ({ box }) => {
  // pipewatch is suspended while both are written, so that it finds them at the same time.
  const script = "kill -STOP $PPID; printf 'GO\\nmore\\n'; echo BAD >&2; kill -CONT $PPID; sleep 40";
  expect(await box.run([...BAD, '-c', script])).toMatchObject({ status: 123, stdout: 'GO\nmore\n' });
});

describe('--delay', () => {
  test('shows what follows the match, but not the dying words', async ({ box }) => {
    const script =
      "trap 'echo dying; exit' TERM; printf 'GO\\nrow 1\\n'; sleep .1; echo row 2; while :; do sleep .05; done";
    expect(await box.run([...GO, '--delay', '1.5', '-c', script])).toMatchObject({
      status: 0,
      stdout: 'GO\nrow 1\nrow 2\n',
    });
  });

  test('lets a stack trace finish, and ends with the command', async ({ box }) => {
    const result = await box.run([...BAD, '--delay', '1h', '-c', 'echo BAD; sleep .3; echo at main']);
    expect(result).toMatchObject({ status: 123, stdout: 'BAD\nat main\n' });
  });
});

describe('hints', () => {
  const hintsOf = ({ stderr }) => stderr.split('\n').filter((line) => line.startsWith('pipewatch: hint: '));
  const BLOCKS = 'for i in 1 2; do head -c 4096 /dev/zero; sleep 1; done';

  test.for([
    [[...GO, '-c', BLOCKS], 'block-buffered, so lines arrive late; try --pty'],
    [[...GO, '-t', '.1', 'sleep', '40'], 'nothing arrived on stdout'],
    [['-u', '/GO/', 'echo', 'GO'], 'the slashes in /GO/ are matched as text'],
    [[...GO, 'echo', '--fail-on', 'a b'], "run: pipewatch -u GO --fail-on 'a b' -- echo"],
    [['-u', 'r=(?<r>\\S+)', '--when', 'r<1', 'printf', 'r=0,5\\nr=0,4\\n'], '"0,5" has a decimal comma'],
  ])('once: %j', async ([args, text], { box }) => {
    expect(hintsOf(await box.run(args))).toEqual([expect.stringContaining(text)]);
    expect((await box.run(['-q', ...args])).stderr).toBe('');
  });

  test.for([
    [[...GO, '--pty', '-c', BLOCKS]],
    [[...GO, '--', 'echo', '--until', 'x']],
    [['-F', '-u', '/tmp/', 'true']],
  ])('none: %j', async ([args], { box }) => {
    expect(hintsOf(await box.run(args))).toEqual([]);
  });
});
