import { expect, test } from 'vitest';
import { surveyOf } from '../../../src/values/list/survey.ts';
import { judge, linesOf, saidOf, samplesOf } from '../../support/values.js';

const NAN = Number.NaN;

test.for([
  [
    'loss',
    'loss=1 / loss: 2 / "loss": 3 / loss 4 / loss = 5 / loss\t6 / \'loss\': \'7\' / {"loss":8,"a":1}',
    [1, 2, 3, 4, 5, 6, 7, 8],
  ],
  [
    'loss',
    'val_loss=1 / train/loss=2 / val-loss=3 / a.loss=4 / loss2=5 / losses=6 / --loss 7 / éloss=8 / loss_x 9',
    [],
  ],
  ['loss', 'Loss=1 / loss=2', [2]],
  ['loss', '[00:07, 6.6it/s, loss=nan] / (loss=inf)', [NAN, Infinity]],
  ['loss', 'loss=0.5,acc=0.9 / loss=0.4|acc=1 / loss: 0.3.', [0.5, 0.4, 0.3]],
  ['loss', '\x1b[1mlo\x1b[0mss\x1b[32m=1\x1b[0m', [1]],
  ['"train/loss"', 'train/loss=2 / loss=3', [2]],
  ['"Total force"', 'Total   force =  0.25  Total SCF correction = 0.1', [0.25]],
  ['"rms[Rho]"', 'rms[Rho]: -3', [-3]],
  ['größe', 'größe=3', [3]],
  ['Time', 'Time   : 02:07:45 / ExecutionTime = 0.15 s / Time = 1', [1]],
  ['x', 'x=1,200 / x=1.2.3 / x=12:30 / x=3/10 / x=0x10 / x=2026-12-21 / x=n/a', []],
  ['t', 't = 2s / t = 500ms / t = 3 s / t = 4 ms / t = 5', [2, 3]],
  ['t', 't = 1 second / t = 2 seconds', [1, 2]],
  ['step', 'step 1 done / step 2 failed / step 3 s=4', [1, 2, 3]],
  ['E', '*** E *** / E = ****** / E 1 / E ****', [NAN, 1, NAN]],
  ['energy', 'internal energy = 5 / contact energy = 0 / internal energy = 6', [5, 6]],
  ['r', 'target r = 1e-9 / r = 1 / best r = 0 / got r = nan', [1e-9, 1, NAN]],
  ['loss', 'INFO loss=1 / WARNING loss=2 / 5 ms loss=3 / epoch 1 loss=4', [1, 2, 3, 4]],
])('%s in %j', ([name, text, expected]) => {
  expect(samplesOf(name, text)).toEqual(expected);
});

test('-i ignores the case of names', () => {
  expect(samplesOf('loss', 'LOSS=1 / Step LOSS / 0 2', ['-i'])).toEqual([1, 2]);
});

test('one that stands twice gives no sample, and the name that is offered works', () => {
  const line = 'Initial residual = 0.9, Final residual = 1e-9';
  expect(samplesOf('residual', line)).toEqual([]);
  const [warning, ...others] = saidOf('residual', `${line} / ${line}`);
  expect(others).toEqual([]);
  expect(samplesOf(`"${warning.longer[0]}"`, line)).toEqual([0.9]);
});

test('one with another word before it is named once, and the name that is offered works', () => {
  const text = 'internal energy = 5 / contact energy = 0 / total energy = 7';
  const [warning, ...others] = saidOf('energy', text);
  expect(others).toEqual([]);
  expect(samplesOf(`"${warning.other}"`, text)).toEqual([0]);
});

