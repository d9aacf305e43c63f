/**
 * After `finished` nothing follows. A file that was written anew is `replaced`, and starts again. One that was copied
 * and emptied is `rotated`: the same log goes on, but some bytes may be missing here.
 */
export type End = 'finished' | 'replaced' | 'rotated';

export interface Receiver {
  /** Returns how many of the bytes it took, and is given the rest later. They are overwritten once this returns. */
  data(bytes: Buffer): number;
  end(how: End): void;
  error(error: unknown): void;
}

/** The text that a file held before it was followed. */
export interface Skipped {
  size: number;
  endsMidLine: boolean;
  head(bytes: number): Buffer;
  tail(bytes: number): Buffer;
}

/** A reader that has kept the event loop this long lets timers and signals have a turn. */
export const TURN_MS = 20;
/** The most that can wait in a pipe. */
export const PIPE_CAPACITY_BYTES = 1024 * 1024;

/** Somewhere that bytes come from. Each kind offers what it reads, and this class delivers it, in order and in time. */
export abstract class Source {
  /** All has been delivered, and nothing can follow. */
  hasFinished = false;
  /** How many of its first bytes were written before the run began. */
  oldBytes = 0;
  protected receiver: Receiver | undefined;
  protected bytesRead = 0;
  /** What has been read, but not yet taken. */
  private waiting: (Buffer | End)[] = [];
  protected working: Promise<void> | undefined;
  protected pause: Promise<void> | undefined;
  private endPause = (): void => {};

  start(receiver: Receiver): void {
    this.receiver = receiver;
    this.listen();
  }

  /** A paused source delivers nothing. Where it is a pipe, that slows its writer. */
  setPaused(isPaused: boolean): void {
    if (!isPaused) this.endPause();
    this.pause = isPaused ? (this.pause ?? new Promise((resolve) => (this.endPause = resolve))) : undefined;
  }

  /** Resolves once all that was written before the call has been delivered, and the end if it has come. */
  abstract catchUp(): Promise<void>;

  /** For a file that was not read from its start, and has not been written anew since. */
  skipped(): Skipped | undefined {
    return undefined;
  }

  close(): void {
    this.receiver = undefined;
    this.waiting = [];
    this.setPaused(false);
  }

  /** Starts to offer the bytes as they are written. */
  protected abstract listen(): void;

  /** Set while nothing more should be read. */
  protected get busy(): Promise<void> | undefined {
    return this.working ?? this.pause;
  }

  protected async ready(): Promise<void> {
    while (this.busy) await this.busy;
  }

  protected offer(item: Buffer | End): void {
    if (typeof item !== 'string') this.bytesRead += item.length;
    const rest = this.busy ? item : this.deliver(item);
    if (rest) this.keepWaiting(rest);
  }

  /** Like `offer`, but it returns at once, and the bytes are delivered in a later turn. */
  protected offerLater(bytes: Buffer): void {
    this.bytesRead += bytes.length;
    this.keepWaiting(bytes);
  }

  protected fail(error: unknown): void {
    this.receiver?.error(error);
    this.offer('finished');
  }

  /** Calls `readBlock` until it finds nothing more. The limit keeps a fast writer from drawing that out. */
  protected async readBlocks(limitBytes: number, readBlock: () => boolean | Promise<boolean>): Promise<void> {
    const limit = this.bytesRead + limitBytes;
    for (let turnStart = performance.now(); this.receiver && this.bytesRead <= limit; ) {
      if (this.busy) await this.busy;
      else if (!(await readBlock())) break;
      if (performance.now() - turnStart < TURN_MS) continue;
      await new Promise(setImmediate);
      turnStart = performance.now();
    }
    await this.working;
  }

  private keepWaiting(item: Buffer | End): void {
    this.waiting.push(typeof item === 'string' ? item : Buffer.from(item));
    this.working ??= this.workOff();
  }

  /** Timers and signals get a turn before each delivery. */
  private async workOff(): Promise<void> {
    while (this.waiting.length > 0) {
      await (this.pause ?? new Promise(setImmediate));
      const next = this.pause ? undefined : this.waiting.shift();
      const rest = next && this.deliver(next);
      if (rest) this.waiting.unshift(rest);
    }
    this.working = undefined;
  }

  /** Returns what was not taken. */
  private deliver(item: Buffer | End): Buffer | undefined {
    const { receiver } = this;
    if (typeof item !== 'string') {
      const taken = receiver?.data(item) ?? item.length;
      return taken < item.length ? item.subarray(taken) : undefined;
    }
    this.hasFinished ||= receiver !== undefined && item === 'finished';
    if (this.hasFinished) this.close();
    receiver?.end(item);
    return undefined;
  }
}
