import { fstatSync, readSync } from 'node:fs';
import { Socket, type SocketConstructorOpts } from 'node:net';
import { isatty, ReadStream } from 'node:tty';
import { errorCode } from '../failure.ts';
import { ReadBuffer } from './read-buffer.ts';
import { PIPE_CAPACITY_BYTES, Source } from './source.ts';

/** What shares a pseudo-terminal's descriptor: it must act before each output, and stop before the close. */
type Keyboard = { copyModes(): void; stop(): void };

/** Reads a descriptor to its end, into one reused buffer: a pipe, a pseudo-terminal, or the file of an old log. */
export class DescriptorSource extends Source {
  private readonly fd: number;
  private readonly keyboard: Keyboard | undefined;
  private readonly buffer = new ReadBuffer();
  /** A file needs none, since all of it is there already. */
  private socket: Socket | undefined;

  constructor(fd: number, keyboard?: Keyboard) {
    super();
    this.fd = fd;
    this.keyboard = keyboard;
  }

  /** A pipe that is not paused has been emptied by the time that this returns its promise. */
  async catchUp(): Promise<void> {
    if (!this.socket) return this.readBlocks(Infinity, () => this.readBlock());
    while (this.pause) await this.pause;
    this.takeAllWaiting();
    await this.working;
  }

  override close(): void {
    this.keyboard?.stop();
    this.socket?.destroy();
    super.close();
  }

  protected listen(): void {
    // No event tells of a file, nor of the end of a named pipe that was opened after its last writer had gone.
    setImmediate(() => this.catchUp());
    if (fstatSync(this.fd).isFile()) return;
    const onread = { buffer: () => this.buffer.next, callback: (count: number) => this.onRead(count) };
    const options = { readable: true, writable: false, onread } as SocketConstructorOpts;
    this.socket = isatty(this.fd) ? new ReadStream(this.fd, options) : new Socket({ ...options, fd: this.fd });
    this.socket.on('error', (error) => this.fail(error));
    this.socket.on('end', () => {
      // libuv takes a short read after a hang-up for the end, but a terminal gives only 4 KiB at a time.
      while (this.readBlock());
      this.keyboard?.stop();
      this.offer('finished');
    });
    this.socket.resume();
  }

  protected override fail(error: unknown): void {
    // EIO is how a terminal says that its last writer has gone.
    if (this.socket && errorCode(error) === 'EIO') this.offer('finished');
    else super.fail(error);
  }

  private onRead(count: number): boolean {
    // libuv reads up to 32 times in a row, which is too long when each block is slow to match.
    if (this.handOver(count) || this.busy) {
      this.socket?.pause();
      setImmediate(() => this.ready().then(() => this.socket?.resume()));
    }
    return true;
  }

  /**
   * Empties the pipe before any of it is judged. To read and judge in turn would chase a solver that prints all the
   * time, and put its stop off by hundreds of steps.
   */
  private takeAllWaiting(): void {
    const limit = this.bytesRead + PIPE_CAPACITY_BYTES;
    const keep = (count: number): void => {
      this.keyboard?.copyModes();
      this.offerLater(this.buffer.next.subarray(0, count));
    };
    while (this.receiver && this.bytesRead <= limit && this.readBlock(keep));
  }

  private readBlock(take = (count: number): unknown => this.handOver(count)): boolean {
    let count: number;
    try {
      if (this.socket?.destroyed) return false;
      count = readSync(this.fd, this.buffer.next);
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') this.fail(error);
      return false;
    }
    if (count > 0) take(count);
    else this.offer('finished');
    return count > 0;
  }

  /** Returns whether that took a whole turn. */
  private handOver(count: number): boolean {
    this.keyboard?.copyModes();
    return this.buffer.handOver(count, (bytes) => this.offer(bytes));
  }
}
