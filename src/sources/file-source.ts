import { closeSync, type FSWatcher, fstatSync, readSync, watch } from 'node:fs';
import { wait } from '../clock.ts';
import { attempt } from '../failure.ts';
import { onDisk } from '../paths.ts';
import { Backlog, type Unread } from './backlog.ts';
import { Bookmark } from './bookmark.ts';
import { ChangeDetector } from './change-detector.ts';
import { isWorthRetrying, type OpenFile, openFile, readPart, withFile } from './open-file.ts';
import { ReadBuffer } from './read-buffer.ts';
import { type End, type Skipped, Source } from './source.ts';

/** Each block is handed over before the next is read, so one buffer serves every file. */
let buffer: ReadBuffer | undefined;

/**
 * The byte at which a text has something new. A `copy` has nothing, and one that is `undecided` may prove to be a copy.
 */
export type Start = number | 'copy' | 'undecided';

export interface Following {
  /** The byte to begin at, or the end of what is there. */
  from: number | 'end';
  /** Notifications only make it quicker. Polling is what works everywhere, NFS included. */
  subscribes: boolean;
  /** Another file may have its path by now. */
  onMoved?(): void;
  /** Asked before the first bytes of each text are delivered. */
  startOfText?(fd: number, mayWait: boolean): Start;
  /** The file has lost the text of this bookmark, or has been written to since it was empty. */
  takeCopies?(fd: number, lost: Bookmark | undefined): (Unread | End)[];
}

/** Follows one file, under whatever name, and starts again when it is written anew. Its owner calls `poll`. */
export class FileSource extends Source {
  readonly inode: string;
  /** Where it was seen first. */
  readonly name: string;
  /** Where it was seen last. */
  path: string;
  bookmark: Bookmark;
  /** Whether its present text is its `own`, or repeats that of a log. */
  verdict: 'unseen' | 'own' | 'copy' | 'undecided' = 'unseen';
  /** When it last had something new. */
  grewAt = performance.now();
  private partOf: { log: string; text: Bookmark; size: number } | undefined;
  private couldNotOpen = false;
  private readonly following: Following;
  /** Keeping the file open lets it be read after it is moved away. But descriptors run out. */
  private fd: number | undefined;
  private watcher: FSWatcher | undefined;
  private readonly backlog = new Backlog();
  /** Set while the files that were found with it are read one after another. */
  private heldBack: Promise<unknown> | undefined;
  private polling: Promise<unknown> | undefined;
  private readonly changes = new ChangeDetector();
  /** It has been read to its end since it was last seen to change. */
  private isAtEnd = false;

  constructor(path: string, { fd, inode }: OpenFile, following: Following) {
    super();
    this.name = this.path = path;
    this.inode = inode;
    this.following = following;
    this.bookmark = new Bookmark(fd, following.from);
  }

  /** The log that its lines belong to. An older part of a log that is written to again is a log of its own. */
  get log(): string {
    const { partOf, bookmark } = this;
    return partOf?.text === bookmark && bookmark.offset <= partOf.size ? partOf.log : this.name;
  }

  get isHeld(): boolean {
    return this.fd !== undefined;
  }

  get isDeleted(): boolean {
    return !attempt(() => this.withDescriptor((fd) => fstatSync(fd).nlink));
  }

  /** Whether any of its lines have counted in this run, or are about to. */
  get isInUse(): boolean {
    return this.bytesRead > 0 || this.oldBytes > 0;
  }

  get mayBeCopy(): boolean {
    return this.verdict === 'undecided' || this.verdict === 'copy';
  }

  /** The last look found it locked or gone, or left it unread, so it needs another even if nothing changes. */
  get needsAnotherLook(): boolean {
    return this.couldNotOpen || this.verdict === 'undecided';
  }

  /** For a text that was there before the run, and is to be read whatever it repeats. */
  readAsOld(size: number): void {
    this.oldBytes = size;
    if (size > 0) this.verdict = 'own';
  }

  countAsPartOf(log: string): void {
    this.partOf = {
      log,
      text: this.bookmark,
      size: attempt(() => this.withDescriptor((fd) => fstatSync(fd).size)) ?? 0,
    };
  }

  hold(): void {
    const file = this.isHeld ? undefined : attempt(() => openFile(this.path));
    if (file?.inode === this.inode) this.fd = file.fd;
    else if (file) closeSync(file.fd);
  }

  poll(): void {
    // A source that is held up must still get hold of its copies, before they are deleted.
    if (this.polling) attempt(() => this.withDescriptor((fd) => this.rewindIn(fd)));
    // The look is deferred, so that no line can end the run before all its sources have started.
    this.polling ??= Promise.resolve(this.heldBack)
      .then(() => (this.isUpToDate() ? undefined : this.look(Infinity, true)))
      .then(() => (this.polling = undefined));
  }

  catchUp(): Promise<void> {
    return this.heldBack?.then(() => this.readToPresentEnd(false)) ?? this.readToPresentEnd(false);
  }

