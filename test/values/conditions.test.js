import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Condition } from '../../src/values/conditions/condition.ts';
import { FUNCTIONS } from '../../src/values/conditions/functions.ts';
import { ConditionError } from '../../src/values/conditions/syntax.ts';
import { productsOf } from '../support/plain-statistics.js';
import { normals, samplesFrom } from '../support/signals.js';
import { judge, linesOf, RUNS } from '../support/values.js';

const asLines = (samples) => samples.map((sample) => `x=${sample}\n`).join('');

/** A condition, the samples of x, and the sample at which it first holds. */
test.for([
  ['x < 1', [3, 1, 0], 3],
  ['1 + 2 * x - 4 / 2 == 5', [1, 3], 2],
  ['(1 + 2) * -x == - - -6', [1, 2], 2],
  ['x == 1 or x > 5 and x < 3', [6, 1], 2],
  ['(x == 1 or x > 5) AND x > 3', [1, 6], 2],
  ['x >= 1h30m', [5399, 5400], 2],
  ['x < 1d-3', [1, 1e-4], 2],
  ['abs(x) < 1e-6', [-4e3, -2e-7], 2],
  ['x < 1e-4 * first(x)', [100, 0.1, 0.001], 3],
  ['x < 1e-4 * first(x)', [Infinity, 5000, 0.1], 3],
  ['x > 1e-4 * first(x)', [-Infinity, -5000, -0.1], 3],
  ['x == prev(x)', [1, 2, 2], 3],
  ['x == prev(x, 2)', [1, 2, 2, 1, 2], 5],
  ['max(x, 2) < 1e-3', [1e-4, 0.5, 2e-4, 3e-4], 4],
  ['min(x, 3) > 0', [1, 1, 0, 1, 1, 1], 6],
  ['spread(x, 3) < 1e-3', [0.5, 0.41, 0.41, 0.41], 4],
  ['mean(x) == 2', [1, 1, 4], 3],
  ['mean(x, 2) == 1', [1e300, 1, 1], 3],
  ['min(x) >= prev(min(x), 2)', [3, 2, 2.5, 2, 1], 4],
  ['abs(mean(x, 2) - prev(mean(x, 2), 2)) < 0.1', [9, 1, 3, 3, 1], 5],
  ['max(abs(x), 2) < 1e-3 * max(abs(x))', [0, 0, -9, 0, 0], 5],
  ['count(x) > 2 and x > 1e3 * min(x)', [1, 5e3, 2, 5e3], 4],
  ['x / first(x) < 10', [0, 0], undefined],
  ['max(1 / x, 2) < 10', [1, 0, 1, 1], 4],
  ['x != 1', ['nan', '****', 2], 3],
  ['max(x, 2) < 1', [0, 'nan', 0, 0], 4],
  ['spread(x, 2) <= 0.01 * abs(x)', [1, 'inf', 'inf'], undefined],
  ['x < y', [1], undefined],
  ['sqrt(x) < sqrt(9)', [16, -1, 4], 3],
  ['log10(x) < log10(1e-300)', [1, -1, 0], 3],
  ['std(x) == 1', [1, 2, 3], 3],
  ['std(x) < 1', [1], undefined],
  ['std(x, 2) == 0', [1e300, 0.1, 0.1], 3],
  ['slope(x) == 2', [1, 9, 5], 3],
  ['slope(log10(x), 3) > -0.1', [1, 0.1, 0.01, 0.01, 0.01], 5],
])('--stop-if %j on %j holds at %s', ([condition, samples, line]) => {
  expect(judge(['--stop-if', condition], asLines(samples)).line).toBe(line);
});

test.for([
  ['x > 10', [1, 'nan'], 2],
  ['x < 0', [1, '****'], 2],
  ['mean(x, 100) > 10', [1, 'nan'], 2],
  ['sqrt(x) > 10', [1, -1], 2],
  ['log10(x) > 10', [1, 0, -1], 3],
  ['std(x, 100) > 10', [1, 'inf'], 2],
  ['margin(x) > 10', [1, 'nan'], 2],
  ['x > 10 * y', ['nan'], undefined],
  ['x / first(x) > 10', [0, 0], undefined],
])('--fail-if %j on %j holds at %s', ([condition, samples, line]) => {
  expect(judge(['--fail-if', condition], asLines(samples)).line).toBe(line);
});

test('a NaN that only --stop-if reads gets one warning, whose advice works', () => {
  const text = asLines([1, 'nan', 'nan']);
  const [warning, ...others] = judge(['--stop-if', 'x < 0'], text).texts;
  expect(others).toEqual([]);
  const advised = judge(['--stop-if', 'x < 0', '--fail-if', /--fail-if '(.*)'/.exec(warning)[1]], text);
  expect(advised).toMatchObject({ kind: 'failed', line: 2, said: [] });
});

test.for([...FUNCTIONS.keys()])('%s is the name of a value where no bracket follows it', (name) => {
  expect(judge(['--stop-if', `${name} < 1`], linesOf(`${name}=2 / ${name}=0`)).line).toBe(2);
});

