import { describe, expect } from 'vitest';
import { test } from '../support/scripted.js';
import { closeStdout, dieOf, exit, hang, onSignal, repeat, seq, sh, sleep, stderr } from '../support/steps.js';

const GO = ['-u', 'GO'];
const BAD = [...GO, '--fail-on', 'BAD'];
const SMALL = ['-u', 'r = (?<r>\\S+)', '--when', 'r < 1e-6'];

// Commands that end in `exit(9)` show that nothing matched.
test.for([
  ['a match beats the exit status', GO, ['GO', exit(3)], 0],
  ["no match gives the command's status", GO, [exit(3)], 3],
  ['death by a signal gives 128+n', GO, [dieOf('SIGSEGV')], 139],
  ['any of several patterns', [...GO, '-u', 'other'], ['other\n', hang], 0],
  ['-i', ['-i', '-u', 'größe'], ['GRÖßE\n', hang], 0],
  ['case counts without -i', GO, ['go\n', exit(9)], 9],
  ['-F', ['-F', '-u', '(a.b['], ['(a.b[\n', hang], 0],
  ['-F has no wildcards', ['-F', '-u', 'a.b'], ['axb\n', exit(9)], 9],
  ['stderr is watched', GO, [stderr('GO\n'), hang], 0],
  ['--stream stdout', [...GO, '--stream', 'stdout'], [stderr('GO\n'), exit(9)], 9],
  ['--stream stderr', [...GO, '--stream', 'stderr'], ['GO\n', exit(9)], 9],
  ['streams do not join', GO, ['G', stderr('O\n'), exit(9)], 9],
  ['--require-match after status 0', [...GO, '--require-match'], [], 122],
  ['--require-match after another status', [...GO, '--require-match'], [exit(9)], 9],
  ['--preserve-status at a match', [...GO, '--preserve-status'], ['GO\n', hang], 143],
  ['--preserve-status at a timeout', ['-t', '.1', '--preserve-status'], [hang], 143],
  ['--preserve-status at a failure', [...BAD, '--preserve-status'], [onSignal(exit(6)), 'BAD\n', hang], 6],
  ['a prompt', ['-u', 'Continue\\?'], ['Continue? ', hang], 0],
  ['$ waits for the end of the line', ['-u', '^step 1$'], ['step 1', sleep(600), '0\n', exit(4)], 4],
  ['a prompt counts once', [...GO, '-m', '2'], ['GO', sleep(600), '\n', exit(9)], 9],
  ['--count adds up both streams', [...GO, '-m', '3'], ['GO GO\n', stderr('GO\n'), 'GO\n', hang], 0],
  ['--count not reached', [...GO, '-m', '3'], ['GO GO\n', 'GO\n', exit(9)], 9],
  ['--encoding', ['-u', '^Готово$', '--encoding', 'windows-1251'], [Buffer.from('c3eef2eee2ee0a', 'hex'), exit(9)], 0],
  ['--ignore', [...BAD, '--ignore', '^#'], ['# GO BAD\n', exit(9)], 9],
  ['on one line, failure wins', BAD, ['GO BAD\n', hang], 123],
  ['on one stream, the first line wins', BAD, ['GO\nBAD\n', hang], 0],
  ['also when it is the failure', BAD, ['BAD\nGO\n', hang], 123],
  ['a failure waiting on the other stream wins', BAD, [stderr('BAD\n'), 'GO\n', hang], 123],
  ['also behind much output', BAD, [seq(50_000), 'BAD\n', stderr('GO\n'), hang], 123],
  ['also unfinished', BAD, [stderr('BAD'), 'GO\n', hang], 123],
  ['also in a file', [...BAD, '--file', 'log'], [sh('echo BAD > log'), 'GO\n', hang], 123],
  ['a failure in the dying words does not', BAD, [onSignal(stderr('BAD\n')), 'GO\n', hang], 0],
  ['a failure during --delay wins', [...BAD, '--delay', '20'], ['GO\n', sleep(200), 'BAD\n'], 123],
  ['a timeout only cuts --delay short', [...GO, '--delay', '1h', '-t', '2'], ['GO\n', hang], 0],
  ['a failure beats status 0', BAD, ['BAD\n'], 123],
  ['--when', SMALL, ['r = 9.1D-07\n', hang], 0],
  ['--when not met', SMALL, ['r = 1e-3\n', 'r = NaN\n', exit(9)], 9],
  ['--when on a failure', ['--fail-on', 'r = (?<r>\\S+)', '--when', 'r > 1e6'], ['r = ****\n', hang], 123],
  ['--timeout', ['-t', '100ms'], repeat(500, ['busy\n', sleep(20)]), 124],
  ['--timeout 0 is none', ['-t', '0'], [sleep(200), exit(9)], 9],
  ['a timeout beyond 24.8 days', ['-t', '40d', '--idle-timeout', '40d'], [sleep(200), exit(9)], 9],
  ['--idle-timeout', ['--idle-timeout', '.2'], ['once\n', hang], 124],
  ['any byte is activity', ['--idle-timeout', '1.5'], [repeat(10, ['.', sleep(200)]), exit(9)], 9],
  [
    'but not on an unwatched stream',
    ['--idle-timeout', '.3', '--stream', 'stdout'],
    repeat(500, [stderr('\n'), sleep(20)]),
    124,
  ],
  ['a pattern that would backtrack for ever', ['-u', '^(a+)+$'], [`${'a'.repeat(60)}!\n`, 'aaa\n', hang], 0],
])('%s', async ([, options, command, status], { box }) => {
  expect((await box.run(options, command)).status).toBe(status);
});

