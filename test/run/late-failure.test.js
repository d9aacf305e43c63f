import { expect } from 'vitest';
import { test } from '../support/scripted.js';
import { background, exit, hang, onSignal, seq, sh, sleep, stderr } from '../support/steps.js';

const LINES = '-u PASSED --fail-on FAILED';
const NUMBERS = "--stop-if 'r < 1' --fail-if 'r > 9'";
const SAVE = '--stop-signal USR2';
const saving = (...steps) => onSignal([sleep(1000), steps]);

test.for([
  ['in the same write', LINES, ['TEST PASSED\nTEST FAILED\n', hang], 'TEST FAILED'],
  ['behind much output', LINES, [`PASSED\n${seq(50_000)}FAILED\n`, hang], 'FAILED'],
  ['with no line end', LINES, ['PASSED\nFAILED', hang], 'FAILED'],
  ['just before the exit', LINES, ['PASSED\nFAILED\n'], 'FAILED'],
  ['in a file', `${LINES} --file log`, [sh("printf 'PASSED\\nFAILED\\n' > log"), hang], 'FAILED'],
  ['that is not shown', `${LINES} --no-echo`, ['PASSED\nFAILED\n', hang], 'FAILED'],
  ['by a condition', NUMBERS, ['r=0.5\nr=nan\n', hang], 'r=nan'],
  ['by a window across the success', "-u GO --fail-if 'min(r, 2) > 9'", ['r=1\nr=10\nGO\nr=11\n', hang], 'r=11'],
  ['by a count', "-u GO --track '(?<e>ERROR)' --fail-if 'count(e) > 1'", ['ERROR a\nGO\nERROR b\n', hang], 'ERROR b'],
  ['in a table', NUMBERS, ['n r\n1 5\n2 0.5\n3 0.4\n4 99\n', hang], '4 99'],
  ['while it saves', `${LINES} ${SAVE}`, [saving('write FAILED\n'), 'PASSED\n', hang], 'write FAILED'],
  ['on stderr while it saves', `${NUMBERS} ${SAVE}`, [saving(stderr('r=99\n')), 'r=0.5\n', hang], 'r=99'],
])('a failure after the success is a warning: %s', async ([, options, command, line], { box }) => {
  const { status, notices, report } = await box.run(`--strict ${options}`, command);
  expect([status, report.outcome, notices]).toMatchObject([121, 'matched', [{ code: 'late-failure', line }]]);
});

test.for([
  ['the answer to the plain signal', LINES, [onSignal('FAILED\n'), 'PASSED\n', hang]],
  ['a line that is ignored', `${LINES} --ignore '^0 '`, ['PASSED\n0 FAILED\n', hang]],
  ['a number in another form', NUMBERS, ['r=0.5\nr=1,200\nr=3 ms\n', hang]],
  ['a slow save', `-u GO --fail-if 'stalled(r) > 2s' ${SAVE}`, [saving(sleep(5000), 'r=1\n'), 'r=1\nGO\n', hang]],
])('%s is none', async ([, options, command], { box }) => {
  const { status, notices } = await box.run(`--strict ${options}`, command);
  expect([status, notices]).toEqual([0, []]);
});

const FAILS_TO_SAVE = [saving('write FAILED\n', exit(1)), 'working\n', hang];

test.for([
  ['a success', '-u working', FAILS_TO_SAVE, 121],
  ['a timeout', '-t 5', FAILS_TO_SAVE, 124],
  ['a silence', '--idle-timeout 5', FAILS_TO_SAVE, 124],
  ['a timeout whose status is preserved', '-t 5 --preserve-status', [saving('write FAILED\n'), 'up\n', hang], 121],
  ['the end of a launcher', '--allow work-cut-short', [background(FAILS_TO_SAVE), sleep(100)], 121],
])('a save that fails is known by its line alone, at %s', async ([, options, command, status], { box }) => {
  const result = await box.run(`--strict --fail-on FAILED ${SAVE} --allow failed-while-saving ${options}`, command);
  expect([result.status, result.notices[0]]).toMatchObject([status, { code: 'late-failure', line: 'write FAILED' }]);
  expect(result.stderr).toContain('; asked to save');
});

test('the answer to the plain signal at a timeout is none, and nor is more of a failure', async ({ box }) => {
  const timedOut = await box.run('--fail-on FAILED -t 5', [onSignal('FAILED\n'), 'up\n', hang]);
  const failed = await box.run(`--fail-on FAILED ${SAVE} --save-on failure`, [saving('FAILED\n'), 'FAILED\n', hang]);
  expect([timedOut.notices, failed.notices]).toEqual([[], []]);
});

test('the lines after the success change no value, and stay hidden', async ({ box }) => {
  const options = `${NUMBERS} --track '(?<name>[a-z])=(?<value>.*)' --values v.csv`;
  const { stdout, report } = await box.run(options, ['r=5\nr=0.5\nr=0.1\ns=1\nr=word\nr=99\n', hang]);
  expect([stdout, Object.keys(report.values)]).toEqual(['r=5\nr=0.5\n', ['r']]);
  expect(report.values.r).toMatchObject({ count: 2, last: 0.5, min: 0.5, max: 5 });
  expect(box.read('v.csv').trim().split('\n')).toHaveLength(3);
});

test('nor do they add to --list', async ({ box }) => {
  const { report } = await box.run('--list -u GO --fail-on BAD', ['a=1\na=2\nGO\na=3\n', hang]);
  expect(report.values.a.count).toBe(2);
});
