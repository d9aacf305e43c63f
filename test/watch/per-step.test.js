import { expect } from 'vitest';
import { test } from '../support/scripted.js';

const linesOf = (text) => `${text.replaceAll(' / ', '\n')}\n`;

test.for([
  ['first', 'p=2 / p=1 / p=3 / end / p=4 / end / end / p=9', '2 4'],
  ['last', 'p=2 / p=1 / p=3 end / p=4 / end', '3 4'],
  ['min', 'p=2 / p=1 / p=3 / end', '1'],
  ['max', 'p=2 / p=3 / p=1 / end', '3'],
  ['first', 'p=2 / p=nan / p=1 / end / p=4 / end', 'NaN 4'],
  ['max', 'p=2 / p=1,200 / end / p=4 / end', '4'],
  ['first', 'p=2 / p=1,200 / end', '2'],
])('--per-step %s on %s gives %s', async ([which, text, samples], { box }) => {
  for (const track of ['', "--track 'p=(?<p>\\S+)'"]) {
    const args = `--step end --per-step ${which} --stop-if 'p < 0' --values v.csv ${track}`;
    await box.run(args, [linesOf(text)]);
    const written = [...box.read('v.csv').matchAll(/,p,(.*)/g)].map(([, value]) => value.trim());
    expect(written.join(' ')).toBe(samples);
  }
});

test.for([
  ['p < 0.01', 6],
  ['max(p, 2) < 1', 6],
  ['count(p) > 1', 6],
])('%s holds at line %i', async ([condition, line], { box }) => {
  const text = linesOf('p=0.5 / p=0.001 / end / p=0.005 / p=0.0001 / end / more');
  const { stdout } = await box.run(`--step end --per-step first --stop-if '${condition}'`, [text]);
  expect(stdout.split('\n').length - 1).toBe(line);
});

test('--reset forgets the step that is under way', async ({ box }) => {
  const args = "--step end --per-step min --reset cycle --fail-if 'p < 1'";
  expect((await box.run(args, [linesOf('p=0 / cycle / p=2 / end')])).status).toBe(0);
});

test('--list counts one sample a step', async ({ box }) => {
  const { stdout } = await box.run('--step end --per-step max --list', [linesOf('p=1 / p=2 / end / p=4 / p=3 / end')]);
  expect(stdout).toMatch(/^p .* 2 +2 +4$/m);
});

test.for([
  ["--per-step first --stop-if 'p < 1'", 'needs --step'],
  ["--step end --per-step mean --stop-if 'p < 1'", 'first, last, min, max'],
])('%s is refused', async ([args, cause], { box }) => {
  expect(await box.run(args, [])).toMatchObject({ status: 125, stderr: expect.stringContaining(cause) });
});
