import { expect, test } from 'vitest';
import { parseDuration } from '../src/duration.ts';
import { formatDuration } from '../src/text.ts';
import { parseCondition } from '../src/values/conditions/parser.ts';

test.for([
  ['30', 30_000],
  ['.5', 500],
  ['0', 0],
  ['500ms', 500],
  ['1.5s', 1500],
  ['10m', 600_000],
  ['2h', 7_200_000],
  ['40d', 3_456_000_000],
  ['1h30m', 5_400_000],
  ['01:30:00', 5_400_000],
  ['1-12:00:00', 129_600_000],
  ['2-01:30', 178_200_000],
  ['1-0', 86_400_000],
  ['100:00:01', 360_001_000],
])('the duration %s is %i ms', ([text, ms]) => {
  expect(parseDuration(text)).toBe(ms);
});

test.for(['', 's', '-1', '1h30', '1:30', '01:60:00', '1.2.3', '1,5', '5 m', '1e3', '1-24:00:00', '1-', '5min'])(
  '%j is no duration',
  (text) => {
    expect(() => parseDuration(text)).toThrow('not a duration');
  },
);

test("Slurm's form is one duration in a condition too, and no difference", () => {
  expect(parseCondition('elapsed() > 1-12:00:00').right.value).toBe(129_600);
  expect(parseCondition('elapsed() > 20-12').right.kind).toBe('arithmetic');
});

test('durations are shown in the units that suit them', () => {
  expect([7, 999.7, 12_410, 59_990, 5_400_000].map(formatDuration)).toEqual([
    '7ms',
    '1.0s',
    '12.4s',
    '1m0s',
    '1h30m0s',
  ]);
});
