import { closeSync, fstatSync } from 'node:fs';
import { attempt } from '../failure.ts';
import type { Unread } from './backlog.ts';
import { Bookmark, FINGERPRINT_BYTES } from './bookmark.ts';
import type { FileSource, Start } from './file-source.ts';
import { type OpenFile, openFile, readPart } from './open-file.ts';
import { generationOf, isNamedAfter, originalsOf, rotatedFormsOf } from './rotated-names.ts';
import type { End } from './source.ts';

/** How long a file that repeats another's text is left unread, in case that other is about to be emptied. */
const COPY_WAIT_MS = 500;
/** Besides the copies that are followed, this many of the latest are remembered. */
const LATEST_COPIES = 64;

/** A file that may be a copy. */
interface Candidate extends OpenFile {
  path: string;
  size: number;
  mtimeMs: number;
}

/** A copy that a log has taken as its own, with a bookmark at its end. */
interface Taken {
  inode: string;
  mtimeMs: number;
  text: Bookmark;
}

/** What is known of one followed file. */
interface History {
  /** A file that was last written before this time, by the file system's clock, has none of its unread text. */
  since: number;
  /** It appeared during the run. */
  isNew: boolean;
  /** It has been seen to be copied and emptied. */
  isRotated: boolean;
  /** When it was first seen to repeat a file with an unrelated name. */
  repeatsSince?: number | undefined;
}

/**
 * Makes each line of a log count once when the log is copied and emptied. The log's own source reads on in the copy,
 * so its lines stay whole and in order. A glob gives the copy a source too, and that one passes over the text.
 */
export class Copies {
  private readonly sources: ReadonlyMap<string, FileSource>;
  private readonly newPaths: () => string[];
  private readonly histories = new WeakMap<FileSource, History>();
  private taken: Taken[] = [];

  /** `sources` are by inode. `newPaths` gives what the globs have come to match since the last look. */
  constructor(sources: ReadonlyMap<string, FileSource>, newPaths: () => string[]) {
    this.sources = sources;
    this.newPaths = newPaths;
  }

  introduce(source: FileSource, fd: number, isNew: boolean): void {
    this.histories.set(source, { since: fstatSync(fd).mtimeMs, isNew, isRotated: false });
  }

  /** Returns what a log has had since this bookmark, and has no longer. `lost` is undefined if the log was empty. */
  take(log: FileSource, fd: number, lost: Bookmark | undefined): (Unread | End)[] {
    const history = this.historyOf(log);
    if (!lost && !history.isRotated) return [];
    const files = this.candidatesFor(log, fd);
    const first = files.find((file) => lost?.isCopiedIn(file.fd));
    const later = files.filter((file) => file !== first && file.mtimeMs >= (first?.mtimeMs ?? 0));
    const items: (Unread | End)[] = [];
    history.isRotated ||= first !== undefined;
    this.taken = this.taken.filter(
      ({ inode }, index, { length }) => this.sources.has(inode) || index >= length - LATEST_COPIES,
    );

    let text = lost;
    for (const file of first ? [first, ...later] : later) {
      if (!text?.isCopiedIn(file.fd)) {
        // A text that came and went between two looks is known only by the name of its copy.
        if (!history.isRotated || generationOf(file.path, log.path) === undefined) continue;
        // Some scripts shift the older copies along with `cp`, before they copy the log.
        if (file !== files.at(-1) && this.hasTaken(file.fd)) continue;
        if (text) items.push('rotated');
        text = new Bookmark(file.fd, 0);
      }
      const whole = this.remember(file);
      history.since = Math.max(history.since, file.mtimeMs);
      if (file.size <= text.offset) continue;
      items.push({ fd: file.fd, bookmark: text, size: file.size });
      text = whole;
    }
    for (const file of files)
      if (!items.some((item) => typeof item !== 'string' && item.fd === file.fd)) closeSync(file.fd);
    return first || items.length > 0 ? [...items, 'rotated'] : [];
  }

  /** Where a source is to start on a text of which it has read nothing. */
  startOf(source: FileSource, fd: number, mayWait: boolean): Start {
    const history = this.historyOf(source);
    const { name } = source;
    const logNames = new Set(originalsOf(name));
    const all = [...this.sources.values()];
    const isFresh = history.isNew && !source.isInUse;
    const logs = all.filter((log) => logNames.has(log.name) && (isFresh || isNamedAfter(name, log.name)));
    if (logs.some((log) => repeats(fd, log))) return 'undecided';

    const isPatient = performance.now() - (history.repeatsSince ?? Infinity) < COPY_WAIT_MS;
    const alike = isPatient && !source.isInUse && source.bookmark.offset === 0 ? this.startingLike(source, fd) : [];
    const isRepeat = alike.some((other) => repeats(fd, other));
    // The original may have been emptied a moment ago.
    for (const log of isRepeat ? logs : [...logs, ...alike]) log.noticeRotation();

    const { size, mtimeMs } = fstatSync(fd);
    const own = this.taken.findLast(({ inode, text }) => inode === source.inode && text.isIn(fd));
    if (own && size > own.text.offset) return own.text.offset;
    if (own || (logs.some((log) => generationOf(name, log.name)) && this.hasTaken(fd))) {
      if (!own) this.remember({ fd, inode: source.inode, path: name, size, mtimeMs });
      history.repeatsSince = undefined;
      return 'copy';
    }
    if (!isRepeat || !mayWait) return 0;
    history.repeatsSince ??= performance.now();
    return 'undecided';
  }

