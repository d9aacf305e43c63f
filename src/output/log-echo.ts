import { openSync, readSync } from 'node:fs';
import { attempt } from '../failure.ts';
import type { Outlet } from './relay.ts';
import type { Sink } from './sink.ts';

const BLOCK_BYTES = 256 * 1024;

/**
 * Shows a log that the command writes to by itself. Such a command cannot be slowed, so its lines must be judged while
 * the reader stalls. What is owed to the reader then waits in the file, and not in memory.
 */
export class LogEcho implements Outlet {
  readonly backlog = undefined;
  /** Set until all that is owed has been handed to the sink. */
  copying: Promise<void> | undefined;
  private readonly fd: number;
  private readonly sink: Sink;
  private position = 0;
  private owed = 0;

  constructor(path: string, sink: Sink) {
    this.fd = openSync(path, 'r');
    this.sink = sink;
  }

  write(bytes: Buffer): void {
    if (this.owed === 0 && !this.sink.backlog) {
      this.position += bytes.length;
      this.sink.write(bytes);
    } else {
      this.owed += bytes.length;
      this.copying ??= this.copy();
    }
  }

  /** The log has been emptied, and what was owed is lost with it. */
  restart(): void {
    this.position = this.owed = 0;
  }

  private async copy(): Promise<void> {
    const block = Buffer.allocUnsafe(BLOCK_BYTES);
    while (this.owed > 0) {
      await this.sink.backlog;
      const count = attempt(() => readSync(this.fd, block, 0, Math.min(this.owed, BLOCK_BYTES), this.position)) ?? 0;
      this.position += count;
      this.owed = count > 0 ? this.owed - count : 0;
      this.sink.write(block.subarray(0, count));
    }
    this.copying = undefined;
  }
}
