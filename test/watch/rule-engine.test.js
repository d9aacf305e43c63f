import { expect, test } from 'vitest';
import { judge, linesOf } from '../support/values.js';

const TIME = ['-u', 't=(?<t>\\S+)', '--when', 't < 10'];

test.for([
  [['--ignore', 'old'], 'old t=5ms / t=2s', 2],
  [['--ignore', 'old (?<n>\\d)', '--when', 'n < 5'], 'old 1 t=5ms / old 7 t=2s', 2],
  [['--after', 'START'], 'limit t=5ms / START / t=2s', 3],
  [[], 't=50ms / t=2s / t=9ms', 3],
])('only a line that can count sets the unit of --when: %j on %s', ([options, text, line]) => {
  expect(judge([...options, ...TIME], linesOf(text))).toMatchObject({ kind: 'matched', line });
});

test.for([
  [['--stop-if', 'res < 1e-6'], 'res = 0.', undefined],
  [['--stop-if', 'res > 1'], 'res = 5.3', undefined],
  [['--stop-if', 'res < 1e-6'], 'n res\n1 0.5\n2 0', undefined],
  [['--stop-if', 'r > 1', '--track', '= (?<r>[\\d.]+)'], 'res = 5.3e-', undefined],
  [['-u', '= (?<r>\\S+)', '--when', 'r < 1e-6'], 'res = 0.', undefined],
  [['-u', '= (?<r>[\\d.]+)', '--when', 'r > 1'], 'res = 5.3e-', undefined],
  [['--stop-if', 'res < 1e-6'], 'res = 0 time = 1', 'matched'],
  [['--stop-if', 'count(res) > 0'], 'res = 0', 'matched'],
  [['-u', '= (?<r>\\S+)', '--when', 'r < 1e-6'], 'res = 0 time', 'matched'],
  [['-u', 'res = 0'], 'res = 0', 'matched'],
  [['--fail-if', 'res > 1'], 'res = 53', 'failed'],
  [['--fail-on', '= (?<r>\\S+)', '--when', 'r > 1'], 'res = 53', 'failed'],
])('%j on %j, which a crash has cut off: %s', ([options, text, kind]) => {
  expect(judge(options, text, undefined, true).kind).toBe(kind);
  expect(judge(options, text).kind).toBe(kind ?? 'matched');
});
