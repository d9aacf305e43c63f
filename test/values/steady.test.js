import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Blocks } from '../../src/values/conditions/steady/blocks.ts';
import { estimate } from '../../src/values/conditions/steady/estimate.ts';
import { SteadyWindow } from '../../src/values/conditions/steady/steady-window.ts';
import { meanOf, productsOf, sumOf } from '../support/plain-statistics.js';
import { normals, randomWalk, SIGNALS, samplesFrom } from '../support/signals.js';
import { RUNS } from '../support/values.js';

const seed = fc.nat();
const white = (length, level = 0) => samplesFrom(SIGNALS.white(length), length).map((noise) => level + noise);
const constant = (length, value) => Array(length).fill(value);

function windowAfter(samples) {
  const window = new SteadyWindow('margin');
  for (const sample of samples) window.push(sample);
  return window;
}

function plainEstimate(values) {
  const cuts = [...values.keys()].filter((cut) => cut <= 0.75 * values.length);
  const errors = cuts.map((cut) => values.slice(cut)).map((rest) => productsOf(rest, rest) / rest.length ** 2);
  const skipped = errors.indexOf(Math.min(...errors));
  const kept = values.slice(skipped);
  const [mean, squares] = [meanOf(kept), productsOf(kept, kept)];
  const correlation = (lag) => sumOf(kept.slice(lag).map((value, at) => (value - mean) * (kept[at] - mean))) / squares;
  const pairs = kept.map((_, at) => correlation(2 * at) + correlation(2 * at + 1));
  const positive = pairs.slice(
    0,
    pairs.findIndex((pair) => pair <= 0),
  );
  const time = 2 * sumOf(positive.map((_, at) => Math.min(...positive.slice(0, at + 1)))) - 1;
  const independent = kept.length / Math.max(time, 1);
  if (skipped > values.length / 2 || independent < 50) return undefined;
  return { skipped, mean, error: Math.sqrt(squares / kept.length / independent) };
}

test('an estimate is what a plain reading of the method gives', () => {
  let known = 0;
  const length = fc.integer({ min: 40, max: 200 });
  fc.assert(
    fc.property(seed, length, fc.nat(120), fc.nat(3), (seed, length, startUp, span) => {
      const noise = samplesFrom(normals(seed), length + span);
      const values = noise.slice(span).map((_, at) => sumOf(noise.slice(at, at + span + 1)) + (at < startUp ? 9 : 0));
      const [actual, plain] = [estimate(Float64Array.from(values)), plainEstimate(values)];
      expect(actual?.skipped).toBe(plain?.skipped);
      if (!plain) return;
      known++;
      expect(actual.mean).toBeCloseTo(plain.mean, 10);
      // Student's t is 2.010 at 49 degrees of freedom, and 1.972 at 199.
      expect(actual.margin / plain.error / 1.2).toSatisfy((t) => t > 1.971 && t < 2.01);
    }),
    RUNS,
  );
  expect(known).toBeGreaterThan(RUNS.numRuns / 10);
});

test('blocks are the means of the samples, and never more than 1,024', () => {
  fc.assert(
    fc.property(seed, fc.nat(9000), (seed, length) => {
      const samples = samplesFrom(normals(seed), length);
      const blocks = new Blocks();
      for (const sample of samples) blocks.add(sample);
      const { means, size } = blocks;
      const errors = means.map((mean, at) => Math.abs(mean - meanOf(samples.slice(at * size, (at + 1) * size))));
      expect(means.length).toBe(Math.floor(length / size));
      expect([means.length < 1024, Math.max(...errors) < 1e-12]).toEqual([true, true]);
    }),
    RUNS,
  );
});

test('the mean is that of all the samples that were kept, up to the latest', () => {
  fc.assert(
    fc.property(seed, fc.integer({ min: 3000, max: 9000 }), (seed, length) => {
      const samples = samplesFrom(SIGNALS.correlated(seed), length);
      const { mean, kept } = windowAfter(samples);
      fc.pre(mean !== undefined);
      expect(mean).toBeCloseTo(meanOf(samples.slice(-kept)), 10);
    }),
    RUNS,
  );
});

test.for([
  ['too few samples', white(49)],
  ['too few independent samples', samplesFrom(SIGNALS.sluggish(1), 6000)],
  ['a start-up of more than half', [...white(600, 9), ...white(400)]],
  ['a value that has never varied', constant(5000, 0.1)],
  ['a ramp', white(5000).map((noise, at) => noise + at / 100)],
  ['a jump since the last estimate', [...white(5000), 1000]],
  ['a constant that has just moved', [1, ...constant(5000, 0), 1e-9]],
  ['too few samples since an unknown one', [...white(500), undefined, ...white(49)]],
])('the margin is unknown for %s', ([, samples]) => {
  expect(windowAfter(samples)).toMatchObject({ mean: undefined, margin: undefined });
});

test.for([60, 5000])('a value that varied, and then stays constant for %i samples, has the margin 0', (length) => {
  expect(windowAfter([3, 2, 1, ...constant(length, 0.1)])).toMatchObject({ mean: 0.1, margin: 0 });
});

test.for([Number.NaN, Infinity])('one %d makes both NaN for good', (broken) => {
  const window = windowAfter([...white(100), broken, undefined, ...white(500)]);
  expect(window).toMatchObject({ mean: Number.NaN, margin: Number.NaN });
});

test('a huge start-up and a large level cost no digits', () => {
  const plain = windowAfter([9, ...white(3000)]);
  const hard = windowAfter([1e200, ...white(3000).map((noise) => 1e9 + 1e-3 * noise)]);
  expect([hard.kept, (hard.mean - 1e9) * 1e3, hard.margin * 1e3]).toEqual([
    plain.kept,
    expect.closeTo(plain.mean, 3),
    expect.closeTo(plain.margin, 3),
  ]);
});

/** The mean at the first margin below 0.2, for each of 40 seeds that gets there. */
function meansAtStop(signal, longest) {
  return [...Array(40).keys()].flatMap((seed) => {
    const [next, window] = [signal(seed), new SteadyWindow('margin')];
    for (let count = 0; count < longest && !(window.margin < 0.2); count++) window.push(next());
    return window.margin < 0.2 ? [window.mean] : [];
  });
}

test.for(Object.keys(SIGNALS))('a stop on the %s signal has the true mean within its margin, 9 times in 10', (name) => {
  const right = meansAtStop(SIGNALS[name], 100_000).filter((mean) => Math.abs(mean) < 0.2);
  expect(right.length).toBeGreaterThanOrEqual(36);
});

test('a random walk does not stop', () => {
  expect(meansAtStop(randomWalk, 10_000)).toEqual([]);
});