test.for([...FUNCTIONS].filter(([, { takes, readsClock }]) => takes && !readsClock).map(([name]) => name))(
  'after --reset, %s is as in a new run',
  (name) => {
    const cycle = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 120, size: 'max' });
    const windows = FUNCTIONS.get(name).takes === 'x, n' ? ['', ', 3'] : [''];
    const args = ['--reset=cycle', ...windows.map((n) => `--stop-if=${name}(x${n}) < -99`)];
    const workings = (text) => judge(args, text).evaluators.map((evaluator) => evaluator.workings());
    fc.assert(
      fc.property(cycle, cycle, (before, after) => {
        expect(workings(`${asLines(before)}x=nan\ncycle\n${asLines(after)}`)).toEqual(workings(asLines(after)));
      }),
      { ...RUNS, numRuns: RUNS.numRuns / 10 },
    );
  },
);

test('nothing is latched', () => {
  expect(judge(['--stop-if', 'a < 1 and b < 1'], linesOf('a=0 / a=5 / b=0 / a=0')).line).toBe(4);
});

describe('each window gives what a plain reading of it does', () => {
  const last = (all, n) => (n === undefined ? all : all.slice(-n));
  const over = (reduce) => (all, n) => {
    const window = last(all, n);
    if (window.some(Number.isNaN)) return Number.NaN;
    return window.length < (n ?? 1) ? undefined : reduce(window);
  };
  const moment = (reduce) => (all, n) => {
    const finite = all.map((each) => (Number.isFinite(each) ? each : Number.NaN));
    return all.length === 1 && !Number.isNaN(finite[0]) ? undefined : over(reduce)(finite, n);
  };
  const PLAIN = {
    min: over((window) => Math.min(...window)),
    max: over((window) => Math.max(...window)),
    spread: over((window) => Math.max(...window) - Math.min(...window)),
    mean: over((window) => window.reduce((a, b) => a + b) / window.length),
    std: moment((window) => Math.sqrt(productsOf(window, window) / (window.length - 1))),
    slope: moment(
      (window) => productsOf([...window.keys()], window) / productsOf([...window.keys()], [...window.keys()]),
    ),
    prev: (all, n = 1) => all.at(-1 - n),
  };
  // Sums of these do not depend on their order, so only a moment needs a tolerance.
  const sample = fc.oneof(
    { weight: 12, arbitrary: fc.integer({ min: 1, max: 50 }) },
    fc.constantFrom(2 ** 400, Infinity, Number.NaN),
  );

  test('the table has no window that is not checked here', () => {
    const windows = [...FUNCTIONS].filter(([, { takes }]) => takes === 'x, n').map(([name]) => name);
    expect(windows.sort()).toEqual(Object.keys(PLAIN).sort());
  });

  test.for(Object.keys(PLAIN))('%s', (name) => {
    const { create, leastN } = FUNCTIONS.get(name);
    const n = fc.option(fc.integer({ min: leastN ?? 1, max: 9 }), { nil: undefined });
    fc.assert(
      fc.property(fc.array(sample, { maxLength: 40, size: 'max' }), n, (samples, n) => {
        const window = create(n);
        const results = samples.map((each) => window.push(each) ?? window.read());
        const expected = samples.map((_, index) => {
          const soFar = samples.slice(0, index + 1);
          const plain = PLAIN[name](soFar, n);
          const isNear = leastN && Math.abs(results[index] - plain) <= 1e-13 * Math.max(...last(soFar, n));
          return isNear ? results[index] : plain;
        });
        expect(results).toEqual(expected);
      }),
      RUNS,
    );
  });

  test.for([
    ['std', 1000],
    ['std', undefined],
    ['slope', 1000],
    ['slope', undefined],
  ])('%s over %s keeps its digits at 1e9 ± 1e-3', ([name, n]) => {
    const samples = samplesFrom(normals(1), 2500).map((noise) => 1e9 + 1e-3 * noise);
    const window = FUNCTIONS.get(name).create(n);
    for (const each of samples) window.push(each);
    const small = samples.map((each) => each - 1e9);
    expect(window.read() / PLAIN[name](small, n)).toBeCloseTo(1, 9);
  });

  test.for(['std', 'slope'])('%s is unknown while its window spans an unknown sample', (name) => {
    const window = FUNCTIONS.get(name).create(2);
    const results = [1, 1, undefined, 1, 1].map((each) => window.push(each) ?? window.read());
    expect(results).toEqual([undefined, 0, undefined, undefined, 0]);
  });
});

test('all windows together may hold 20,000,000 samples', () => {
  const twenty = Array.from({ length: 10 }, () => '--fail-if=max(x, 1000000) < prev(x, 1000000)');
  expect(judge(twenty, 'x=1\n').samples).toEqual([['x', 1]]);
  expect(() => judge([...twenty, '--stop-if=std(x, 2) < 1'], '')).toThrow('20,000,002 samples');
});

