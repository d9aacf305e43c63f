import { closeSync, type FSWatcher, fstatSync, readSync, watch } from 'node:fs';
import { wait } from '../clock.ts';
import { attempt, errorCode } from '../failure.ts';
import { ChangeDetector } from './change-detector.ts';
import { FollowedFile, openFile } from './followed-file.ts';
import { ReadBuffer } from './read-buffer.ts';
import { type Skipped, Source } from './source.ts';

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
export class FileSource extends Source {
  private readonly path: string;
  private readonly following: Following;
  private readonly changes: ChangeDetector;
  private file: FollowedFile | undefined;
  private fd: number | undefined;
  private watcher: FSWatcher | undefined;
  private polling: Promise<unknown> | undefined;

  /** Throws if the file exists and cannot be followed. */
  constructor(path: string, following: Following) {
    super();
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

  poll(): void {
    if (this.polling || !(this.following.holdsOpen || this.changes.mayHaveChanged())) return;
    this.polling = this.look(Infinity).then(() => (this.polling = undefined));
  }

  catchUp(): Promise<void> {
    return this.look(
      (this.fd === undefined ? 0 : (attempt(() => fstatSync(this.fd as number).size) ?? 0)) + this.changes.size(),
    );
  }

  override skipped(): Skipped | undefined {
    const size = this.file?.skippedBytes;
    if (!size) return undefined;
    const tail = (bytes: number): Buffer => this.readPart(Math.max(0, size - bytes), size);
    const endsMidLine = !/[\r\n]\0?$/.test(tail(2).toString('latin1'));
    return { size, endsMidLine, tail, head: (bytes) => this.readPart(0, Math.min(bytes, size)) };
  }

  override close(): void {
    this.watcher?.close();
    this.letGo();
    super.close();
  }

  protected listen(): void {
    this.subscribe();
    // No line may end the run before all its sources have started.
    queueMicrotask(() => this.poll());
  }

  private async look(limitBytes: number): Promise<void> {
    const readOn = (): Promise<void> => this.readBlocks(limitBytes, () => this.readBlock());
    try {
      await readOn();
      if (this.file?.settleMs) await wait(this.file.settleMs).then(readOn);
    } catch (error) {
      if (WORTH_RETRYING.includes(errorCode(error) ?? '')) this.letGo();
      else this.fail(error);
    }
  }

  private readBlock(): boolean {
    const hasRead = this.readOpenFile() || (this.reopen() && this.readOpenFile());
    if (!this.following.holdsOpen) this.letGo();
    return hasRead;
  }

  private readOpenFile(): boolean {
    const { file, fd } = this;
    if (!file || fd === undefined) return false;
    if (file.rewindIfRewritten(fd)) this.offer('replaced');
    buffer ??= new ReadBuffer();
    const count = file.read(fd, buffer.next);
    if (count > 0) buffer.handOver(count, (bytes) => this.offer(bytes));
    return count > 0;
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
    if (this.file) this.offer('replaced');
    this.file = new FollowedFile(opened.stats.ino);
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
