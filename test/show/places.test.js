import { expect } from 'vitest';
import { test } from '../support/scripted.js';
import { linesOf } from '../support/values.js';

/** The count, the number and the outcome of each place. */
const placesIn = (stdout) =>
  [...stdout.matchAll(/^ *(\d+) {2}(.*?) +((?:not )?read.*)$/gm)].map(([, count, number, outcome]) => [
    Number(count),
    number.trim(),
    outcome,
  ]);

test('--list --show has each place of the name, and why it was read or not', async ({ box }) => {
  const log = `Temp is set below / Step Temp / 0 3 / 50 2 / Final Temp = 9 / Step Temp / 100 1 / 150 1.2.3 / AVERAGES / Step Temp / 0 7`;
  const { stdout } = await box.run('--list --show Temp', [linesOf(log)]);
  expect(placesIn(stdout)).toEqual([
    [3, '3', 'read'],
    [1, '9', 'not read: the name is read elsewhere'],
    [1, '1.2.3', 'not read: no plain number'],
    [1, '7', 'not read: among averages'],
    [1, '', 'not read: no label or heading of a number'],
  ]);
  expect(stdout).toContain('| Step Temp\n       | 0 3\n');
  expect(stdout).toContain('| Temp is set below\n');
});

test.for([
  ['--show x', 'x stands nowhere in the output\n'],
  ["--show y --track 'a=(?<y>.*)'", 'y is read by --track, and nowhere else\n'],
])('--list %s says why it has no places', async ([options, expected], { box }) => {
  expect((await box.run(`--list ${options}`, ['a=1\n'])).stdout).toBe(expected);
});

test('a line from the command stays text', async ({ box }) => {
  expect((await box.run('--list --show a', ['a=1 \u202e##[error]\n'])).stdout).toContain('a=1 \\u202e#\\x23[error]');
});

test.for(['Total force', '"Total force"'])('--show %s records the value, and needs no rule', async (name, { box }) => {
  const result = await box.run(['--show', name, '--values', 'v.csv'], ['Total force = 2\nx = 1\nTotal force = 3\n']);
  expect(result).toMatchObject({
    status: 0,
    notices: [],
    report: { values: { 'Total force': { count: 2, last: 3 } } },
  });
  expect(box.read('v.csv').match(/(?<=^[\d.]+,).*/gm)).toEqual(['Total force,2', 'Total force,3']);
  expect(result.stderr).toMatch(/Total force.*2 samples/);
});

test('the samples that --list counts are those that --values writes', async ({ box }) => {
  const { report } = await box.run('--list --values v.csv', ['max Cd = 1e-5\nCd = 0.7\nCd = 0.8\n']);
  expect([report.values.Cd.count, box.read('v.csv').match(/(?<=,Cd,).*/g)]).toEqual([3, ['0.00001', '0.7', '0.8']]);
});
