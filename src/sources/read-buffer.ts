import { TURN_MS } from './source.ts';

const SMALLEST_BYTES = 4 * 1024;
export const LARGEST_READ_BYTES = 480 * 1024;

/**
 * One source's reused buffer. Reads grow while they are quick to handle, since large ones cost less per byte.
 * They shrink when they are slow, so that a costly pattern slows the command and does not hold up timers and signals.
 */
export class ReadBuffer {
  private readonly memory = Buffer.allocUnsafe(LARGEST_READ_BYTES);
  /** Where the next read goes. */
  next = this.memory.subarray(0, SMALLEST_BYTES);

  /** Hands over what was just read. Returns whether that took a whole turn. */
  handOver(count: number, offer: (bytes: Buffer) => void): boolean {
    const startedAt = performance.now();
    offer(this.memory.subarray(0, count));
    const wasSlow = performance.now() - startedAt > TURN_MS;
    if (wasSlow) this.next = this.memory.subarray(0, SMALLEST_BYTES);
    else if (count === this.next.length) this.next = this.memory.subarray(0, 2 * count);
    return wasSlow;
  }
}
