import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readNumber, readNumberAt, valueBetween } from '../../src/numbers.ts';
import { canAllHold, parseNumberTest } from '../../src/values/number-test.ts';
import { matches } from '../support/scan.js';
import { RUNS } from '../support/values.js';

test.for([
  ['1e-7', 1e-7],
  ['.19E-02', 0.0019],
  ['1.0D-07', 1e-7],
  ['-2.5q+1', -25],
  ['3.78-101', 3.78e-101],
  ['6.3+143', 6.3e143],
  ['+5.', 5],
  ['007', 7],
  ['  12', 12],
  ['1.5,', 1.5],
  ['2;', 2],
  ['53.2}', 53.2],
  ['15.5),', 15.5],
  ['2.5e+09.', 2.5e9],
  ['"0.5"', 0.5],
  ["'7',", 7],
  ['−1.5e−3', -0.0015],
  ['0.93%', 0.93, '%'],
  ['100s', 100, 's'],
  ['12ms', 12, 'ms'],
  ['2.5e-7 Ry', 2.5e-7, 'Ry'],
  ['3eV', 3, 'eV'],
  ['6.6it/s,', 6.6, 'it/s'],
  ['9.8 m/s^2', 9.8, 'm/s^2'],
  ['Inf', Infinity],
  ['-Infinity', -Infinity],
  ['1.#INF00', Infinity],
  ...['NaN', '-nan', '-nan(ind)', '-1.#IND00', '****', 'nan,', 'nan]'].map((text) => [text, Number.NaN]),
])('%j reads as %d', ([text, value, unit = '']) => {
  expect(readNumber(text)).toMatchObject({ value, unit });
});

test.for([
  ...[
    '',
    ' ',
    '.',
    '-',
    '0x10',
    '0b1',
    '1,5',
    '1,200',
    "1'200",
    '1 200',
    '1_000',
    '1.2.3',
    '12:30',
    '3/10',
    '1e',
    '1e-',
  ],
  ...[
    '1.5E+',
    '2024-101',
    '2026-12-21',
    'info',
    'nano',
    '5m30s',
    '1.23(4)',
    '5.log',
    '3fa9',
    '1 s 2',
    '1s ms',
    '*x',
    '1..5',
  ],
])('%j is no number', (text) => {
  expect(readNumber(text)).toBeUndefined();
});

test('the quick reader gives what the general one does', () => {
  const pieces = [
    '0',
    '1',
    '7',
    '35',
    '999999',
    '1234567',
    '.',
    '.',
    'e',
    'E-',
    'e+',
    '-',
    '+',
    '05',
    '22',
    ' ',
    ',',
    's',
  ];
  const text = fc.array(fc.constantFrom(...pieces), { maxLength: 8 }).map((all) => all.join(''));
  const printed = fc
    .tuple(
      fc.double({ min: -1e9, max: 1e9, noNaN: true }),
      fc.integer({ min: 0, max: 16 }),
      fc.integer({ min: -30, max: 30 }),
    )
    .map(
      ([value, digits, power]) =>
        `${value.toFixed(digits)}e${power < 0 ? '-' : '+'}${String(Math.abs(power)).padStart(2, 0)}`,
    );
  fc.assert(
    fc.property(fc.oneof(text, printed), (each) => {
      const reading = readNumberAt(each, 0);
      if (reading?.end === each.length && !reading.unit) expect(valueBetween(each, 0, each.length)).toBe(reading.value);
      if (!each.includes(' ') && readNumber(each)) expect(readNumber(each).value).toBe(reading.value);
    }),
    { ...RUNS, numRuns: 10 * RUNS.numRuns },
  );
});

test.for([
  ['r<2', [true, false, false]],
  ['r <= 2', [true, true, false]],
  [' r > 2.0D0 ', [false, false, true]],
  ['r >= 2', [false, true, true]],
  ['r == 2', [false, true, false]],
  ['r != 2', [true, false, true]],
])('%j on 1, 2 and 3', ([text, results]) => {
  expect(['1', '2', '3'].map((printed) => matches('(?<r>.)', printed, { when: [text] }))).toEqual(results);
});

test.for(['r', 'r = 1', 'r < x', 'r < NaN', '< 1', 'r < 1 && r > 0', 'r + 1 < 2', 'r < 5ms'])(
  '%j is refused',
  (text) => {
    expect(() => parseNumberTest(text)).toThrow('NAME OP NUMBER');
  },
);

test.for(['r < 1', 'r > 1', 'r != 1'])('NaN and stars are a failure and never a success, under %s', (when) => {
  const verdicts = (role) => ['NaN', '****', 'n/a'].map((text) => matches('(?<r>\\S+)', text, { role, when: [when] }));
  expect([verdicts('fail-on'), verdicts('until')]).toEqual([
    [true, true, false],
    [false, false, false],
  ]);
});

test('all tests must hold for one match, anywhere on the line', () => {
  const options = { when: ['r > 1', 'r < 5', 'other > 0'] };
  expect(matches('r=(?<r>\\d)', 'r=0 r=9', options)).toBe(false);
  expect(matches('r=(?<r>\\d)', 'r=0 r=3', options)).toBe(true);
});

test.for([
  [['r < 1e-6', 'r > 10'], false],
  [['r < 1', 'r >= 1'], false],
  [['r == 1', 'r != 1'], false],
  [['r <= 1', 'r >= 1'], true],
  [['r > 1', 'r < 2'], true],
  [['r > 1', 'r != 2'], true],
  [['r < Inf', 'r > 1e9'], true],
])('whether %j can all hold: %s', ([tests, expected]) => {
  expect(canAllHold(tests.map((text) => parseNumberTest(text)))).toBe(expected);
});