test.for([
  ['"scf error"', 'scf error   <   0.2 Ry / scf error < 0.1 Ry', [0.2, 0.1]],
  ['error', 'estimated error   <   0.2 Ry', [0.2]],
  ['r', 'stop when r < 1e-6 / criterion: r < 1e-6 / the limit for r is 1e-6 / r = 0.5', [0.5]],
  ['"Largest force"', 'Largest force .... 0.2 / Largest force......: 0.3 / Largest force . . . . 0.4', [0.2, 0.3, 0.4]],
  ['data', 'Loading data... 5', []],
  ['"Largest force"', 'Largest force is 0.2 / The Largest force is 0.1', [0.2, 0.1]],
  ['force', 'force is 0.2 / force = 0.3 / force is 0.4', [0.2, 0.3]],
  ['Change', 'Change (goal) : 0.2 / Change (limit) : 9 / Change (goal) : 0.1', [0.2, 0.1]],
  ['TEMP', 'TEMP(K) = 300', [300]],
  ['energy', 'initial energy (at the start) = 0 / internal energy = 5', [5]],
  ['"initial energy"', 'initial energy (at the start) = 0 / internal energy = 5', [0]],
  ['loss', 'loss (step 9): 0.2 / loss (step 10): 0.1', [0.2, 0.1]],
  ['reward', '| rollout/      |       | / |    reward     | 120   |', [120]],
  ['reward', '| reward | 120 | < 14 | yes |', [120]],
  ['r', 'r = 2********** / r = 1.5**3', [NAN, NAN]],
  ['bound', 'bound: -inf < -291.0 < inf', [-291]],
  ['dz', 'cfl,w,dz=  38.0  9.12  0.04', [0.04]],
  ['cfl', 'cfl,w,dz=  38.0  9.12  0.04', [38]],
  ['change', '(norm,change): ( 646.5  2.0 ) / (norm,change): ( 646.5 )', [2]],
  ['loss', 'done, loss = 0.5 0.6', [0.5]],
  ['speed', 'speed = 5 km/h / speed = 6 km/s', [5]],
  ['U', 'U = (0.1 0 0)', []],
  ['etotal', '<etotal>  114.5 </etotal> / <etotal>115.5</etotal>', [114.5, 115.5]],
  ['"|F|max"', '|  |F|max   |   4.2E-001 |   5.0E-002 |  eV/A | No  |', [0.42]],
  ['"Primal Inf"', 'Primal Inf: 1e-3', [1e-3]],
  ['"probe 2"', 'probe 1 = 5, probe 2 = 6 / probe 2 = 7 / probe 3 = 8', [6, 7]],
  ['EEL', 'EEL = -2467.5 / 1-4 EEL = -348.5', [-2467.5]],
  ['"1-4 EEL"', 'EEL = -2467.5 / 1-4 EEL = -348.5', [-348.5]],
  ['"top-5"', 'top-1 76.1 top-5 92.5', [92.5]],
  ['x', 'x(1) = 5 / x(2) = 6 / x(1) = 7', [5, 7]],
  ['mask', 'mask = 0xff / mask = 0x10', []],
  ['heat', 'n = 1 heat = 300 / A V E R A G E S  O V E R  1 STEPS / n = 1 heat = 301 / n = 2 heat = 302', [300, 302]],
  ['heat', 'heat = 1 / AVERAGES /  / heat = 8 / R M S  F L U C T U A T I O N S / heat = 9', [1]],
  ['heat', 'Summary / heat = 1 / Summary / heat = 2', [1, 2]],
  ['heat', 'heat = 1 / SUMMARY / time = 3 /  / heat = 2', [1, 2]],
])('%s in %j', ([name, text, expected]) => {
  expect(samplesOf(name, text)).toEqual(expected);
});

test.for([
  ['residual', 'Solving for p, Initial residual = 1, Final residual = 0.1', 'p, Initial residual'],
  ['loss', 'loss (train): 1 / loss (test): 2', 'loss (test)'],
])('for %s in %j, the warning offers %s, which works', ([name, text, offered]) => {
  const [{ longer, other }] = saidOf(name, text);
  expect(longer ?? [other]).toEqual([offered]);
  expect(samplesOf(`"${offered}"`, text)).toHaveLength(1);
});

test.for([
  ['r = 0.1 / r = 1,200 / r = 0.1 / r = 0.1', [], 4, 'thousands-separator'],
  ['n r / 1 0.1 / 2 1.2.3 / 3 0.1 / 4 0.1', [], 5, 'not-a-number'],
  ['n,r / 1,0.1 / 2,"0,5" / 3,0.1 / 4,0.1', [], 5, 'decimal-comma'],
  ['n,r / 1,0.1 / 2,about 5 / 3,0.1 / 4,0.1', [], 5, 'not-a-number'],
  ['r = 0.1 / r = ５ / r = 0.1 / r = 0.1', [], 4, 'not-a-number'],
  ['<0.1 / <1,200 / <0.1 / <0.1', ['--track', '<(?<r>.*)'], 4, 'thousands-separator'],
  ['n r x / 1 0.1 1 / 2 - 1 / 3 0.1 1', [], 4, undefined],
  ['r = 0.1 / best r = 1,200 / r : 02:07:45 / r = 0.1', [], 4, undefined],
])('a window does not span a number that cannot be read: %j', ([text, options, line, code]) => {
  const { said, ...result } = judge([...options, '--stop-if', 'max(r, 2) < 1'], linesOf(text));
  expect({ line: result.line, codes: said.map((each) => each.code) }).toEqual({ line, codes: code ? [code] : [] });
});

test('a value is unknown from an unreadable number until its next sample', () => {
  expect(judge(['--stop-if', 'a < 1 and b < 1'], linesOf('a=0 / a=1,200 / b=0 / a=0')).line).toBe(4);
});

test('a no-break space joins a word to a name as a space does', () => {
  expect(samplesOf('energy', 'energy = 1 / kinetic\u00a0energy = 5 / energy = 2')).toEqual([1, 2]);
});

test('a word that has come at some place before is not taken for the start of a longer one', () => {
  const { listed } = surveyOf(['a=1 loss n=2', 'a=1 loss n=3', 'a=1 loss nan']);
  expect(listed.find(({ name }) => name === 'loss')?.last).toBeNaN();
});
