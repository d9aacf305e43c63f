import { closeSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { attempt } from '../failure.ts';
import { draftIn } from '../paths.ts';

/** More might fill the disk that the solver is saving to. */
const MAX_BYTES = 1024 ** 3;
const BLOCK_BYTES = 256 * 1024;

/** A queue of bytes in a temporary file, for output that must be read although its reader has stalled. */
export class Spool {
  private fd: number | undefined;
  private block: Buffer | undefined;
  private start = 0;
  private end = 0;

  get isEmpty(): boolean {
    return this.start === this.end;
  }

  /** Returns false, and keeps none of the bytes, if there is no room for them all. */
  add(bytes: Buffer): boolean {
    const fd = this.end + bytes.length > MAX_BYTES ? undefined : (this.fd ?? attempt(() => this.open()));
    const written = fd === undefined ? 0 : attempt(() => writeSync(fd, bytes, 0, bytes.length, this.end));
    if (written === bytes.length) this.end += written;
    return written === bytes.length;
  }

  /** The oldest bytes, which are overwritten by the next call. Throws if the file cannot be read. */
  take(): Buffer {
    const fd = this.fd as number;
    this.block ??= Buffer.allocUnsafe(BLOCK_BYTES);
    const count = readSync(fd, this.block, 0, Math.min(BLOCK_BYTES, this.end - this.start), this.start);
    if (count === 0) throw new Error('its temporary file was cut short');
    this.start += count;
    if (this.isEmpty) {
      [this.fd, this.start, this.end] = [undefined, 0, 0];
      closeSync(fd);
    }
    return this.block.subarray(0, count);
  }

  /** The file loses its name at once, so that nothing stays behind even if pipewatch is killed. */
  private open(): number {
    const path = draftIn(tmpdir());
    this.fd = openSync(path, 'wx+', 0o600);
    attempt(() => rmSync(path));
    return this.fd;
  }
}
