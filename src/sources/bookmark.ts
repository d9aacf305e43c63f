import { fstatSync, readSync, type Stats } from 'node:fs';
import { readPart } from './open-file.ts';

/** How much of each end of the text read so far is remembered, to know that text again. */
export const FINGERPRINT_BYTES = 4096;
/** An append changes the time a moment before it changes the size. */
const SETTLE_MS = 20;
/** A copy of the log may be this much older than the last line that was read. */
const COPYING_MS = 2000;

/** How far one text has been read, and what it looked like. It holds no descriptor, so each call is given one. */
export class Bookmark {
  offset: number;
  /** How much was there before it was followed. */
  readonly skippedBytes: number;
  private head: Buffer;
  private tail: Buffer;
  /** When the text was last written to, and when it was written over, by the file's own clock. */
  private writtenAt: number;
  private lostAt = Infinity;
  /** Set while the file holds only the last run's text. */
  private stale: Stats | undefined;
  private suspectedAt: number | undefined;

  /** `end` is the end of the last run's text. */
  constructor(fd: number, from: number | 'end') {
    this.stale = from === 'end' ? fstatSync(fd) : undefined;
    this.offset = this.skippedBytes = this.stale?.size ?? Number(from);
    [this.head, this.tail] = this.endsIn(fd);
    this.writtenAt = fstatSync(fd).mtimeMs;
  }

  read(fd: number, buffer: Buffer): number {
    const { mtimeMs } = fstatSync(fd);
    const count = readSync(fd, buffer, 0, buffer.length, this.offset);
    if (count === 0) return 0;
    // The ends are taken from what was read, since the file may have been emptied by now.
    const bytes = buffer.subarray(0, count);
    if (this.offset < FINGERPRINT_BYTES)
      this.head = Buffer.concat([this.head, bytes], Math.min(this.offset + count, FINGERPRINT_BYTES));
    this.tail = Buffer.concat([this.tail, bytes.subarray(-FINGERPRINT_BYTES)]).subarray(-FINGERPRINT_BYTES);
    this.offset += count;
    this.writtenAt = mtimeMs;
    this.stale = undefined;
    return count;
  }

  /** Whether the file has been emptied or written over. If so, this bookmark is good only for `isCopiedIn`. */
  isLostIn(fd: number): boolean {
    if (!this.staleTextWasWrittenAgain(fd) && this.isIn(fd)) return false;
    this.lostAt = fstatSync(fd).mtimeMs;
    return true;
  }

  /** Whether another file is a copy of this text, made just before the text was lost. */
  isCopiedIn(fd: number): boolean {
    const { size, mtimeMs } = fstatSync(fd);
    if (size === 0 || this.offset === 0 || mtimeMs > this.lostAt) return false;
    if (size > this.offset) return mtimeMs >= this.writtenAt && this.isIn(fd);
    return mtimeMs >= this.writtenAt - COPYING_MS && this.startsLike(readPart(fd, 0, FINGERPRINT_BYTES));
  }

  startsLike(head: Buffer): boolean {
    const length = Math.min(head.length, this.head.length);
    return length > 0 && head.compare(this.head, 0, length, 0, length) === 0;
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

  private isIn(fd: number): boolean {
    const [head, tail] = this.endsIn(fd);
    return head.equals(this.head) && tail.equals(this.tail);
  }

  private endsIn(fd: number): [head: Buffer, tail: Buffer] {
    const length = Math.min(this.offset, FINGERPRINT_BYTES);
    return [readPart(fd, 0, length), readPart(fd, this.offset - length, this.offset)];
  }
}