  /** Until then it reads only when `readToPresentEnd` is called. */
  holdBack(until: Promise<unknown>): void {
    this.heldBack = until.then(() => (this.heldBack = undefined));
  }

  /** With `mayWait`, a text that may be a copy of another can be left unread until a later look. */
  readToPresentEnd(mayWait: boolean): Promise<void> {
    if (this.isUpToDate()) return this.ready();
    const size = attempt(() => this.withDescriptor((fd) => this.sizeWithCopies(fd)));
    return this.look(size ?? this.backlog.bytes, mayWait);
  }

  /** Reads what is there, and then ends its last line (`replaced`) or the source (`finished`). */
  async endAfterReading(how: 'replaced' | 'finished'): Promise<void> {
    await this.catchUp();
    this.offer(how);
  }

  /** Takes its copies now, if it has been emptied or written over. */
  noticeRotation(): void {
    if (this.withDescriptor((fd) => this.rewindIn(fd))) this.poll();
  }

  part(start: number, end: number): Buffer {
    return attempt(() => this.withDescriptor((fd) => readPart(fd, start, end))) ?? Buffer.alloc(0);
  }

  override skipped(): Skipped | undefined {
    const [copy] = this.backlog.copies;
    const size = (copy ?? this).bookmark.skippedBytes;
    if (!size) return undefined;
    const part = (start: number, end: number): Buffer => (copy ? readPart(copy.fd, start, end) : this.part(start, end));
    const tail = (bytes: number): Buffer => part(Math.max(0, size - bytes), size);
    const endsMidLine = !/[\r\n]\0?$/.test(tail(2).toString('latin1'));
    return { size, endsMidLine, tail, head: (bytes) => part(0, Math.min(bytes, size)) };
  }

  override close(): void {
    this.watcher?.close();
    this.backlog.close();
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
    return this.isAtEnd && this.backlog.isEmpty && this.verdict !== 'undecided';
  }

  private sizeWithCopies(fd: number): number {
    // The size is taken first, since the file may be emptied just after it was found whole.
    const { size } = fstatSync(fd);
    this.rewindIn(fd);
    return size + this.backlog.bytes;
  }

  private async look(limitBytes: number, mayWait: boolean): Promise<void> {
    const readBlock = (): boolean => {
      if (!this.backlog.isEmpty) return this.readBacklog();
      const mayHaveMore = this.withDescriptor((fd) => this.readFrom(fd, mayWait));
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

  private readBacklog(): true {
    buffer ??= new ReadBuffer();
    const next = this.backlog.read(buffer.next);
    if (typeof next === 'string') {
      this.oldBytes = 0;
      this.offer(next);
    } else if (next > 0) buffer.handOver(next, (bytes) => this.offer(bytes));
    return true;
  }

  private readFrom(fd: number, mayWait: boolean): boolean {
    buffer ??= new ReadBuffer();
    if (this.rewindIn(fd)) return true;
    const count = readSync(fd, buffer.next, 0, buffer.next.length, this.bookmark.offset);
    if (count === 0) return false;
    // If it was emptied just before the read, these are bytes of its next text.
    if (this.rewindIn(fd)) return true;
    if (this.verdict !== 'own') {
      // While the answer is sought, a log may take this file as its copy.
      this.verdict = 'undecided';
      const start = this.following.startOfText?.(fd, mayWait) ?? 0;
      this.verdict = typeof start === 'string' ? start : 'own';
      if (typeof start === 'string') return false;
      if (start > this.bookmark.offset) {
        this.bookmark = new Bookmark(fd, start);
        return true;
      }
    }
    this.bookmark.advance(buffer.next.subarray(0, count));
    this.grewAt = performance.now();
    buffer.handOver(count, (bytes) => this.offer(bytes));
    return true;
  }

  /** Goes back to the start if the file has another text than before, and says whether it did. */
  private rewindIn(fd: number): boolean {
    const wasEmpty = this.bookmark.wasEmptyBefore(fd);
    if (!this.receiver || (!wasEmpty && !this.bookmark.isLostIn(fd))) return false;
    const lost = wasEmpty ? undefined : this.bookmark;
    // The new text is noted before the copies are sought, so that a rotation meanwhile is noticed in its turn.
    this.bookmark = new Bookmark(fd, 0);
    if (this.mayBeCopy) return true;
    this.verdict = 'unseen';
    const copies = this.following.takeCopies?.(fd, lost) ?? [];
    this.backlog.add(copies.length === 0 && lost ? ['replaced'] : copies);
    return true;
  }

  /** Undefined if the file is not held, and is no longer at its path. */
  private withDescriptor<T>(use: (fd: number) => T): T | undefined {
    if (this.fd !== undefined) return use(this.fd);
    return withFile(this.path, ({ fd, inode }) => (inode === this.inode ? use(fd) : undefined));
  }
}
