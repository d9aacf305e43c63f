import type { Steady } from '../../sample.ts';
import { type Term, windowed } from '../terms.ts';
import type { Window } from '../windows.ts';
import { Blocks } from './blocks.ts';
import { type Estimate, estimate } from './estimate.ts';

/** The estimate is made again when the run has grown by this much. Each look is a chance to stop by luck. */
const GROWTH = 1.1;

export function steadyTerm(x: Term, part: 'mean' | 'margin'): Term {
  const steadyWindow = new SteadyWindow(part);
  return { ...windowed(x, steadyWindow), steadyWindow };
}

/** The window of `steady` and `margin`. Between two estimates the margin stands, and the mean takes in each sample. */
export class SteadyWindow implements Window {
  /** All the samples that it was ever given, also before it last began afresh. */
  given = 0;
  private readonly part: 'mean' | 'margin';
  private readonly blocks = new Blocks();
  private count = 0;
  private first = 0;
  private hasVaried = false;
  private isBroken = false;
  private dueAt = 0;
  private latest: Estimate | undefined;
  private startUp = 0;
  /** The sum of the samples since the latest estimate, each measured from its mean. */
  private drift = 0;

  constructor(part: 'mean' | 'margin') {
    this.part = part;
  }

  /** How many of the latest samples come after the start-up. */
  get kept(): number {
    return this.count - this.startUp;
  }

  get mean(): number | undefined {
    return this.isBroken ? Number.NaN : this.latest && this.latest.mean + this.drift / this.kept;
  }

  get margin(): number | undefined {
    return this.isBroken ? Number.NaN : this.latest?.margin;
  }

  /** `latest` is the number of the latest sample. */
  finding(latest: number): Steady | undefined {
    const { mean, margin } = this;
    if (mean === undefined || margin === undefined) return undefined;
    return { mean, margin, from: this.isBroken ? 1 : latest - this.kept + 1 };
  }

  push(sample: number | undefined): void {
    if (sample !== undefined) this.given++;
    if (this.isBroken) return;
    // Numbers that cannot be read are often the large ones, such as 1,200, so a mean of the others would be wrong.
    if (sample === undefined) this.clear();
    else if (Number.isFinite(sample)) this.add(sample);
    else this.isBroken = true;
  }

  read(): number | undefined {
    return this.part === 'mean' ? this.mean : this.margin;
  }

  clear(): void {
    this.blocks.clear();
    this.count = this.dueAt = 0;
    this.hasVaried = this.isBroken = false;
    this.latest = undefined;
  }

  private add(sample: number): void {
    const { blocks, latest } = this;
    if (this.count++ === 0) this.first = sample;
    this.hasVaried ||= sample !== this.first;
    if (latest) {
      this.drift += sample - latest.mean;
      // A jump must not hide behind a margin that was worked out before it.
      if (Math.abs(this.drift) > (this.kept * latest.margin) / 2) [this.latest, this.dueAt] = [undefined, 0];
    }
    if (!blocks.add(sample) || this.count < this.dueAt || !this.hasVaried) return;
    this.latest = estimate(blocks.means);
    this.startUp = (this.latest?.skipped ?? 0) * blocks.size;
    this.drift = 0;
    this.dueAt = this.count * GROWTH;
  }
}
