import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Scale } from '../../src/show/scale.ts';
import { SEEDED, seriesOf } from './samples.js';

test('a spike, a dip and a NaN survive any thinning, each at its place', () => {
  const places = fc.uniqueArray(fc.nat(4999), { minLength: 3, maxLength: 3 });
  const property = fc.property(places, fc.integer({ min: 1, max: 900 }), ([spike, dip, nan], most) => {
    const buckets = seriesOf('x', 5000, (index) => ({ [spike]: 9, [dip]: -9, [nan]: NaN })[index] ?? 1).buckets(most);
    const odd = buckets
      .flatMap((bucket) => [bucket.lowest, bucket.highest])
      .filter(({ at, value }) => at > 0 && value !== 1);
    expect(buckets.length).toBeLessThanOrEqual(Math.min(most, 800));
    expect(new Set(odd.map(({ at, value }) => `${value} at ${at}`))).toEqual(
      new Set([`9 at ${spike + 1}`, `-9 at ${dip + 1}`]),
    );
    expect(buckets.flatMap(({ brokenAt }) => brokenAt || [])).toEqual([nan + 1]);
  });
  fc.assert(property, { ...SEEDED, numRuns: 40 });
});

test.for([
  ['a residual', (index) => 0.97 ** index, 'log'],
  ['a blow-up', (index) => 1.1 ** index, 'log'],
  ['a change that alternates in sign', (index) => (-0.9) ** index, 'log of the size'],
  ['a step counter', (index) => index, 'linear'],
  ['a wave', (index) => Math.sin(index / 7), 'linear'],
  ['a temperature', (index) => 1.6 + 0.9 ** index, 'linear'],
  ['zeros', () => 0, 'linear'],
])('the scale of %s', ([, valueAt, expected]) => {
  const { isLog, dropsSign } = new Scale(seriesOf('x', 300, valueAt));
  expect(isLog ? (dropsSign ? 'log of the size' : 'log') : 'linear').toBe(expected);
});
