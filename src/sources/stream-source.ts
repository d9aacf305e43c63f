import type { Readable } from 'node:stream';
import { wait } from '../clock.ts';
import { PIPE_CAPACITY_BYTES, Source } from './source.ts';

/** A stream cannot be asked whether it is empty. This long without a chunk is taken to mean so. */
const EMPTY_AFTER_MS = 10;
/** So that catching up with a steady trickle ends. A full pipe takes fewer rounds than this. */
const MAX_ROUNDS = 10;

/** Reads one of Node's own child streams, on platforms where pipewatch cannot make the pipe itself. */
export class StreamSource extends Source {
  private readonly stream: Readable;

  constructor(stream: Readable) {
    super();
    this.stream = stream;
  }

  catchUp(): Promise<void> {
    let rounds = 0;
    return this.readBlocks(PIPE_CAPACITY_BYTES, async () => {
      const before = this.bytesRead;
      await wait(EMPTY_AFTER_MS);
      return this.busy !== undefined || (this.bytesRead > before && ++rounds < MAX_ROUNDS);
    });
  }

  override close(): void {
    this.stream.destroy();
    super.close();
  }

  protected listen(): void {
    this.stream.on('data', (bytes: Buffer) => {
      this.offer(bytes);
      if (!this.busy) return;
      this.stream.pause();
      void this.ready().then(() => this.stream.resume());
    });
    this.stream.on('end', () => this.offer('finished'));
    this.stream.on('error', (error) => this.fail(error));
  }
}
