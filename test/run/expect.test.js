import { expect } from 'vitest';
import { test } from '../support/scripted.js';
import { exit, hang, onSignal, sh, sleep } from '../support/steps.js';

const NEAR = "--expect 'abs(E + 5.5) < 0.01'";
const STOP = `--stop-if 'res < 1e-6' ${NEAR}`;

test.for([
  ['holds at the deciding line', STOP, ['E=-3 res=1\nE=-5.5 res=2e-9\n', hang], 0, 'matched'],
  ['does not hold there', STOP, ['E=-3 res=1\nE=-5.4 res=2e-9\n', hang], 123, 'failed'],
  ['held only before', STOP, ['E=-5.5 res=1\nE=-3 res=2e-9\n', hang], 123, 'failed'],
  ['holds only after', `${STOP} --delay 1`, ['E=-3 res=2e-9\nE=-5.5\n', hang], 123, 'failed'],
  ['is NaN', STOP, ['E=nan res=2e-9\n', hang], 123, 'failed'],
  ['was NaN before', `--strict ${STOP}`, ['E=nan res=1\nE=-5.5 res=2e-9\n', hang], 0, 'matched'],
  ['is unknown', STOP, ['res=2e-9\n', hang], 123, 'failed'],
  ['is one of two', `${STOP} --expect 'count(res) > 1'`, ['E=-5.5 res=2e-9\n', hang], 123, 'failed'],
  ['follows a pattern', `-u DONE ${NEAR}`, ['E=-5.5\nDONE\n', hang], 0, 'matched'],
  ['follows the clock', `--stop-if 'elapsed() > 1' ${NEAR}`, ['E=-3\n', hang], 123, 'failed'],
  ['had its value before --after', `--after GO -u DONE ${NEAR}`, ['E=-5.5\nGO\nDONE\n', hang], 123, 'failed'],
  ['stands alone, and holds', NEAR, ['E=-3\nE=-5.5\n'], 0, 'exited'],
  ['stands alone, and does not', NEAR, ['E=-5.5\nE=-3\n'], 123, 'failed'],
  ['reads the clock', "--expect 'elapsed() < 2'", [sleep(3000)], 123, 'failed'],
  ['meets an end before the success', STOP, ['E=-3 res=1\n'], 123, 'failed'],
  ['meets an end before an --after', `--after GO ${STOP}`, ['E=-5.5\n'], 123, 'failed'],
  ['is not tested without the success that was required', `--require-match ${STOP}`, ['E=-3 res=1\n'], 122, 'exited'],
  ["is not tested after the command's failure", NEAR, ['E=-3\n', exit(4)], 4, 'exited'],
  ['is not tested at a timeout', `${NEAR} -t 1`, ['E=-3\n', hang], 124, 'timeout'],
])('an expectation that %s', async ([, options, command, status, outcome], { box }) => {
  const result = await box.run(options, command);
  expect([result.status, result.report.outcome]).toEqual([status, outcome]);
});

test.for([
  [STOP, [hang], { source: 'stdout', line: 'E=-5.4 res=2e-9' }],
  [NEAR, [], { source: 'end', line: '' }],
])('%s says what it found', async ([options, rest, place], { box }) => {
  const { stderr, report } = await box.run(options, ['E=-5.4 res=2e-9\n', rest]);
  expect(report.match).toEqual({ pattern: 'abs(E + 5.5) < 0.01', groups: { E: '-5.4' }, ...place });
  expect(stderr).toMatch(/failed: --expect '.*' did not hold after \S+: E = -5.4, abs\(E \+ 5.5\) = 0.1;/);
});

test('it comes before --then, and the solver is still asked to save', async ({ box }) => {
  const scripts = { use: [sh('touch used')], ask: [sh('echo $PIPEWATCH_OUTCOME > outcome')] };
  const command = [onSignal([sleep(1000)]), 'E=-3 res=2e-9\n', hang];
  const { report } = await box.run(`${STOP} --then use --stop-signal USR2 --stop-command ask`, command, { scripts });
  expect([report.cleanStop, box.has('used'), box.read('outcome')]).toEqual([true, false, 'failed\n']);
});

test.for([
  [NEAR, ['expect-untested']],
  [`${NEAR} -u DONE`, []],
])('on a file, which has no end, %s gets %j', async ([options, codes], { box }) => {
  box.write('log', 'E=-5.5\n');
  const { status, notices } = await box.run(`--file log -t 1 ${options}`);
  expect([status, notices.map(({ code }) => code)]).toEqual([124, codes]);
});
