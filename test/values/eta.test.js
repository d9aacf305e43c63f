import fc from 'fast-check';
import { expect, test } from 'vitest';
import { timeToReach } from '../../src/values/conditions/eta.ts';
import { constant } from '../../src/values/conditions/terms.ts';
import { productsOf } from '../support/plain-statistics.js';
import { normals } from '../support/signals.js';
import { RUNS } from '../support/values.js';

function etaAfter(values, target, times = [...values.keys()]) {
  let at = 0;
  const eta = timeToReach({ update: () => true, read: () => values[at] }, constant(target), {
    active: () => times[at],
  });
  for (at of values.keys()) eta.update(at);
  return eta.read();
}

test.for([
  ['a steady rise', [1, 2, 3], 10, 7],
  ['a steady fall', [9, 7, 5], -5, 5],
  ['a slow start, which is forgotten', [0, 0, 0, 0, 10, 20, 30, 40], 100, 6],
  ['a value that is there', [1, 2, 3], 3, 0],
  ['a value that has gone past', [9, 4, 3, 2, 1, 0], 5, 0],
  ['a value that stands still', [1, 2, 2, 2], 10, Infinity],
  ['a value that stands still above its target', [3, 2, 2, 2], 0, Infinity],
  ['a value that moves away', [1, 2, 3], 0, Infinity],
  ['two samples', [1, 2], 10, undefined],
  ['less than a second', [1, 2, 3], 10, undefined, [5, 5.4, 5.9]],
  ['later samples that came all at once', [1, 2, 3], 10, undefined, [0, 5, 5]],
  ['a NaN', [1, 2, 3, Number.NaN], 10, Number.NaN],
  ['a NaN that is long past', [Number.NaN, 2, 3, 4, 5, 6], 10, 4],
  ['a latest value that is unknown', [1, 2, 3, undefined], 10, undefined],
  ['an earlier value that was unknown', [1, 2, 3, undefined, 5], 10, 5],
  ['the log of a first residual of 0', [-Infinity, -1, -2, -3], -6, 3],
  ['the log of a last residual of 0', [-1, -2, -3, -Infinity], -6, 0],
])('eta of %s', ([, values, target, seconds, times]) => {
  expect(etaAfter(values, target, times)).toEqual(Number.isFinite(seconds) ? expect.closeTo(seconds, 9) : seconds);
});

test('eta follows a least-squares line through the last 50% to 65% of the samples', () => {
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 10, max: 400 }), (seed, length) => {
      const normal = normals(seed);
      const times = Array.from({ length }, (_, at) => at + normal() / 20);
      const values = times.map((time) => time ** 1.5 + normal() / 5);
      const plain = (count) => {
        const [ts, xs] = [times.slice(-count), values.slice(-count)];
        return ((1e6 - values.at(-1)) * productsOf(ts, ts)) / productsOf(ts, xs);
      };
      const eta = etaAfter(values, 1e6, times);
      const counts = [...values.keys()].filter((count) => count >= length / 2 && count <= 0.65 * length + 1);
      expect(counts.some((count) => Math.abs(plain(count) / eta - 1) < 1e-9)).toBe(true);
    }),
    RUNS,
  );
});
