import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { judge, linesOf, RUNS, samplesOf } from '../support/values.js';

const NAN = Number.NaN;
const saidOf = (name, text) => judge(['--fail-if', `${name} + never > 0`], linesOf(text));

describe('labels', () => {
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
    const [warning, ...others] = saidOf('residual', `${line} / ${line}`).texts;
    expect(others).toEqual([]);
    expect(samplesOf(/write (".*?")/.exec(warning)[1], line)).toEqual([0.9]);
  });

  test('one with another word before it is named once, and the name that is offered works', () => {
    const text = 'internal energy = 5 / contact energy = 0 / total energy = 7';
    const [warning, ...others] = saidOf('energy', text).texts;
    expect(others).toEqual([]);
    expect(samplesOf(/write (".*")/.exec(warning)[1], text)).toEqual([0]);
  });
});

describe('columns', () => {
  test.for([
    ['Temp', 'Step Temp / 0 3 / WARNING 1 / 50 1.2', [3, 1.2]],
    ['Temp', '# Step Temp /  / ---- ---- / 0 3 / # 1 2 / 1 2 3 / 50 nan / 60 ****', [3, NAN, NAN]],
    ['Temp', '#Step\tTemp / 0 3 / 1\t4', [3, 4]],
    ['Temp', 'Step Temp / (-) (K) / 0 3', [3]],
    ['Temp', 'Step Temp / 0 3 / Temp Step Press / 4 1 1 / 9 9', [3, 4]],
    ['Temp', 'Step Temp / 0 3 / Temp Step / 4 1', [3, 4]],
    ['Temp', 'Step Temp / 0 3 / Step Press / 50 -7 / Step Temp / 0 5', [3, 5]],
    ['Temp', 'Step Temp / 0 3 / Bin Count / 1 0', [3]],
    ['Temp', 'Step Temp / 0 3 / checkpoint saved / 50 2', [3, 2]],
    ['Temp', 'Step Temp / 0 3 / WARNING: Temp is high / 50 2 / Temp high / 100 1', [3, 2, 1]],
    ['temp', 'step temp / 1 3 / 2 2 / saving checkpoint / 3 1', [3, 2, 1]],
    ['Temp', 'Step Temp / 0 3 / 50 2 / 100 1 / The cell is now: / 1.0 0.0 / 150 4', [3, 2, 1, 4]],
    ['res', 'it res / 1 3 / 2 2 / 3 1 / Time step 2 / 1 5', [3, 2, 1, 5]],
    ['Temp', 'Step Temp / 0 3 / Final Temp = 0 / Temp 0', [3]],
    ['p', `Reading field p / ${'some other text here / '.repeat(10)}1 2 3`, []],
    ['dE', 'N E dE rms / DAV: 1 0.45E+04 0.45E+04', []],
    ['"TOT TIME"', ' STEP  INC     TOT TIME     STEP TIME / 1 3 0.15E-05 0.2E-05', [1.5e-6]],
    ['STEP', ' STEP  INC     TOT TIME     STEP TIME / 1 3 0.15E-05 0.2E-05', [1]],
    ['"rms[Rho]"', '"Iter",  "rms[Rho]" / 1, -2.5 / 2, -8.5', [-2.5, -8.5]],
    ['"rms[Rho]"', '"Iter";"rms[Rho]" / 1;-2,5 / 2;"-8,5E+00"', [-2.5, -8.5]],
    ['"rms[Rho]"', 'rms[Rho]\tIter / -2.5\t1', [-2.5]],
    ['"rms[Rho]"', '|  Iter|  rms[Rho]| / +------+----+ / |     1|   -2.5|', [-2.5]],
    ['loss', 'phase,note,loss / train,"a, b",0.5 / val,,0.25 / val,x, / val,x,n/a', [0.5, 0.25]],
    ['loss', 'step,loss, / 1,0.5 / 2,0.4,,', [0.5, 0.4]],
    ['loss', 'step,loss / 1,"0,5" / 2,0,4', []],
    ['Temp', 'Step c_x[1,2] |r| Temp / 0 1 2 3', [3]],
    ['"Probe 2"', 'Time, Probe 1, Probe 2 / 0, 5, 6', [6]],
    ['n', 'n;r / 1.200;0,5 / 900;0,4 / 1.200;0.3', [900, 1.2]],
    ['x', 'x x / 1 2', []],
    ['x', 'x y / *** ***', []],
  ])('%s in %j', ([name, text, expected]) => {
    expect(samplesOf(name, text)).toEqual(expected);
  });

  test('rows that are passed over are named, and --ignore brings them back', () => {
    const text = 'Step Temp / 0 3 / Writing Restart / 50 2';
    expect(saidOf('Temp', text).said).toEqual([{ code: 'other-table', name: 'Temp', after: 'Writing Restart' }]);
    expect(samplesOf('Temp', text, ['--ignore', 'Writing Restart'])).toEqual([3, 2]);
  });

  test('a table may be thousands of columns wide', () => {
    const columns = Array.from({ length: 20_000 }, (_, index) => index);
    for (const gap of [' ', ',']) {
      expect(samplesOf('c19999', `${columns.map((index) => `c${index}`).join(gap)} / ${columns.join(gap)}`)).toEqual([
        19_999,
      ]);
    }
  });
});