  /** The logs that start as this file does, and of which it may be a copy. */
  private startingLike(source: FileSource, fd: number): FileSource[] {
    const head = readPart(fd, 0, FINGERPRINT_BYTES);
    return [...this.sources.values()].filter(
      (log) => !log.mayBeCopy && log.bookmark.startsLike(head) && this.couldBeCopy(source, log),
    );
  }

  /**
   * A rerun writes the same lines to the ranks' files as it empties them one by one, which looks just like rotation.
   */
  private couldBeCopy(source: FileSource, log: FileSource): boolean {
    // A file that takes another's place is written anew, even if its text is the same.
    if (source.name === log.name) return false;
    if (source.isInUse || !(this.historyOf(source).isNew || log.isInUse)) return isNamedAfter(source.name, log.name);
    return !isNamedAfter(log.name, source.name);
  }

  /** The files that may have what this log has lost, the oldest first. They are left open. */
  private candidatesFor(log: FileSource, logFd: number): Candidate[] {
    const forms = new Set(rotatedFormsOf(log.path));
    const unread = [...this.sources.values()]
      .filter((source) => source.mayBeCopy && this.couldBeCopy(source, log))
      .map(({ path }) => path);
    const found = new Map<string, Candidate>();
    const check = (path: string, { fd, inode }: OpenFile): Candidate | undefined => {
      const source = this.sources.get(inode);
      if (found.has(inode) || (source && (!this.couldBeCopy(source, log) || hasOwnText(source, fd)))) return undefined;
      // The log still has the text of a copy that is being made.
      if (repeats(fd, log)) return undefined;
      const [{ size, mtimeMs }, now] = [fstatSync(fd), fstatSync(logFd)];
      const isWaiting = source?.verdict === 'undecided' && source.bookmark.offset === 0;
      const isTooOld = mtimeMs < this.historyOf(log).since && !isWaiting;
      // A large file is empty for a while before its time says so.
      const isTooNew = mtimeMs > now.mtimeMs && !(now.size === 0 && forms.has(path));
      const isTaken = this.taken.some((it) => it.inode === inode && it.mtimeMs === mtimeMs && it.text.offset === size);
      return size === 0 || isTooOld || isTooNew || isTaken ? undefined : { fd, inode, path, size, mtimeMs };
    };
    for (const path of new Set([...forms, ...unread, ...this.newPaths()])) {
      const file = attempt(() => openFile(path));
      const candidate = file && attempt(() => check(path, file));
      if (candidate) found.set(candidate.inode, candidate);
      else if (file) closeSync(file.fd);
    }
    return [...found.values()].sort((a, b) => a.mtimeMs - b.mtimeMs);
  }

  private remember({ fd, inode, size, mtimeMs }: Candidate): Bookmark {
    this.taken.push({ inode, mtimeMs, text: new Bookmark(fd, size) });
    return new Bookmark(fd, size);
  }

  /** Whether all of this file's text is in a copy that was taken before. */
  private hasTaken(fd: number): boolean {
    const { size } = fstatSync(fd);
    const head = readPart(fd, 0, FINGERPRINT_BYTES);
    return this.taken.some(({ text }) => size <= text.offset && text.startsLike(head) && text.isCopiedIn(fd));
  }

  private historyOf(source: FileSource): History {
    return this.histories.get(source) as History;
  }
}

/** Whether the file still has a text that its own source reads, or has passed over as the last run's. */
function hasOwnText({ verdict, bookmark }: FileSource, fd: number): boolean {
  return (verdict === 'own' || (verdict === 'unseen' && bookmark.offset > 0)) && bookmark.isIn(fd);
}

/** Whether the source's file holds all of this file's text, judging by the two ends. */
function repeats(fd: number, source: FileSource): boolean {
  const { size } = fstatSync(fd);
  const isSame = (start: number, end: number): boolean => source.part(start, end).equals(readPart(fd, start, end));
  return isSame(Math.max(0, size - FINGERPRINT_BYTES), size) && isSame(0, Math.min(size, FINGERPRINT_BYTES));
}
