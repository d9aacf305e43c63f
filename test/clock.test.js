import { expect, test } from 'vitest';
import { poll } from '../src/clock.ts';

/** The pauses between three checks, each of which takes `costMs`. Timers may be late, so only lower bounds hold. */
async function pauses(pace, costMs) {
  const times = [];
  await poll(() => {
    const startedAt = performance.now();
    while (performance.now() < startedAt + costMs);
    return times.push([startedAt, performance.now()]) === 3;
  }, pace);
  return [times[1][0] - times[0][1], times[2][0] - times[1][1]];
}

test('poll checks once more at its limit, however long its pause', async () => {
  let checks = 0;
  await poll(() => ++checks < 0, { limitMs: 20, everyMs: 3_600_000 });
  expect(checks).toBeGreaterThan(0);
});

test('poll stretches its pause after a slow check, up to the bound', async () => {
  // Without the bound, a check of 100 ms would make each pause 20 s.
  expect(Math.min(...(await pauses({ everyMs: 1, stretchToMs: 300 }, 100)))).toBeGreaterThan(150);
});

test('poll passes on what its check throws', async () => {
  await expect(poll(() => Promise.reject(new Error('no ps')))).rejects.toThrow('no ps');
});
