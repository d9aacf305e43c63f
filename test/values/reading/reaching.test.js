// Every number of a log can be reached without writing a pattern.
import { expect } from 'vitest';
import { test } from '../../support/scripted.js';
import { linesOf, saidOf, samplesOf } from '../../support/values.js';

test.for([
  ['energy[2]', 'energy  9.0  0.5  0.001 / energy  8.0  0.5  0.002 / energy 7.0', [0.5, 0.5]],
  ['"total energy"[3]', 'total energy = 9.0 0.5 0.001', [0.001]],
  ['U[2]', 'U = (0.1 -2.5 0)', [-2.5]],
  ['step[1]', 'step 3/9000 / step 4/9000', [3, 4]],
  ['Epoch[2]', '  Epoch    loss    size /    1/50     0.5     640', [50]],
  ['c_x[2]', 'Step c_x[1] c_x[2] / 0 5 6', [6]],
  ['x[2]', 'x[2] = 5 / x = 1 2', [5]],
  ['column(3)', '300 12 -900 / 340 13 -890', [-900, -890]],
  ['column( 2 )', '# t x / 1,2.5 / step 2 3 / 2,\t3.5 / 7 / 3;nan', [2.5, 3.5, Number.NaN]],
  ['column(3)', '1,,5 / ,2,6', [5, 6]],
  ['column(2)', '1.5-2.5 / 2026-12-25 / 1 2', [-2.5, 2]],
  ['column', 'column = 4', [4]],
])('%s in %j', ([name, text, expected]) => {
  expect(samplesOf(name, text)).toEqual(expected);
});

test('where bare numbers follow the one that is read, a hint names the form for them', async ({ box }) => {
  const { stderr, report } = await box.run(['--strict', '--show', 'energy'], ['energy  9.0  0.5\n']);
  expect([report.exitStatus, report.warnings]).toMatchObject([0, [{ code: 'more-numbers', level: 'hint' }]]);
  expect(stderr).toContain('write energy[2]');
});

test.for([
  ['# made by a script / 300 12 / 340 13', ['column(1)', 'column(2)']],
  ['a b / 300 12 / 340 13', ['a', 'b']],
  ['the run has begun / more words here / and a third line / and yet another one / 300 12 / 340 13 / x = 1', ['x']],
])('--list offers columns by position only for a file with no header: %j', async ([text, names], { box }) => {
  expect(Object.keys((await box.run('--list', [linesOf(text)])).report.values).sort()).toEqual(names);
});

test.for([
  ['mean loss', '10: 2.5, 2.25 mean loss, 0.001 rate / 11: 2.4, 2.0 mean loss, 0.002 rate', [2.25, 2]],
  ['rate', '10: 2.5, 2.25 mean loss, 0.001 rate', [0.001]],
  ['best solution', 'After 5 nodes, 130 best solution, best possible 33 (0.1 seconds)', [130]],
  ['residual', 'residual (Stokes) after iteration 1: 0.5 / residual (Stokes) after iteration 2: 1e-3', [0.5, 0.001]],
  [
    'error',
    'error has fallen to 0.5 in 3 steps / the error bars are off / error has fallen to 0.25 in 4 steps',
    [0.5, 0.25],
  ],
  ['cov', '#1 NEW    cov: 10 / #2 REDUCE cov: 11 / #3 pulse  cov: 12', [10, 11, 12]],
])('the --track that is offered for %s gives its own series', async ([name, text, series], { box }) => {
  const { stderr } = await box.run(['--fail-if', `"${name}" < 0`], [linesOf(text)]);
  const [, pattern] = /add --track '(.*)'$/m.exec(stderr);
  expect(samplesOf(`"${name}"`, text, ['--track', pattern])).toEqual(series);
});

test.for([
  ['p', 'Solving for p, Initial residual = 0.5'],
  ['gap', 'n   gap    cost (m^2)'],
  ['phase', 'phase done; time = 5'],
])('no --track is offered for %s that would give the number of a neighbour', async ([name, text], { box }) => {
  const { stderr, notices } = await box.run(['--fail-if', `${name} < 0`], [linesOf(text)]);
  expect([notices.map(({ code }) => code), /add --track/.test(stderr)]).toEqual([['no-sample'], false]);
});

test('a name that is only like the one in the output is not offered', async ({ box }) => {
  const { notices } = await box.run(['--fail-if', '"best solution" < 0'], ['130 best solution, best solutions = 3\n']);
  expect(notices).toMatchObject([{ code: 'no-sample', similar: [] }]);
});

test('for a count such as 3/10, the warning offers its first number', () => {
  expect(saidOf('Epoch', 'Epoch 3/10')).toMatchObject([{ code: 'not-a-number' }]);
  expect(samplesOf('Epoch[1]', 'Epoch 3/10')).toEqual([3]);
});

test('a name that came only before --after is said to have', async ({ box }) => {
  const { stderr } = await box.run("--after go --stop-if 'r < 1'", ['r = 0\ngo\n']);
  expect(stderr).toContain('r has had no sample: it came only before --after');
});

test('3,000 names with no sample each get their warning', async ({ box }) => {
  const conditions = Array.from({ length: 3000 }, (_, at) => ['--fail-if', `name${at} < 0`]).flat();
  const { notices } = await box.run(conditions, ['x = 1\n'.repeat(100)]);
  expect(notices.filter(({ code }) => code === 'no-sample')).toHaveLength(3000);
});