describe('--delay', () => {
  test('shows what follows the match, but not the dying words', async ({ box }) => {
    const command = [onSignal('dying\n'), 'GO\nrow 1\n', sleep(100), 'row 2\n', hang];
    expect(await box.run([...GO, '--delay', '1.5'], command)).toMatchObject({
      status: 0,
      stdout: 'GO\nrow 1\nrow 2\n',
    });
  });

  test('lets a stack trace finish, and ends with the command', async ({ box }) => {
    const result = await box.run([...BAD, '--delay', '1h'], ['BAD\n', sleep(300), 'at main\n']);
    expect(result).toMatchObject({ status: 123, stdout: 'BAD\nat main\n' });
  });
});

const CUT = 'res = 0.53\nres = 0.';
test.for([
  ['a crash', [], [CUT, dieOf('SIGSEGV')], 139],
  ['a failure, in a file', ['--file', 'log'], [sh(`printf '${CUT}' > log`), exit(3)], 3],
  ['status 0', [], [CUT], 0],
  ['the close of its stream', [], [CUT, closeStdout, hang], 0],
])('a last number counts unless the command fails: %s', async ([, options, command, status], { box }) => {
  expect((await box.run(['--stop-if', 'res < 1e-6', '--require-match', ...options], command)).status).toBe(status);
});

test.for([
  ['8080', [sleep(400), '80\n'], []],
  ['80', [], [{ code: 'unfinished-group', line: 'port 80' }]],
])('a group at the end of an unfinished line waits, and becomes %s', async ([p, rest, expected], { box }) => {
  const { report, notices } = await box.run(['-u', 'port (?<p>\\d+)'], ['port 80', rest, hang]);
  expect([report.match.groups, notices]).toEqual([{ p }, expected]);
});

test.for([
  [['--match-timeout', '1.5', '--then', 'slow'], ['GO\n', hang], 0],
  [['--match-timeout', '1.5', '--delay', '2'], ['GO\n', hang], 0],
  [['--match-timeout', '.1'], [hang], 124],
  [['--match-timeout', '1m'], [], 122],
])('%j', async ([options, command, status], { box }) => {
  expect((await box.run([...GO, ...options], command, { scripts: { slow: [sleep(2000)] } })).status).toBe(status);
});

test.for(['int', 'SIGINT', '2'])('takes the signal as %s', async (signal, { box }) => {
  const { report } = await box.run([...GO, '-s', signal], ['GO\n', hang]);
  expect(report.stopped).toMatchObject([{ signal: 'SIGINT' }]);
});
