import { expect, test } from 'vitest';
import { judge, linesOf, samplesOf } from '../support/values.js';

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

test.for([
  ['r=(?<a>(?<b>[\\d.]+))', 'r=1.5e+09', { a: 1.5e9, b: 1.5e9 }],
  ['r=(?<a>(?<b>(?<c>[\\d.]+)))', 'r=1.5e+09', { a: 1.5e9, b: 1.5e9, c: 1.5e9 }],
  ['r=(?<a>(?<b>\\d)|-\\d)', 'r=-2', { a: -2 }],
  ['r=(?<a>\\d:(?<b>\\d))', 'r=1:2', { b: 2 }],
])('a group within another has its own value: %s', ([pattern, line, expected]) => {
  const { samples } = judge(['--track', pattern, '--fail-if', 'a + never > 0'], `${line}\n`);
  expect(Object.fromEntries(samples)).toEqual(expected);
});
