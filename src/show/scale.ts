import type { Bucket, History, Point } from './history.ts';

/** A log scale is used when a quarter of the run would lie within this part of a linear one. */
const SQUASHED = 1 / 25;
const LEAST_RATIO_FOR_LOG = 100;

export type Range = [low: number, high: number];

/** How a series is best drawn. A level is a height on that scale: the value, or on a log scale the log of its size. */
export class Scale {
  readonly isLog: boolean;
  /** It has negative samples, and shows their size. */
  readonly dropsSign: boolean;
  /** It has zeros, which have no level on a log scale. */
  readonly hasZeros: boolean;
  /** Of the levels. Undefined if no sample is a number. */
  readonly range: Range | undefined;

  constructor(series: History) {
    const buckets = series.buckets().filter((bucket) => bucket.hasNumbers);
    // A mean and its band have no place on a scale of sizes.
    this.isLog = !series.steady && spansDecades(buckets);
    this.dropsSign = this.isLog && buckets.some(({ low }) => low < 0);
    this.hasZeros = this.isLog && buckets.some(({ faintest }) => faintest === 0);
    const levels = buckets.flatMap((bucket) => this.outline(bucket)).map(({ value }) => value);
    this.range = rangeOf(levels.filter(Number.isFinite));
  }

  levelOf = (value: number): number => (this.isLog ? Math.log10(Math.abs(value)) : value);

  /** The lowest and the highest point of a bucket, with levels for values, in the order in which they came. */
  outline(bucket: Bucket): Point[] {
    if (!bucket.hasNumbers) return [];
    const [one, other] = this.isLog ? [bucket.smallestInSize, bucket.largestInSize] : [bucket.lowest, bucket.highest];
    const points = one.at === other.at ? [one] : one.at < other.at ? [one, other] : [other, one];
    return points.map(({ at, value }) => ({ at, value: this.levelOf(value) }));
  }

  /** One level for each bucket: the extreme that is further from the usual, so that spikes show. NaN for a broken bucket. */
  profile(buckets: Bucket[]): number[] {
    const floor = this.range?.[0] ?? 0;
    const outlines = buckets.map((bucket) => this.outline(bucket).map(({ value }) => Math.max(value, floor)));
    const usual = quantile(outlines.flat(), 1 / 2);
    return outlines.map(([one = NaN, other = one], index) => {
      if (buckets[index]?.brokenAt) return NaN;
      return Math.abs(one - usual) > Math.abs(other - usual) ? one : other;
    });
  }
}

export function rangeOf(levels: number[]): Range | undefined {
  return levels.length > 0 ? [Math.min(...levels), Math.max(...levels)] : undefined;
}

/** Half the length of a range, because the whole length can overflow. */
export function reach([low, high]: Range): number {
  return high / 2 - low / 2;
}

/** Where a level lies, from 0 at the low end to 1 at the high end. */
export function fractionOf(level: number, range: Range): number {
  return reach(range) > 0 ? reach([range[0], level]) / reach(range) : 1 / 2;
}

/** A counter, or a wave that passes near zero, also spans decades, but is not squashed on a linear scale. */
function spansDecades(buckets: Bucket[]): boolean {
  const sizes = buckets.map(({ low, high }) => Math.max(-low, high)).filter((size) => size > 0);
  const [least, greatest] = rangeOf(sizes) ?? [1, 1];
  return greatest / least >= LEAST_RATIO_FOR_LOG && quantile(sizes, 1 / 4) <= greatest * SQUASHED;
}

function quantile(numbers: number[], share: number): number {
  return numbers.toSorted((a, b) => a - b)[Math.floor(share * numbers.length)] ?? NaN;
}
