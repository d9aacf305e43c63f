// What a run tells of its steady values.
import { expect } from 'vitest';
import { withMargin } from '../../src/text.ts';
import { render, textsOf } from '../show/svg.js';
import { meanOf } from '../support/plain-statistics.js';
import { test } from '../support/scripted.js';
import { SIGNALS, samplesFrom } from '../support/signals.js';
import { hang, sh, sleep } from '../support/steps.js';

const SAMPLES = [...Array(20).fill(1e5), ...samplesFrom(SIGNALS.white(1), 900).map((noise) => 5 + noise)];
const printed = (samples) => samples.map((sample) => `x=${sample}\n`).join('');
const STOP = ['--require-match', '--stop-if', 'margin(x) < 0.2'];

test('the report, the status line and the plot give one answer', async ({ box }) => {
  const { status, stderr, report } = await box.run([...STOP, '--plot', 'x.svg'], [printed(SAMPLES)]);
  const { count, steady } = report.values.x;
  const mean = meanOf(SAMPLES.slice(20, count));
  expect([status, steady]).toEqual([0, { mean: expect.closeTo(mean, 12), margin: expect.closeTo(0.19, 1), from: 21 }]);
  const [shownMean, shownMargin] = [mean.toFixed(2), steady.margin.toFixed(2)];
  expect(stderr).toContain(`x is steady at ${shownMean} +/- ${shownMargin} from sample 21`);
  expect(textsOf(box.read('x.svg'))).toEqual(
    expect.arrayContaining([
      `steady at ${shownMean} ± ${shownMargin} from sample 21`,
      expect.stringContaining('start-up, partly off the scale'),
    ]),
  );
  const bandHeight = /height="([\d.]+)" opacity="0.6"/.exec(box.read('x.svg'))[1];
  expect([Number(bandHeight) > 5, render(box.read('x.svg')).curvePixels.length > 1000]).toEqual([true, true]);
});

test('a run that times out has its answer so far, and so has its plot while it runs', async ({ box }) => {
  const options = ['--stop-if', 'margin(x) < 1e-9', '--timeout', '10', '--plot', 'x.svg'];
  const { status, stderr, report } = await box.run(options, [
    printed(SAMPLES),
    sleep(4000),
    sh('cp x.svg early'),
    hang,
  ]);
  expect([status, report.values.x.steady.mean]).toEqual([124, expect.closeTo(meanOf(SAMPLES.slice(20)), 12)]);
  expect(stderr).toContain('x is steady at');
  expect(box.read('early')).toMatch(/still running.*steady at/s);
});

test.for([
  ['--after', ['--after', 'go', '--fail-if', 'steady(x) < 0'], 'go', 24],
  ['--reset', ['--reset', 'go'], 'go', 24],
  ['a gap', [], 'x=1,200', 24],
])('`from` counts the samples before %s too', async ([, options, line, from], { box }) => {
  const { report } = await box.run([...STOP, ...options], [printed([1, 2, 3]), `${line}\n`, printed(SAMPLES)]);
  expect(report.values.x.steady.from).toBe(from);
});

test('an expression is in the status line, and not under a name in the report', async ({ box }) => {
  const { stderr, report } = await box.run(
    ['--stop-if', 'margin(2 * x) < 0.01 * abs(steady(2 * x)) + 1'],
    [printed(SAMPLES)],
  );
  expect(stderr.match(/2 \* x is steady at \S+ \+\/- \S+ from sample 21/g)).toHaveLength(1);
  expect(report.values.x).not.toHaveProperty('steady');
});

test('a value that never varies does not stop the run, and a hint says so', async ({ box }) => {
  const { status, report, notices } = await box.run(STOP, [printed(Array(500).fill(0))]);
  expect([status, report.values.x.steady]).toEqual([122, null]);
  expect(notices).toEqual([{ code: 'still-unknown', expression: 'margin(x)', samples: 500 }]);
});

test('a NaN is in the report, and leaves the plot without a band', async ({ box }) => {
  const { status, report } = await box.run([...STOP, '--plot', 'x.svg'], [printed(['nan', ...SAMPLES])]);
  expect([status, report.values.x.steady]).toEqual([122, { mean: 'NaN', margin: 'NaN', from: 1 }]);
  expect(box.read('x.svg')).not.toContain('steady at');
});

test.for([
  [301.27, 2.97, '301.3 +/- 3.0'],
  [-123456.789, 0.0123, '-123456.789 +/- 0.012'],
  [-123456.789, 123, '-123460 +/- 120'],
  [1.23456e-9, 2.34e-12, '1.2346e-9 +/- 2.3e-12'],
  [0.1, 0, '0.1 +/- 0'],
  [0, 0, '0 +/- 0'],
])('%d with the margin %d is shown as %s', ([mean, margin, text]) => {
  expect(withMargin(mean, margin)).toBe(text);
});
