import { optimiseLessEagerly } from './optimiser.ts';
import { TURN_MS } from './source.ts';

const SMALLEST_BYTES = 4 * 1024;
/** A read that takes longer has so many lines that they outlive a collection of garbage, which then copies them. */
const BRISK_MS = 4;
const MODEST_BYTES = 32 * 1024;
/** Nearly a whole wide pipe, and less than the first slice of a long line. */
export const LARGEST_READ_BYTES = 960 * 1024;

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
    if (count === LARGEST_READ_BYTES) optimiseLessEagerly();
    const startedAt = performance.now();
    offer(this.memory.subarray(0, count));
    const tookMs = performance.now() - startedAt;
    this.next = this.memory.subarray(0, this.sizeAfter(count, tookMs));
    return tookMs > TURN_MS;
  }

  private sizeAfter(count: number, tookMs: number): number {
    const { length } = this.next;
    if (tookMs > TURN_MS) return SMALLEST_BYTES;
    if (length <= MODEST_BYTES / 2 || tookMs < BRISK_MS / 2) return count === length ? 2 * length : length;
    return tookMs > BRISK_MS ? Math.max(length >> 1, MODEST_BYTES) : length;
  }
}
