const MAX_BLOCKS = 1024;

/** Any number of samples, as the means of blocks of one size. When there are too many, neighbours are merged. */
export class Blocks {
  /** How many samples a block has. */
  size = 1;
  private readonly room = new Float64Array(MAX_BLOCKS);
  private full = 0;
  /** The block that is being filled is measured from its first sample, so that the mean of a constant is exact. */
  private origin = 0;
  private sum = 0;
  private filled = 0;

  get means(): Float64Array {
    return this.room.subarray(0, this.full);
  }

  /** Returns whether the sample completed a block. */
  add(sample: number): boolean {
    if (this.filled++ === 0) this.origin = sample;
    this.sum += sample - this.origin;
    if (this.filled < this.size) return false;
    this.room[this.full++] = this.origin + this.sum / this.size;
    this.sum = this.filled = 0;
    if (this.full === MAX_BLOCKS) this.merge();
    return true;
  }

  clear(): void {
    this.size = 1;
    this.full = this.sum = this.filled = 0;
  }

  private merge(): void {
    const { room } = this;
    this.full /= 2;
    this.size *= 2;
    for (let at = 0; at < this.full; at++) room[at] = (room[2 * at] as number) / 2 + (room[2 * at + 1] as number) / 2;
  }
}
