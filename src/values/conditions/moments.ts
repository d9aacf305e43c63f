import type { Window } from './windows.ts';

/** A statistic that follows from one sum about the mean, which can be joined from those of two stretches of samples. */
export interface Moment {
  /** What joining adds to the two sums. `rise` is the later stretch's mean minus the earlier one's. */
  between(rise: number, earlier: number, later: number): number;
  result(sum: number, count: number): number;
}

/** Its sum is that of the squared distances from the mean. */
export const DEVIATION: Moment = {
  between: (rise, earlier, later) => (rise * rise * earlier * later) / (earlier + later),
  result: (sum, count) => Math.sqrt(sum / (count - 1)),
};

/** Its sum is that of each distance from the mean, times the sample's distance from the middle of the window. */
export const SLOPE: Moment = {
  between: (rise, earlier, later) => (rise * earlier * later) / 2,
  result: (sum, count) => (12 * sum) / (count * (count * count - 1)),
};

/** Over the last n samples, or all of them. An infinite sample counts as NaN. */
export function momentOver(moment: Moment, n: number | undefined): Window {
  return n === undefined ? new RunningMoment(moment) : new SlidingMoment(moment, n);
}

/** Samples are measured from the first, so that 1e9 ± 1e-3 keeps its digits. */
class RunningMoment implements Window {
  count = 0;
  origin = 0;
  /** Measured from the origin. */
  mean = 0;
  sum = 0;
  private readonly moment: Moment;

  constructor(moment: Moment) {
    this.moment = moment;
  }

  push(sample: number | undefined): void {
    if (sample === undefined) return;
    if (this.count === 0) this.origin = sample;
    const rise = Number.isFinite(sample) ? sample - this.origin - this.mean : Number.NaN;
    this.sum += this.moment.between(rise, this.count, 1);
    this.mean += rise / ++this.count;
  }

  read(): number | undefined {
    if (Number.isNaN(this.sum)) return Number.NaN;
    return this.count < 2 ? undefined : this.moment.result(this.sum, this.count);
  }

  clear(): void {
    this.count = this.mean = this.sum = 0;
  }
}

/**
 * It slides as SlidingFold does, and so never subtracts a sample. Each time the ring fills, every slot gets the mean and
 * the sum of itself and all later slots. They are measured from the last slot's sample, which is the last to leave.
 */
class SlidingMoment implements Window {
  private readonly moment: Moment;
  /** The slots before `newer.count` hold plain samples. */
  private readonly means: Float64Array;
  private readonly sums: Float64Array;
  private readonly newer: RunningMoment;
  private origin = 0;
  private isFull = false;

  constructor(moment: Moment, n: number) {
    this.moment = moment;
    this.means = new Float64Array(n);
    this.sums = new Float64Array(n);
    this.newer = new RunningMoment(moment);
  }

  push(sample: number | undefined): void {
    if (sample === undefined) {
      this.clear();
      return;
    }
    this.means[this.newer.count] = sample;
    this.newer.push(sample);
    if (this.newer.count === this.means.length) this.turnOver(sample);
  }

  read(): number | undefined {
    const { moment, means, sums, newer } = this;
    if (!this.isFull) return Number.isNaN(newer.sum) ? Number.NaN : undefined;
    const next = newer.count;
    const rise = newer.origin - this.origin + newer.mean - (means[next] as number);
    const added = next === 0 ? 0 : newer.sum + moment.between(rise, means.length - next, next);
    return moment.result((sums[next] as number) + added, means.length);
  }

  clear(): void {
    this.newer.clear();
    this.isFull = false;
  }

  private turnOver(origin: number): void {
    const { moment, means, sums } = this;
    let [mean, sum] = [0, 0];
    for (let at = means.length - 1, later = 0; at >= 0; at--) {
      const sample = means[at] as number;
      const rise = Number.isFinite(sample) ? mean - (sample - origin) : Number.NaN;
      sum += moment.between(rise, 1, later);
      mean -= rise / ++later;
      means[at] = mean;
      sums[at] = sum;
    }
    this.origin = origin;
    this.newer.clear();
    this.isFull = true;
  }
}
