import { fstatSync } from 'node:fs';
import { attempt, Failure } from '../failure.ts';
import { isFile } from '../paths.ts';
import { Copies } from './copies.ts';
import { FileSource, type Following } from './file-source.ts';
import { type OpenFile, withFile } from './open-file.ts';
import { rotatedFormsOf } from './rotated-names.ts';
import { olderPartsAmong } from './rotated-sets.ts';
import { TURN_MS } from './source.ts';

export const MAX_FILES = 4096;
/** How many files are kept open and get change notifications. As many more are kept open after a rotation. */
const HELD_FILES = 32;
/** A deleted file is read on until it has been silent this long, since its writer may not have noticed. */
const DELETED_SILENCE_MS = 2000;

export interface FollowedEvents {
  onFile(source: FileSource): void;
  /** A path may lead to another file by now. */
  onMoved(): void;
  /** What the globs have come to match since the last look. */
  newPaths(): string[];
}

/** The files behind the paths. Each has one source, whatever it is called later, so that each line counts once. */
export class FollowedFiles {
  private readonly byInode = new Map<string, FileSource>();
  /** Those that no path leads to any more, the oldest first, and whether each is known to be deleted. */
  private readonly rotated = new Map<FileSource, boolean>();
  /** Those that have been found, but not started yet. */
  private readonly found = new Set<FileSource>();
  /** Resolves once each file that has been started has had its first reading. */
  private firstReadings = Promise.resolve();
  private readonly copies: Copies;
  private readonly mayHoldOpen: boolean;
  private readonly events: FollowedEvents;

  constructor(mayHoldOpen: boolean, events: FollowedEvents) {
    this.mayHoldOpen = mayHoldOpen;
    this.events = events;
    this.copies = new Copies(this.byInode, events.newPaths);
  }

  atLaunch(path: string, from: 'start' | 'end'): FileSource | undefined {
    return withFile(path, (file) => {
      const source = this.byInode.get(file.inode) ?? this.add(path, file, from === 'end' ? from : 0, false);
      if (from === 'start') source.readAsOld(fstatSync(file.fd).size);
      return source;
    });
  }

  /** The source of the file that is at this path now, told to read on. `earlier` is what was there at the last look. */
  at(path: string, earlier: FileSource | undefined): FileSource | undefined {
    const opened = withFile(path, (file) => ({
      source: this.byInode.get(file.inode) ?? this.add(path, file, 0, true),
    }));
    // A file that cannot be opened, because its writer has locked it, is still the same file.
    const source = !opened && isFile(path) ? earlier : opened?.source;
    if (source) source.path = path;
    if (source && !this.found.has(source)) source.poll();
    return source;
  }

  /**
   * Starts the files that have been found, and reads them one after another in the order of `placed`. Each is read to
   * the end that it has when its turn comes, so one that keeps growing cannot starve the rest.
   */
  startFound(placed: Set<FileSource>): void {
    if (this.found.size === 0) return;
    const found = this.withOlderPartsFirst(
      [...placed].filter((source) => this.found.has(source)),
      placed,
    );
    // What a renamed log has left comes before the lines of the file that takes its place.
    const names = new Set(found.map(({ log }) => log));
    const replaced = [...this.byInode.values()].filter((source) => names.has(source.name) && !this.found.has(source));
    this.found.clear();
    this.firstReadings = this.firstReadings.then(() => readInTurn([...replaced, ...found]));
    for (const source of found) {
      source.holdBack(this.firstReadings);
      this.events.onFile(source);
    }
  }

  /** A source that is not `placed` has been renamed or deleted. It is read on while something may be added to it. */
  keepOnly(placed: Set<FileSource>): void {
    for (const source of this.byInode.values()) {
      if (source.needsAnotherLook) source.poll();
      if (placed.has(source)) this.rotated.delete(source);
      else if (!this.rotated.has(source)) this.noteRotated(source);
    }
    let excess = this.rotated.size - (this.mayHoldOpen ? HELD_FILES : 0);
    for (const [source, wasDeleted] of this.rotated) {
      const { isDeleted } = source;
      const isOver = !source.isHeld || (wasDeleted && performance.now() - source.grewAt > DELETED_SILENCE_MS);
      this.rotated.set(source, isDeleted);
      if (excess-- > 0 || isOver) this.drop(source);
      // A file that is replaced at each step may have no line end, and its line must count before the next file's.
      else if (isDeleted && !wasDeleted) void source.endAfterReading('replaced');
      else source.poll();
    }
  }

  /** The older parts of a rotated log come just before it, and count as that log. */
  private withOlderPartsFirst(found: FileSource[], placed: Set<FileSource>): FileSource[] {
    const byPath = new Map(found.map((source) => [source.path, source]));
    const sets = olderPartsAmong([...byPath.keys()], new Set([...placed].map(({ path }) => path)));
    const setOf = new Map<string, string[]>();
    for (const [log, parts] of sets) {
      const set = [...parts, log];
      for (const path of set) setOf.set(path, set);
      for (const path of parts) byPath.get(path)?.countAsPartOf(log);
    }
    const paths = new Set<string>();
    for (const { path } of found) if (!paths.has(path)) for (const each of setOf.get(path) ?? [path]) paths.add(each);
    return [...paths].flatMap((path) => byPath.get(path) ?? []);
  }

  private noteRotated(source: FileSource): void {
    source.grewAt = performance.now();
    this.rotated.set(source, false);
    source.hold();
    if (source.isHeld) return;
    // It was not open when it was moved, so its new name must be found.
    const leadsToIt = (path: string): boolean => attempt(() => withFile(path, ({ inode }) => inode)) === source.inode;
    source.path = rotatedFormsOf(source.path).findLast(leadsToIt) ?? source.path;
    source.hold();
  }

  private add(path: string, file: OpenFile, from: Following['from'], isNew: boolean): FileSource {
    const count = this.byInode.size - this.rotated.size;
    if (count >= MAX_FILES) throw tooManyFiles();
    const source: FileSource = new FileSource(path, file, {
      from,
      subscribes: count < HELD_FILES,
      onMoved: this.events.onMoved,
      startOfText: (fd, mayWait) => this.copies.startOf(source, fd, mayWait),
      takeCopies: (fd, lost) => this.copies.take(source, fd, lost),
    });
    this.copies.introduce(source, file.fd, isNew);
    if (count < HELD_FILES && this.mayHoldOpen) source.hold();
    this.byInode.set(file.inode, source);
    this.found.add(source);
    return source;
  }

  private drop(source: FileSource): void {
    this.byInode.delete(source.inode);
    this.rotated.delete(source);
    void source.endAfterReading('finished');
  }
}

async function readInTurn(sources: FileSource[]): Promise<void> {
  let turnStart = performance.now();
  for (const source of sources) {
    await source.readToPresentEnd(true);
    // Thousands of small files would keep timers and signals waiting, as one large file would.
    if (performance.now() - turnStart < TURN_MS) continue;
    await new Promise(setImmediate);
    turnStart = performance.now();
  }
}

export function tooManyFiles(): Failure {
  return new Failure('--file matches more than 4,096 files; narrow the glob');
}
