import { Series } from '../series.ts';

const SILENCE = { raise() {} };

/** A name that the output has, whether or not a condition has it. */
export class FoundName extends Series {
  /** It is the best name for its series. */
  isListed = false;
  /** Its table has words in its first column, and so lists things and not steps. */
  isInventory = false;
  private onSample: ((value: number) => void) | undefined;
  /** Its samples from before it was listed. */
  private earlier: number[] = [];
  private hasFractions = false;
  /** How often its size has changed, and how often it has shrunk. */
  private moves = 0;
  private declines = 0;

  constructor(name: string) {
    super(name, SILENCE);
  }

  get changes(): boolean {
    return this.count > 1 && (this.min !== this.max || Number.isNaN(this.last));
  }

  /** How likely it is that someone watches it. Counters and settings are whole numbers, and residuals fall by decades. */
  get interest(): number {
    if (!this.changes) return this.count > 1 ? 0.5 : 0;
    const length = Math.log2(Math.min(this.count, 200)) / (this.isInventory ? 2 : 1);
    if (!this.hasFractions) return length;
    const hasFallen = this.count > 2 && this.last !== 0 && Math.abs(this.last) * 10 <= Math.max(-this.min, this.max);
    // The rows of a matrix go up and down, and repeat.
    const trend = Math.abs(2 * this.declines - this.moves) / (this.count + 4);
    return length + 3 + (hasFallen ? 2 : 0) + 4 * trend;
  }

  override add(value: number, printed: string, line: number): void {
    const growth = Math.abs(value) - Math.abs(this.last);
    if (growth) this.moves++;
    if (growth < 0) this.declines++;
    super.add(value, printed, line);
    this.hasFractions ||= !Number.isInteger(value);
    if (this.isListed) this.onSample?.(value);
    else this.earlier.push(value);
  }

  list(onSample: FoundName['onSample']): void {
    this.isListed = true;
    this.onSample = onSample;
    for (const value of this.earlier.splice(0)) onSample?.(value);
  }
}

export function byInterest(a: FoundName, b: FoundName): number {
  return b.interest - a.interest;
}
