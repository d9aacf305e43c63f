import { closeSync, type FSWatcher, fstatSync, readSync, watch } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { attempt, errorCode } from '../failure.ts';
import { ChangeDetector } from './change-detector.ts';
import { FollowedFile, openFile } from './followed-file.ts';
import { ReadBuffer } from './read-buffer.ts';
import { type Receiver, readBlocks, type Skipped, type Source } from './source.ts';

/** Not there yet, or, on Windows, locked by its writer for now. */
const WORTH_RETRYING = ['ENOENT', 'ESTALE', 'EBUSY'];

/** Each block is handed over before the next is read, so one buffer serves every file. */
let buffer: ReadBuffer | undefined;

export interface Following {
  /** Where to begin in a file that exists now. Any later file is read from its start. */
  from: 'start' | 'end';
  /** Keeping the file open catches the last lines before it is moved away. But descriptors run out. */
  holdsOpen: boolean;
  /** Notifications only make it quicker. Polling is what works everywhere, NFS included. */
  subscribes: boolean;
}

/** Follows a path through creation, truncation and replacement. Its owner calls `poll` now and then. */
export class FileSource implements Source {
  private readonly path: string;
  private readonly following: Following;
  private readonly changes: ChangeDetector;
  private file: FollowedFile | undefined;
  private fd: number | undefined;
  private receiver: Receiver | undefined;
  private watcher: FSWatcher | undefined;
  private paused = false;
  /** Looks run one after another, and at most one waits. */
  private lastLook: Promise<void> = Promise.resolve();
  private lookIsWaiting = false;

  /** Throws if the file exists and cannot be followed. */
  constructor(path: string, following: Following) {
    this.path = path;
    this.following = following;
    this.changes = new ChangeDetector(path);
    this.reopen();
    if (this.fd !== undefined && following.from === 'end') this.file?.skipToEnd(this.fd);
    if (!following.holdsOpen) this.letGo();
  }

  get hasAppeared(): boolean {
    return this.file !== undefined;
  }

  start(receiver: Receiver): void {
    this.receiver = receiver;
    this.subscribe();
    this.poll();
  }

  poll(): void {
    if (this.lookIsWaiting || this.paused || !(this.following.holdsOpen || this.changes.mayHaveChanged())) return;
    this.lookIsWaiting = true;
    void this.enqueue(() => !this.paused);
  }

  setPaused(paused: boolean): void {
    const resumed = this.paused && !paused;
    this.paused = paused;
    if (resumed) void this.enqueue(() => !this.paused);
  }

  catchUp(): Promise<void> {
    return this.enqueue(() => true);
  }

  skipped(): Skipped | undefined {
    const size = this.file?.skippedBytes;
    if (!size) return undefined;
    const tail = (bytes: number): Buffer => this.readPart(Math.max(0, size - bytes), size);
    const endsMidLine = !/[\r\n]\0?$/.test(tail(2).toString('latin1'));
    return { size, endsMidLine, tail, head: (bytes) => this.readPart(0, Math.min(bytes, size)) };
  }

  close(): void {
    this.watcher?.close();
    this.letGo();
    this.receiver = undefined;
  }

  private enqueue(mayRead: () => boolean): Promise<void> {
    this.lastLook = this.lastLook
      .then(() => this.look(mayRead))
      .catch((error: unknown) => {
        if (WORTH_RETRYING.includes(errorCode(error) ?? '')) return this.letGo();
        this.receiver?.error(error);
        this.close();
      });
    return this.lastLook;
  }

  private async look(mayRead: () => boolean): Promise<void> {
    this.lookIsWaiting = false;
    // What is written during the look is left for the next, or a fast writer could keep it from ending.
    const limit = (this.fd === undefined ? 0 : fstatSync(this.fd).size) + this.changes.size() + 1;
    const readOn = (): Promise<void> => readBlocks(() => (this.receiver && mayRead() ? this.readBlock() : 0), limit);
    await readOn();
    if (this.file?.settleMs) await sleep(this.file.settleMs).then(readOn);
  }

  private readBlock(): number {
    const count = this.readOpenFile() || (this.reopen() ? this.readOpenFile() : 0);
    if (!this.following.holdsOpen) this.letGo();
    return count;
  }

  private readOpenFile(): number {
    const { file, fd } = this;
    if (!file || fd === undefined) return 0;
    if (file.rewindIfRewritten(fd)) this.receiver?.end();
    buffer ??= new ReadBuffer();
    const count = this.receiver ? file.read(fd, buffer.next) : 0;
    if (count > 0) buffer.deliver(count, this.receiver);
    return count;
  }

  /** Opening the path anew finds a replacement, and makes NFS ask the server. Returns whether there is a file. */
  private reopen(): boolean {
    let opened: ReturnType<typeof openFile>;
    try {
      opened = openFile(this.path);
    } catch (error) {
      if (!WORTH_RETRYING.includes(errorCode(error) ?? '')) throw error;
      this.changes.forget();
      return false;
    }
    this.letGo();
    this.fd = opened.fd;
    if (this.file?.inode === opened.stats.ino) return true;
    this.file = new FollowedFile(opened.stats.ino);
    this.receiver?.end();
    if (this.receiver) this.subscribe();
    return true;
  }

  private letGo(): void {
    if (this.fd !== undefined) attempt(() => closeSync(this.fd as number));
    this.fd = undefined;
  }

  private readPart(start: number, end: number): Buffer {
    const opened = attempt(() => openFile(this.path));
    if (!opened) return Buffer.alloc(0);
    const part = Buffer.alloc(end - start);
    const count = attempt(() => readSync(opened.fd, part, 0, part.length, start));
    closeSync(opened.fd);
    return part.subarray(0, count ?? 0);
  }

  private subscribe(): void {
    this.watcher?.close();
    if (this.following.subscribes)
      this.watcher = attempt(() => watch(this.path, () => this.poll()).on('error', () => {}));
  }
}
