import { closeSync, constants, fstatSync, openSync, readSync, type Stats } from 'node:fs';

/** How much of each end of the text read so far is remembered, to notice that it was written over. */
const FINGERPRINT_BYTES = 4096;
/** An append changes the time a moment before it changes the size. */
const SETTLE_MS = 20;

/** Throws unless the path leads to a regular file. */
export function openFile(path: string): { fd: number; stats: Stats } {
  const fd = openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
  const stats = fstatSync(fd);
  if (stats.isFile()) return { fd, stats };
  closeSync(fd);
  throw new Error('not a regular file');
}

/** One file, and how far it has been read. It is lent a descriptor each time, since there may be too many to hold. */
export class FollowedFile {
  readonly inode: number;
  /** How much was there before it was followed. 0 once it has been written anew. */
  skippedBytes = 0;
  private offset = 0;
  private fingerprint: Buffer = Buffer.alloc(0);
  /** Set while the file still holds only what was skipped. */
  private stale: Stats | undefined;
  private suspectedAt: number | undefined;

  constructor(inode: number) {
    this.inode = inode;
  }

  skipToEnd(fd: number): void {
    this.offset = fstatSync(fd).size;
    this.skippedBytes = this.offset;
    this.fingerprint = this.takeFingerprint(fd);
    this.stale = fstatSync(fd);
  }

  read(fd: number, buffer: Buffer): number {
    const count = readSync(fd, buffer, 0, buffer.length, this.offset);
    if (count === 0) return 0;
    this.offset += count;
    this.fingerprint = this.takeFingerprint(fd);
    this.stale = undefined;
    return count;
  }

  /** Goes back to the start if the file was truncated or written over, and says whether it did. */
  rewindIfRewritten(fd: number): boolean {
    if (!this.staleTextWasWrittenAgain(fd) && this.fingerprint.equals(this.takeFingerprint(fd))) return false;
    this.offset = 0;
    this.skippedBytes = 0;
    this.fingerprint = Buffer.alloc(0);
    this.stale = undefined;
    this.suspectedAt = undefined;
    return true;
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

  private takeFingerprint(fd: number): Buffer {
    const length = Math.min(this.offset, FINGERPRINT_BYTES);
    const ends = Buffer.allocUnsafe(2 * length);
    const head = readSync(fd, ends, 0, length, 0);
    return ends.subarray(0, head + readSync(fd, ends, head, length, this.offset - length));
  }
}