describe('--track', () => {
  test.for([
    ['dE', 'dE= *(?<dE>\\S+)', 'dE= 1 / dE: 2 / dE=3 dE=4', [1, 3]],
    ['r', 'r=(?<r>[\\d.]+)', 'r=1.5e+09', [1.5e9]],
    ['E', 'E = (?<E>.*)', 'E = 2.5e-7 Ry / E = 3 eV', [2.5e-7]],
    ['p', 'for (?<name>\\w+), r = (?<value>\\S+)', 'for p, r = 1, / p = 7 / for p, r = 2,', [1, 2]],
    ['b', '(?<name>\\w+)->(?<value>\\S+)', 'b->1 b->2', [1]],
  ])('%s by %s', ([name, pattern, text, expected]) => {
    expect(samplesOf(name, text, ['--track', pattern])).toEqual(expected);
  });

  test('gives the number without the punctuation around it', () => {
    const { match } = judge(['--track', 'a=(?<a>\\S+) b=(?<b>\\S+)', '--stop-if', 'a < b'], 'a=1e-3, b="2s"]\n');
    expect(match.groups).toEqual({ a: '1e-3', b: '2s' });
  });

  test('keeps 256 names, and those of the conditions', () => {
    const text = `${Array.from({ length: 5000 }, (_, index) => `n${index}->1\n`).join('')}last->0\n`;
    const { values, kind, said } = judge(['--track', '(?<name>\\w+)->(?<value>\\S+)', '--stop-if', 'last < 1'], text);
    expect({ kind, names: values.all.length }).toEqual({ kind: 'matched', names: 257 });
    expect(said[0]).toEqual({ code: 'too-many-names', limit: 256 });
  });

  test('quotes the first text with digits that is no number', () => {
    const { said } = judge(['--track', 'v=(?<v>\\S+)', '--stop-if', 'v < 0'], linesOf('v=none / v=1.2.3 / v=4.5.6'));
    expect(said).toEqual([{ code: 'not-a-number', name: 'v', text: '1.2.3' }]);
  });

  test('a sample counts once when a slow pattern is cut off and run again', () => {
    const text = `a=1\n${'a'.repeat(60)}!\na=1\n`;
    expect(
      judge(['--track', 'a=(?<a>\\d)', '--fail-on', '^(a+)+$', '--stop-if', 'count(a) > 2'], text).samples,
    ).toHaveLength(2);
  });
});

const PIECES = [
  'a',
  'b',
  'Step',
  '=',
  ': ',
  ' ',
  ' ',
  '  ',
  ',',
  ';',
  '\t',
  '|',
  '"',
  '#',
  '1',
  '2',
  '0.5',
  '-',
  'e',
  'nan',
  '***',
  's',
  'é',
  '\x1b[1m',
];
const anyLine = fc.oneof(
  fc.array(fc.constantFrom(...PIECES), { maxLength: 8 }).map((all) => all.join('')),
  fc.constantFrom('a b', 'b,a', 'Step a', 'x y', '1 2', '3 0', '0,4', 'a=0', 'a=5 b=1', 'b: 0', 'end'),
);
const anyOutput = fc
  .array(fc.tuple(anyLine, fc.constantFrom('\n', '\n', '\r\n', '\r')), { maxLength: 25, size: 'max' })
  .map((all) => all.flat().join(''));

test('any output gives the same samples and verdict, however its bytes are cut into chunks', () => {
  const rules = fc.constantFrom(
    ['--stop-if', 'max(a, 3) < 2'],
    ['--stop-if', 'a < 1 and b < 1', '--step', 'end'],
    ['--fail-if', 'count(a) > 4', '--ignore', '#'],
    ['--after', 'Step', '--stop-if', 'spread(a + b, 2) < 1'],
    ['--track', '(?<name>\\w)=(?<value>\\S+)', '--fail-if', 'mean(a, 2) > b'],
  );
  const sizes = fc.array(fc.integer({ min: 1, max: 60 }), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(rules, anyOutput, sizes, (rules, output, sizes) => {
      const outcome = (sizes) => {
        const { kind, line, match, samples } = judge(rules, output, sizes);
        return { kind, line, match, samples };
      };
      expect(outcome(sizes)).toEqual(outcome(undefined));
    }),
    RUNS,
  );
});

test('the lines that the prefilter passes over would have given no sample', () => {
  fc.assert(
    fc.property(anyOutput, (output) => {
      const rules = ['--fail-if', 'a + b + never > 0'];
      // A pattern with no literal text makes every line a candidate.
      expect(judge(rules, output).samples).toEqual(judge([...rules, '--fail-on', '^\\d{99}$'], output).samples);
    }),
    { ...RUNS, numRuns: 3 * RUNS.numRuns },
  );
});

test.for(['1', ' ', '"', 'a ', 'a=', ',', '1 ', '*', 'a', '1a', '.'])(
  'a line of 200,000 times %j does not hang the reader',
  (piece) => {
    const line = piece.repeat(200_000);
    const { samples } = judge(
      ['--fail-if', 'a + never > 0'],
      `x,a\n1,2\na=${line}x_\n1,${line}x_\na ${line}x_\na b\n1 2\n${line}x_\n`,
    );
    expect(samples[0]).toEqual(['a', 2]);
  },
);
