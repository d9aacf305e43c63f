import { fstatSync, type Stats } from 'node:fs';
import { readPart } from './open-file.ts';

/** How much of each end of the text read so far is remembered, to know that text again. */
export const FINGERPRINT_BYTES = 4096;
/** An append changes the time a moment before it changes the size. */
const SETTLE_MS = 20;

/** How far one text has been read, and what it looked like. It holds no descriptor, so each call is given one. */
export class Bookmark {
  offset: number;
  /** How much was there before it was followed. */
  readonly skippedBytes: number;
  /** It may reach past the offset, so that a text is known again even if none of it has been read. */
  private head: Buffer;
  private tail: Buffer;
  /** When the file had last been written to, as this bookmark was made. */
  private readonly writtenAt: number;
  /** Set while the file holds only the last run's text. */
  private stale: Stats | undefined;
  private suspectedAt: number | undefined;

  /** `end` is the end of the last run's text. */
  constructor(fd: number, from: number | 'end') {
    const stats = fstatSync(fd);
    this.stale = from === 'end' ? stats : undefined;
    this.offset = this.skippedBytes = from === 'end' ? stats.size : from;
    this.writtenAt = stats.mtimeMs;
    this.head = readPart(fd, 0, Math.min(stats.size, FINGERPRINT_BYTES));
    this.tail = this.tailIn(fd);
  }

  /** The ends are taken from what was read, since the file may have been emptied by now. */
  advance(bytes: Buffer): void {
    const headBytes = Math.min(this.offset + bytes.length, FINGERPRINT_BYTES);
    if (headBytes > this.head.length) this.head = Buffer.concat([this.head.subarray(0, this.offset), bytes], headBytes);
    this.tail = Buffer.concat([this.tail, bytes.subarray(-FINGERPRINT_BYTES)]).subarray(-FINGERPRINT_BYTES);
    this.offset += bytes.length;
    this.stale = undefined;
  }

  /** Whether the file has been emptied or written over. */
  isLostIn(fd: number): boolean {
    return this.staleTextWasWrittenAgain(fd) || !this.isIn(fd);
  }

  isIn(fd: number): boolean {
    return readPart(fd, 0, this.head.length).equals(this.head) && this.tailIn(fd).equals(this.tail);
  }

  /** Whether a file that was empty has been written to. A whole text may then have come and gone unseen. */
  wasEmptyBefore(fd: number): boolean {
    if (this.head.length > 0) return false;
    const { size, mtimeMs } = fstatSync(fd);
    return size > 0 || mtimeMs !== this.writtenAt;
  }

  /** Whether another file has this text, as far as it goes. A copy may end before the bookmark or after it. */
  isCopiedIn(fd: number): boolean {
    if (!this.startsLike(readPart(fd, 0, FINGERPRINT_BYTES))) return false;
    return fstatSync(fd).size < this.offset || this.tailIn(fd).equals(this.tail);
  }

  startsLike(head: Buffer): boolean {
    const length = Math.min(head.length, this.head.length);
    // Each new file is held against thousands of others, and two bytes rule most of them out far more cheaply.
    const mayBeAlike = head[length - 1] === this.head[length - 1] && head[length - 2] === this.head[length - 2];
    return length > 0 && mayBeAlike && head.compare(this.head, 0, length, 0, length) === 0;
  }

  /** How long to wait before asking again whether the file was rewritten, if it may have been. */
  get settleMs(): number {
    return this.stale && this.suspectedAt !== undefined ? SETTLE_MS : 0;
  }

  /** A run that repeats the last one writes the very same bytes, and only the file's times show it. */
  private staleTextWasWrittenAgain(fd: number): boolean {
    const { stale } = this;
    const now = stale && fstatSync(fd);
    if (!stale || !now || now.size !== stale.size || now.mtimeMs === stale.mtimeMs) return false;
    // `touch` sets the access time too. A write does not.
    if (this.suspectedAt === undefined && now.atimeMs === now.mtimeMs && now.atimeMs !== stale.atimeMs) {
      this.stale = now;
      return false;
    }
    this.suspectedAt ??= performance.now();
    return performance.now() - this.suspectedAt >= SETTLE_MS / 2;
  }

  private tailIn(fd: number): Buffer {
    return readPart(fd, Math.max(0, this.offset - FINGERPRINT_BYTES), this.offset);
  }
}
