import { closeSync, type FSWatcher, fstatSync, watch } from 'node:fs';
import { wait } from '../clock.ts';
import { attempt } from '../failure.ts';
import { onDisk } from '../paths.ts';
import { Bookmark } from './bookmark.ts';
import { ChangeDetector } from './change-detector.ts';
import { isWorthRetrying, type OpenFile, openFile, readPart, withFile } from './open-file.ts';
import { ReadBuffer } from './read-buffer.ts';
import { type Skipped, Source } from './source.ts';

/** A log may be rotated a few times between two looks at its folder. */
const MAX_LOST_TEXTS = 4;

/** Each block is handed over before the next is read, so one buffer serves every file. */
let buffer: ReadBuffer | undefined;

export interface Following {
  /** The byte to begin at, or the end of what is there. */
  from: number | 'end';
  /** Notifications only make it quicker. Polling is what works everywhere, NFS included. */
  subscribes: boolean;
  /** Another file may have its path by now. */
  onMoved?(): void;
  /** It has been emptied or written over. Returns the source of a copy of the old text, if there is one. */
  onEmptied?(): Source | undefined;
}

/** Follows one file, under whatever name, and starts again when it is written anew. Its owner calls `poll`. */
export class FileSource extends Source {
  readonly inode: string;
  /** Where it was seen last. */
  path: string;
  bookmark: Bookmark;
  /** The texts that it held before, of which no copy has been found. */
  lostTexts: Bookmark[] = [];
  /** When it last had something new. */
  grewAt = performance.now();
  /** The last look found it locked or gone, so it needs another even if nothing changes. */
  couldNotOpen = false;
  private readonly following: Following;
  /** Keeping the file open lets it be read after it is moved away. But descriptors run out. */
  private fd: number | undefined;
  private watcher: FSWatcher | undefined;
  /** Set while a copy of the old text is read, since its last lines must come before the first of the new text. */
  private readingCopy: Promise<unknown> | undefined;
  private polling: Promise<unknown> | undefined;
  private readonly changes = new ChangeDetector();
  /** It has been read to its end since it was last seen to change. */
  private isAtEnd = false;

  constructor(path: string, { fd, inode }: OpenFile, following: Following) {
    super();
    this.path = path;
    this.inode = inode;
    this.following = following;
    this.bookmark = new Bookmark(fd, following.from);
  }

  get isHeld(): boolean {
    return this.fd !== undefined;
  }

  get isDeleted(): boolean {
    return !attempt(() => this.withDescriptor((fd) => fstatSync(fd).nlink));
  }

  hold(): void {
    const file = this.isHeld ? undefined : attempt(() => openFile(this.path));
    if (file?.inode === this.inode) this.fd = file.fd;
    else if (file) closeSync(file.fd);
  }

  poll(): void {
    // The look is deferred, so that no line can end the run before all its sources have started.
    this.polling ??= Promise.resolve()
      .then(() => (this.isUpToDate() ? undefined : this.look(Infinity)))
      .then(() => (this.polling = undefined));
  }

  catchUp(): Promise<void> {
    if (this.isUpToDate()) return this.ready();
    return this.look(attempt(() => this.withDescriptor((fd) => fstatSync(fd).size)) ?? 0);
  }

  /** Reads what is there, and then ends its last line (`replaced`) or the source (`finished`). */
  async endAfterReading(how: 'replaced' | 'finished'): Promise<void> {
    await this.catchUp();
    this.offer(how);
  }

  /** Goes back to the start if the file has been emptied or written over, and says whether it did. */
  rewindIfEmptied(): boolean {
    return this.withDescriptor((fd) => this.rewindIn(fd)) ?? false;
  }

  part(start: number, end: number): Buffer {
    return attempt(() => this.withDescriptor((fd) => readPart(fd, start, end))) ?? Buffer.alloc(0);
  }

  override skipped(): Skipped | undefined {
    const size = this.bookmark.skippedBytes;
    if (!size) return undefined;
    const tail = (bytes: number): Buffer => this.part(Math.max(0, size - bytes), size);
    const endsMidLine = !/[\r\n]\0?$/.test(tail(2).toString('latin1'));
    return { size, endsMidLine, tail, head: (bytes) => this.part(0, Math.min(bytes, size)) };
  }

  override close(): void {
    this.watcher?.close();
    attempt(() => this.fd !== undefined && closeSync(this.fd));
    this.fd = undefined;
    super.close();
  }

  protected listen(): void {
    const onChange = (event: string): void => {
      this.poll();
      if (event === 'rename' || this.isDeleted) this.following.onMoved?.();
    };
    if (this.following.subscribes)
      this.watcher = attempt(() => watch(onDisk(this.path), onChange).on('error', () => {}));
    this.poll();
  }

  /** Most of a thousand files have nothing new, and opening each again would hold up the end of a run. */
  private isUpToDate(): boolean {
    if (this.isHeld || this.changes.mayHaveChanged(this.path)) this.isAtEnd = false;
    return this.isAtEnd;
  }

  private async look(limitBytes: number): Promise<void> {
    const readBlock = (): boolean | Promise<boolean> => {
      if (this.readingCopy) return this.readingCopy.then(() => true);
      const mayHaveMore = this.withDescriptor((fd) => this.rewindIn(fd) || this.readFrom(fd));
      this.couldNotOpen = mayHaveMore === undefined;
      this.isAtEnd = mayHaveMore === false && !this.bookmark.settleMs;
      return mayHaveMore ?? false;
    };
    try {
      await this.readBlocks(limitBytes, readBlock);
      if (this.bookmark.settleMs) await wait(this.bookmark.settleMs).then(() => this.readBlocks(limitBytes, readBlock));
    } catch (error) {
      if (!isWorthRetrying(error)) this.fail(error);
    }
  }

  private readFrom(fd: number): boolean {
    buffer ??= new ReadBuffer();
    const count = this.bookmark.read(fd, buffer.next);
    if (count === 0) return false;
    this.grewAt = performance.now();
    buffer.handOver(count, (bytes) => this.offer(bytes));
    return true;
  }

  private rewindIn(fd: number): boolean {
    if (!this.bookmark.isLostIn(fd)) return false;
    this.lostTexts = [...this.lostTexts, this.bookmark].slice(-MAX_LOST_TEXTS);
    this.bookmark = new Bookmark(fd, 0);
    this.oldBytes = 0;
    const copy = this.following.onEmptied?.();
    this.offer(copy ? 'rotated' : 'replaced');
    this.readingCopy = copy?.catchUp().then(() => (this.readingCopy = undefined));
    return true;
  }

  /** Undefined if the file is not held, and is no longer at its path. */
  private withDescriptor<T>(use: (fd: number) => T): T | undefined {
    if (this.fd !== undefined) return use(this.fd);
    return withFile(this.path, ({ fd, inode }) => (inode === this.inode ? use(fd) : undefined));
  }
}
