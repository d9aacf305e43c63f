// A number that is passed over, or taken although it may be another's, gets a warning that quotes its line.
import { expect, test } from 'vitest';
import { judge, linesOf } from '../../support/values.js';

const RESIDUALS = 'Iter Residual / 1 0.5 / 2 0.4 / 3 0.3';
const ALIGNED = '     iter   evals   residual';

function read(name, text, options = []) {
  const { samples, said, texts } = judge([...options, '--fail-if', `${name} + never > 0`], linesOf(text));
  return { samples: samples.map(([, value]) => value), codes: said.map(({ code }) => code), texts };
}

test.for([
  ['Residual', `${RESIDUALS} / Rank Errors / 4 0`, [0.5, 0.4, 0.3], 'other-table', 'Rank Errors'],
  ['Residual', `${RESIDUALS} / Rank Errors / 4 0.2`, [0.5, 0.4, 0.3], 'other-table', 'Rank Errors'],
  ['r', 'n r / 100 3 / 200 2 / 300 1 / The speeds follow: / 1 0', [3, 2, 1], 'other-table', 'The speeds follow:'],
  ['r', '  n      r /   1    0.5 /   2    0.4 / Rank Errors /   3    0.1', [0.5, 0.4], 'other-table', 'Rank Errors'],
  ['Residual', `${RESIDUALS} / Rank errors / 4 0`, [0.5, 0.4, 0.3], 'other-table', 'Rank errors'],
  ['dz', 'cfl,w,dz=  38.0  9.12  0.04 1.0', [], 'not-a-number', '38.0  9.12  0.04 1.0'],
  ['E', 'step E T / time V P / 1 -5 300 / 10 100 1 / 2 -6 301', [-5, 100, -6], 'doubtful-sample', '10 100 1'],
  ['loss', 'loss = 0.9 / Epoch 1 Summary / loss = 50', [0.9], 'in-summary', 'loss = 50'],
  ['loss', 'train: loss = 0.9 / test: loss = 1.5', [0.9, 1.5], 'mixed-lines', 'test: loss = 1.5'],
  ['f', '(f = 0.0 at the optimum) / At step 1 f = 5', [0, 5], 'mixed-lines', '(f = 0.0 at the optimum)'],
  ['Cd', 'max Cd = 1e-5 / Cd = 0.7 / Cd = 0.8', [1e-5, 0.7, 0.8], 'mixed-lines', 'max Cd = 1e-5'],
  ['Temp', 'Temp = 300 / Step Temp / 0 3', [300, 3], 'mixed-lines', 'Temp = 300'],
  ['loss', 'loss = 1, val loss = 2', [1], 'other-label', 'loss = 1, val loss = 2'],
  ['T', 'T = 300 / T(K) = 290 / T(K) = 280', [300], 'other-label', 'T(K) = 280'],
  ['E', 'n E / 1 -5.0 / E: -5.0001 / E: -5.0002', [-5], 'other-label', 'E: -5.0002'],
  ['x', 'x x / 1 2', [], 'column-twice', 'x x'],
  [
    'residual',
    `${ALIGNED} /    wanted     100        0.5 /         1      10       0.75`,
    [0.5, 0.75],
    'doubtful-sample',
    'wanted',
  ],
  ['load', 'host,load / target,99 / web1,0.9', [0.9], 'skipped-row', 'target,99'],
  [
    'dipole',
    '  n    dipole     c     d /   1       0.5   1.5   2.5 /   2   0.1 0.2   1.5   2.5',
    [0.5],
    'not-a-number',
    '0.1 0.2',
  ],
])('%s in %j', ([name, text, samples, code, quoted]) => {
  expect(read(name, text)).toEqual({ samples, codes: [code], texts: [expect.stringContaining(quoted)] });
});

test.for([
  ['load', 'host,load / web1,0.9 / target-db,99', [0.9, 99]],
  ...['required', 'tolerance', 'wanted'].map((word) => [
    'residual',
    `${ALIGNED} / ${word.padStart(9)}       0    1.0e-08 /         1      10    5.0e-01`,
    [0.5],
  ]),
  ['Cl', 'Cl : 0.1 / Cl(f) : 0.04 / Cl(r) : 0.06 / Cl : 0.2 / Cl(f) : 0.1', [0.1, 0.2]],
  ['force', ':: force   0.5 Eh/a0 :: / force :  0.4 Eh/α / force :  0.3 Eh/α', [0.5, 0.4, 0.3]],
  ['E', 'n E / 1 -31.297885 / E: -31.2978852', [-31.297885]],
  ['force', 'force : 0.5 Eh/a0 / force : 0.4 Eh/bohr', [0.5, 0.4]],
  ['dz', 'cfl, w, dz = 38.0 9.12 0.04', [0.04]],
  ['heat', 'heat = 1 / AVERAGES / heat = 8', [1]],
  ['heat', 'n heat / 1 3 / final averages taken over 1 steps (0.5 ps) / n heat / 1 9', [3]],
  ['heat', 'n heat / 1 3 / File Summary / n heat / 2 4', [3, 4]],
  ['loss', 'INFO epoch 1 loss=1 / WARNING batch 2 lr: 0.1 loss=2 / Mon 5 ms loss=3', [1, 2, 3]],
  ['E', 'RUN STEP: n E / RUN SIZE: a b / RUN> 1 -5.0 / RUN SIZE> 2 7.0 / RUN> 2 -6.0', [-5, -6]],
])('%s in %j leaves no doubt', ([name, text, samples]) => {
  expect(read(name, text)).toEqual({ samples, codes: [], texts: [] });
});

test.for([
  ['Residual < 0.1', `${RESIDUALS} / Rank Errors / 4 0`, undefined],
  ['bound < -1000', 'bound: -inf < -291.0 < inf', undefined],
  ['min(r) < 1e-6', 'fine: r = 3 / fine: r = 2 / fine: r = 1 / coarse: r = 0 / fine: r = 0.5', undefined],
  ['r < 1e-6', 'fine: r = 3 / fine: r = 2 / fine: r = 1 / coarse: r = 0 / fine: r = 0', 5],
])('%s does not succeed by a doubtful number in %j', ([condition, text, line]) => {
  expect(judge(['--stop-if', condition], linesOf(text)).line).toBe(line);
});

test.for([
  ['Cl', 'Cl : 0.1 / Cl(f) : 0.04 / Cl(r) : 0.06 / '.repeat(10), 10],
  ['energy', 'energy = 1 / kinetic energy = 5 / energy = 2', 2],
  ['t', 't = 2s / t = 500ms / t = 3s', 2],
])('count(%s) counts its samples, and no other lines', ([name, text, count]) => {
  const { evaluators } = judge(['--fail-if', `count(${name}) < 0`], linesOf(text));
  expect([evaluators[0].workings(), read(name, text).samples.length]).toEqual([[[`count(${name})`, count]], count]);
});
