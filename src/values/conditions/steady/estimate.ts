/** The statistics of a series that has a start-up and is correlated. bench/steady.js measures how often they are right. */

const LEAST_INDEPENDENT = 50;
/** A run that stops at its first small margin tends to stop at one that is too small by chance. */
const WIDENING = 1.2;
/** The last few values may agree by chance, so the start-up is not looked for in this last part. */
const LEAST_TAIL = 1 / 4;

export interface Estimate {
  /** How many of the values belong to the start-up. */
  skipped: number;
  mean: number;
  margin: number;
}

/** Undefined if the start-up fills more than half of the values, or too few of the rest are independent. */
export function estimate(values: Float64Array): Estimate | undefined {
  const { skipped, mean } = afterStartUp(values);
  const count = values.length - skipped;
  if (skipped > count || count < LEAST_INDEPENDENT) return undefined;
  const deviations = values.subarray(skipped).map((value) => value - mean);
  const variance = covariance(deviations, 0);
  if (variance === 0) return { skipped, mean, margin: 0 };
  const independent = count / correlationTime(deviations, variance, count / LEAST_INDEPENDENT);
  if (!(independent >= LEAST_INDEPENDENT)) return undefined;
  return { skipped, mean, margin: WIDENING * studentsT(independent - 1) * Math.sqrt(variance / independent) };
}

/** The marginal standard error rule (MSER): cut where the mean of the rest would seem to be best known. */
function afterStartUp(values: Float64Array): { skipped: number; mean: number } {
  const best = { skipped: values.length, mean: Number.NaN, error: Infinity };
  let [mean, squares] = [0, 0];
  for (let count = 1; count <= values.length; count++) {
    const value = values[values.length - count] as number;
    const distance = value - mean;
    mean += distance / count;
    squares += distance * (value - mean);
    const error = squares / (count * count);
    if (count < values.length * LEAST_TAIL || !(error <= best.error)) continue;
    best.skipped = values.length - count;
    best.mean = mean;
    best.error = error;
  }
  return best;
}

/**
 * How many values are worth one independent value, by Geyer's initial monotone sequence: correlations are added in
 * pairs, for as long as a pair is positive, and none counts for more than the one before. It gives up above `most`.
 */
function correlationTime(deviations: Float64Array, variance: number, most: number): number {
  let [time, pair] = [-1, Infinity];
  for (let lag = 0; lag < deviations.length && time <= most; lag += 2) {
    pair = Math.min(pair, (covariance(deviations, lag) + covariance(deviations, lag + 1)) / variance);
    if (pair <= 0) break;
    time += 2 * pair;
  }
  return Math.max(time, 1);
}

function covariance(deviations: Float64Array, lag: number): number {
  let sum = 0;
  for (let at = lag; at < deviations.length; at++) sum += (deviations[at] as number) * (deviations[at - lag] as number);
  return sum / deviations.length;
}

/** The 97.5% point of Student's t, by a series that is right to four digits from 49 degrees of freedom up. */
function studentsT(freedom: number): number {
  return 1.959964 + 2.372272 / freedom + 2.8225 / freedom ** 2;
}