describe('a condition that is refused', () => {
  const refusal = (text) => {
    try {
      return new Condition(text, 'stop-if');
    } catch (error) {
      return error;
    }
  };

  test.for([
    ['', 1, 'is a shell variable unset?'],
    ['x < ', 5, 'is a shell variable unset?'],
    [' < 1', 2, 'a name or a number is missing'],
    ['1 < 2', 1, 'it has no name in it'],
    ['converged', 1, 'use --until'],
    ['x = 1', 3, 'write =='],
    ['x =< 1', 3, 'write <='],
    ['x < 1 && y < 1', 7, 'write and'],
    ['x < 1 and y', 11, 'its own limit'],
    ['0 < x < 1', 7, 'write 0 < x and x < 1'],
    ['|x| < 1', 1, 'abs(x)'],
    ['x < 10^-6', 7, '1e-6'],
    ['x < 1%', 5, 'the fraction'],
    ['x < 0,5', 6, 'write 0.5'],
    ['x < 1.2.3', 5, 'is no number'],
    ['x < 2y', 5, 'multiply with *'],
    ['x < 1e-6 Ry', 10, 'leave a unit out'],
    ['x == nan', 6, 'abs(x) > 1e300'],
    ['not x < 1', 1, 'turn the comparison round'],
    ['Total force < 1', 7, 'put it in quotes: "Total force"'],
    ['rms[Rho] < 1', 4, 'put the name in quotes: "rms[Rho]"'],
    ['"x < 1', 1, 'close the quote'],
    ['(x < 1', 1, 'never closed'],
    ['x < 1)', 6, 'never opened'],
    ['(x < 1) + 1 < 2', 1, 'a comparison is no number'],
    ['maen(x, 5) < 1', 1, 'did you mean mean(x, n)?'],
    ['constructor(x) < 1', 1, 'the functions are abs, sqrt, log10, first, prev, min, max, mean, spread, std'],
    ['max(a, b) < 1', 8, 'a whole number from 1 up'],
    ['max(x, 0) < 1', 8, 'a whole number from 1 up'],
    ['max(x, 10m) < 1', 8, 'n is a number of samples'],
    ['max(5, x) < 1', 5, 'n comes second'],
    ['max(x, 1000001) < 1', 8, 'above 1,000,000'],
    ['std(x, 1) < 1', 8, 'a whole number from 2 up'],
    ['steady(5) < x', 8, 'needs samples'],
    ['margin(x, 100) < 1', 1, 'write margin(x)'],
    ['eta(x) < 1', 1, 'write eta(x, target)'],
    ['eta(100, x) < 1', 5, 'needs samples'],
    ['abs(x, 2) < 1', 1, 'write abs(x)'],
    ['count(x + 1) > 1', 1, 'write count(name)'],
    ['elapsed(x) > 1', 1, 'write elapsed()'],
    ['stalled() > 1', 1, 'write stalled(x)'],
    [`${'('.repeat(65)}x${')'.repeat(65)} < 1`, 65, 'more than 64 deep'],
    [`x < 1${' '.repeat(4092)}`, 4097, '4,096 characters'],
  ])('%j at character %i', ([text, place, fix]) => {
    expect(refusal(text).message).toMatch(new RegExp(`^at character ${place}, `));
    expect(refusal(text).message).toContain(fix);
  });

  test('has its place marked', () => {
    expect(refusal('max(res, 0.5) < 1').excerpt).toEqual(['max(res, 0.5) < 1', '         ^^^']);
  });

  test.for([
    `${'('.repeat(64)}x${')'.repeat(64)} < 1`,
    `${'-'.repeat(4000)}x < 1`,
    `x${'+x'.repeat(2040)}<1`,
    `x<1${' or x<1'.repeat(580)}`,
    'max(x, 1000000) < 1 or x < 1',
  ])('is not one that is just within the limits: %#', (text) => {
    expect(judge(['--stop-if', text], 'x=0\n').kind).toBe('matched');
  });

  test('is the only other thing that any text can be', () => {
    const words = [
      'x',
      'y',
      '"a b"',
      '1',
      '2',
      '1e-3',
      '10m',
      '<',
      '>=',
      '==',
      '+',
      '-',
      '*',
      '/',
      '(',
      ')',
      ',',
      ' and ',
      ' or ',
    ];
    const calls = [...FUNCTIONS.keys()].map((name) => `${name}(`);
    const pieces = fc.array(
      fc.oneof(
        { weight: 20, arbitrary: fc.constantFrom(...words, ...calls, ' ') },
        fc.string({ unit: 'binary', maxLength: 2 }),
      ),
    );
    fc.assert(
      fc.property(pieces, fc.constantFrom('', ' < 1', ') < x'), (all, ending) => {
        const text = all.join('') + ending;
        const result = refusal(text);
        if (result instanceof Condition)
          expect(judge([`--fail-if=${text}`], 'x=1 y=0\nx=nan\n').kind).not.toBe('error');
        else expect(result).toBeInstanceOf(ConditionError);
      }),
      { ...RUNS, numRuns: 20 * RUNS.numRuns },
    );
  });
});
