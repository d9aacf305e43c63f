/** What a function remembers of its argument's samples. Undefined is "unknown", going in and coming out. */
export interface Window {
  push(sample: number | undefined): void;
  read(): number | undefined;
  clear(): void;
}

/** Must be associative, and give NaN if either side is NaN. */
type Combine = (a: number, b: number) => number;

/** Combines the last n samples, or all of them. */
export function fold(combine: Combine, n: number | undefined): Window {
  return n === undefined ? new RunningFold(combine) : new SlidingFold(combine, n);
}

class RunningFold implements Window {
  private readonly combine: Combine;
  private total = 0;
  private isEmpty = true;

  constructor(combine: Combine) {
    this.combine = combine;
  }

  push(sample: number | undefined): void {
    if (sample === undefined) return;
    this.total = this.isEmpty ? sample : this.combine(this.total, sample);
    this.isEmpty = false;
  }

  read(): number | undefined {
    return this.isEmpty ? undefined : this.total;
  }

  clear(): void {
    this.isEmpty = true;
  }
}

/**
 * Nothing is ever subtracted, so a huge sample, an infinity or a NaN leaves no trace once it is out of the window.
 * Each time the ring fills, every slot becomes the combination of itself and all later slots. The window is then the
 * next slot to be overwritten, combined with the samples since. That costs two combinations a sample, whatever n is.
 */
class SlidingFold implements Window {
  private readonly combine: Combine;
  private readonly ring: Float64Array;
  private next = 0;
  private newer = 0;
  private isFull = false;

  constructor(combine: Combine, n: number) {
    this.combine = combine;
    this.ring = new Float64Array(n);
  }

  push(sample: number | undefined): void {
    const { ring, combine } = this;
    if (sample === undefined) {
      // The samples on either side of an unknown one are not "in a row".
      this.clear();
      return;
    }
    this.newer = this.next === 0 ? sample : combine(this.newer, sample);
    ring[this.next++] = sample;
    if (this.next < ring.length) return;
    for (let at = ring.length - 2; at >= 0; at--) ring[at] = combine(ring[at] as number, ring[at + 1] as number);
    this.next = 0;
    this.isFull = true;
  }

  read(): number | undefined {
    const { ring, next, newer } = this;
    // A NaN need not wait for the window to fill: no later sample could change the result.
    if (!this.isFull) return next > 0 && Number.isNaN(newer) ? newer : undefined;
    return next === 0 ? ring[0] : this.combine(ring[next] as number, newer);
  }

  clear(): void {
    this.next = 0;
    this.isFull = false;
  }
}

/** One result from two windows over the same samples. */
export function pair(left: Window, right: Window, join: (a: number, b: number) => number): Window {
  return {
    push(sample) {
      left.push(sample);
      right.push(sample);
    },
    read() {
      const a = left.read();
      const b = right.read();
      return a === undefined || b === undefined ? undefined : join(a, b);
    },
    clear() {
      left.clear();
      right.clear();
    },
  };
}

/** How many samples the window of the same n holds when it has a result. */
export function size(n: number | undefined): Window {
  let count = 0;
  return {
    push(sample) {
      if (sample !== undefined) count++;
    },
    read: () => n ?? count,
    clear() {
      count = 0;
    },
  };
}

/** An infinite sample is passed over, since any number is less than a share of it: `res < 1e-4 * first(res)`. */
export function earliest(): Window {
  let first: number | undefined;
  return {
    push(sample) {
      if (sample !== Infinity && sample !== -Infinity) first ??= sample;
    },
    read: () => first,
    clear() {
      first = undefined;
    },
  };
}

/** The sample n before the latest. */
export function delay(n: number): Window {
  const samples = new Float64Array(n + 1);
  const isKnown = new Uint8Array(n + 1);
  let next = 0;
  let count = 0;
  return {
    push(sample) {
      samples[next] = sample ?? 0;
      isKnown[next] = sample === undefined ? 0 : 1;
      next = next === n ? 0 : next + 1;
      count++;
    },
    read: () => (count > n && isKnown[next] ? samples[next] : undefined),
    clear() {
      count = 0;
    },
  };
}
