import type { Steady } from '../values/sample.ts';

/** There is about one bucket for each pixel of a plot. */
const MAX_BUCKETS = 800;

export interface Point {
  /** Which sample it is, counting from 1. */
  at: number;
  value: number;
}

/** What is kept of some consecutive samples: their extremes, so that a spike survives any amount of thinning. */
export class Bucket {
  low = Infinity;
  lowAt = 0;
  high = -Infinity;
  highAt = 0;
  /** The sample nearest to zero, which is the lowest on a log scale. */
  faintest = Infinity;
  faintestAt = 0;
  /** The first sample that is NaN or infinite, or 0. */
  brokenAt = 0;

  get hasNumbers(): boolean {
    return this.lowAt > 0;
  }

  add(at: number, value: number): void {
    if (!Number.isFinite(value)) {
      this.brokenAt ||= at;
      return;
    }
    if (value < this.low) {
      this.low = value;
      this.lowAt = at;
    }
    if (value > this.high) {
      this.high = value;
      this.highAt = at;
    }
    if (Math.abs(value) < Math.abs(this.faintest)) {
      this.faintest = value;
      this.faintestAt = at;
    }
  }

  get lowest(): Point {
    return { at: this.lowAt, value: this.low };
  }

  get highest(): Point {
    return { at: this.highAt, value: this.high };
  }

  get smallestInSize(): Point {
    return { at: this.faintestAt, value: this.faintest };
  }

  get largestInSize(): Point {
    return -this.low > this.high ? this.lowest : this.highest;
  }

  absorb(later: Bucket): void {
    this.brokenAt ||= later.brokenAt;
    if (!later.hasNumbers) return;
    this.add(later.lowAt, later.low);
    this.add(later.highAt, later.high);
    this.add(later.faintestAt, later.faintest);
  }
}

/** All samples of one value, in a fixed amount of memory. */
export class History {
  readonly name: string;
  count = 0;
  first = NaN;
  last = NaN;
  /** Set if a condition has found it. */
  steady: Steady | undefined;
  private kept: Bucket[] = [];
  private newest = new Bucket();
  private samplesPerBucket = 1;
  private readonly maxBuckets: number;

  constructor(name: string, maxBuckets = MAX_BUCKETS) {
    this.name = name;
    this.maxBuckets = maxBuckets;
  }

  add(value: number): void {
    if (this.count === this.kept.length * this.samplesPerBucket) this.openBucket();
    if (this.count === 0) this.first = value;
    this.last = value;
    this.newest.add(++this.count, value);
  }

  /** The whole series as at most this many buckets of about equal length. */
  buckets(most = MAX_BUCKETS): Bucket[] {
    const { kept } = this;
    if (kept.length <= most) return kept;
    const start = (index: number): number => Math.floor((index * kept.length) / most);
    return Array.from({ length: most }, (_, index) => joined(kept.slice(start(index), start(index + 1))));
  }

  private openBucket(): void {
    if (this.kept.length === this.maxBuckets) {
      this.kept = this.buckets(this.maxBuckets / 2);
      this.samplesPerBucket *= 2;
    }
    this.newest = new Bucket();
    this.kept.push(this.newest);
  }
}

function joined(buckets: Bucket[]): Bucket {
  const whole = new Bucket();
  for (const bucket of buckets) whole.absorb(bucket);
  return whole;
}
