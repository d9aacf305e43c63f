import { closeSync, write, writeSync } from 'node:fs';
import { errorCode } from '../failure.ts';
import type { Screen } from './screen.ts';
import { Spool } from './spool.ts';
import type { Writer } from './windows-console.ts';

/** How long to wait before writing again to a full descriptor that someone else made non-blocking. */
const RETRY_MS = 2;
/** What waits beyond this goes to a file. A source that is paused for a slow reader never gets that far. */
const MOST_IN_MEMORY = 4 * 1024 * 1024;
/** A write that waits tells nothing until it is over, so a longer one would make a slow reader look stalled. */
const LONGEST_WRITE_BYTES = 256 * 1024;

/**
 * Writes to a descriptor in order, and never blocks the event loop, so timers and signals act while a reader stalls.
 * What cannot be written at once goes through Node's thread pool, where waiting does no harm.
 */
export class Sink {
  readonly fd: number;
  /** Why writing failed. From then on, everything is dropped. */
  error: unknown;
  onError: (error: unknown) => void = () => {};
  atLineStart = true;
  /** When the reader last took some of the bytes that were waiting, or when those began to wait. */
  deliveredAt = 0;
  /** Set for a terminal. */
  screen: Screen | undefined;
  /** Set for a Windows console, which a plain write would garble. */
  writer: Writer | undefined;

  private readonly nonBlockingFd: number | undefined;
  /** Two buffers take turns, one filling while the other is written, so no new ones are allocated for a slow reader. */
  private filling: Buffer = Buffer.alloc(0);
  private filled = 0;
  private spare: Buffer = Buffer.alloc(0);
  /** Its bytes are older than those in `filling`. */
  private readonly spool = new Spool();
  private flushing: Promise<void> | undefined;
  private eraser: Buffer | undefined;

  /** `nonBlockingFd` leads to the same place as `fd`, and a write to it never waits. For a file it is `fd` itself. */
  constructor(fd: number, nonBlockingFd: number | undefined) {
    this.fd = fd;
    this.nonBlockingFd = nonBlockingFd;
  }

  /** Set while bytes are waiting. Resolves when none are. */
  get backlog(): Promise<void> | undefined {
    return this.flushing;
  }

  /** Like `backlog`, but set only while what waits has no more room outside memory. */
  get overflow(): Promise<void> | undefined {
    return this.filled > MOST_IN_MEMORY ? this.flushing : undefined;
  }

  /** The bytes may be reused once this returns. */
  write(bytes: Buffer): void {
    if (bytes.length === 0) return;
    this.erase();
    this.atLineStart = bytes[bytes.length - 1] === 0x0a;
    this.screen?.follow(bytes);
    this.send(bytes);
  }

  /** Writes bytes that `eraser` takes off the screen before the next plain write. They must cover any earlier ones. */
  writeErasable(bytes: Buffer, eraser: Buffer): void {
    this.eraser = eraser;
    this.send(bytes);
  }

  erase(): void {
    if (this.eraser) this.send(this.eraser);
    this.eraser = undefined;
  }

  /** A failure to close counts as a failure to write. While a write is still waiting, the descriptor stays open. */
  close(): void {
    try {
      if (!this.flushing) closeSync(this.fd);
    } catch (error) {
      this.fail(error);
    }
  }

  fail(error: unknown): void {
    if (this.error) return;
    this.error = error;
    this.onError(error);
  }

  private send(bytes: Buffer): void {
    if (this.error) return;
    const written = this.flushing ? 0 : this.writeAtOnce(bytes);
    if (written === bytes.length || this.error) return;

    const needed = this.filled + bytes.length - written;
    if (needed > this.filling.length) this.filling = Buffer.concat([this.filling.subarray(0, this.filled)], 2 * needed);
    this.filled += bytes.copy(this.filling, this.filled, written);
    if (this.filled > MOST_IN_MEMORY && this.spool.add(this.filling.subarray(0, this.filled))) this.filled = 0;
    this.flushing ??= this.flush();
  }

  private writeAtOnce(bytes: Buffer): number {
    if (this.nonBlockingFd === undefined) return 0;
    let written = 0;
    try {
      // A full pipe gets one try. A file on a full disk takes what fits, and only the next write tells of the failure.
      do written += writeSync(this.nonBlockingFd, bytes, written);
      while (written < bytes.length && this.nonBlockingFd === this.fd);
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') this.fail(error);
    }
    return written;
  }

  private async flush(): Promise<void> {
    this.deliveredAt = performance.now();
    while ((this.filled > 0 || !this.spool.isEmpty) && !this.error) {
      let bytes = this.takeOldest();
      while (bytes.length > 0 && !this.error) bytes = bytes.subarray(await this.writeLater(bytes));
    }
    this.flushing = undefined;
  }

  private takeOldest(): Buffer {
    try {
      if (!this.spool.isEmpty) return this.spool.take();
    } catch (error) {
      this.fail(error);
    }
    const bytes = this.filling.subarray(0, this.filled);
    [this.filling, this.spare, this.filled] = [this.spare, this.filling, 0];
    return bytes;
  }

  private writeLater(bytes: Buffer): Promise<number> {
    const written = this.writer?.(bytes)?.catch((error) => this.fail(error));
    return written?.then(() => bytes.length) ?? this.writeInThreadPool(bytes);
  }

  private writeInThreadPool(bytes: Buffer): Promise<number> {
    return new Promise((resolve) => {
      write(this.fd, bytes.subarray(0, LONGEST_WRITE_BYTES), (error, written) => {
        if (error?.code === 'EAGAIN') return void setTimeout(resolve, RETRY_MS, 0);
        if (error) this.fail(error);
        this.deliveredAt = performance.now();
        resolve(error ? 0 : written);
      });
    });
  }
}
