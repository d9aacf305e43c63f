import type { Clock, Term } from './terms.ts';

const LEAST_SAMPLES = 3;
const LEAST_SECONDS = 1;
/** A new line is begun each time the samples have grown by this much, so the oldest has 50% to 60% of them. */
const GROWTH = 1.25;

/** The seconds until x reaches the target. */
export function timeToReach(x: Term, target: Term, clock: Clock): Term {
  let pace = new Pace();
  return {
    update(line) {
      const hasTarget = target.update(line);
      if (!x.update(line)) return hasTarget;
      const value = x.read();
      // An infinity, such as the log of a residual of 0, says nothing about the pace.
      if (value !== undefined && Math.abs(value) !== Infinity) pace.add(clock.active(), value);
      return true;
    },
    read() {
      const value = x.read();
      const goal = target.read();
      if (value === undefined || goal === undefined) return undefined;
      const left = goal - value;
      if (Number.isNaN(left)) return Number.NaN;
      if (pace.count < LEAST_SAMPLES || clock.active() - pace.firstAt < LEAST_SECONDS) return undefined;
      if (left === 0 || Math.sign(left) === -Math.sign(goal - pace.first)) return 0;
      const { perSecond } = pace;
      if (perSecond === undefined) return undefined;
      return left / perSecond < 0 ? Infinity : left / perSecond;
    },
    reset() {
      x.reset();
      target.reset();
      pace = new Pace();
    },
  };
}

/** How fast a value changes over about the later half of its samples, without keeping them. */
class Pace {
  count = 0;
  first = Number.NaN;
  firstAt = 0;
  /** The oldest first. There are never more than five. */
  private readonly lines: FittedLine[] = [];
  private nextLineAt = 0;

  get perSecond(): number | undefined {
    return this.lines[0]?.slope;
  }

  add(seconds: number, value: number): void {
    const { lines } = this;
    if (Number.isNaN(this.first)) [this.first, this.firstAt] = [value, seconds];
    if (this.count >= this.nextLineAt) {
      lines.push(new FittedLine());
      this.nextLineAt = Math.floor(this.count * GROWTH);
    }
    this.count++;
    for (const line of lines) line.add(seconds, value);
    if ((lines[1]?.count ?? 0) >= this.count / 2) lines.shift();
  }
}

/** A least-squares line, so that one noisy sample does not turn the pace round. */
class FittedLine {
  count = 0;
  private meanTime = 0;
  private meanValue = 0;
  private squares = 0;
  private products = 0;

  /** Undefined if all its samples came at once. */
  get slope(): number | undefined {
    return this.squares > 0 ? this.products / this.squares : undefined;
  }

  add(seconds: number, value: number): void {
    const later = seconds - this.meanTime;
    this.count++;
    this.meanTime += later / this.count;
    this.meanValue += (value - this.meanValue) / this.count;
    this.squares += later * (seconds - this.meanTime);
    this.products += later * (value - this.meanValue);
  }
}
