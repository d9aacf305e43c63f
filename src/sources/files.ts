import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { asFailure, attempt, causeOf, Failure } from '../failure.ts';
import { identityOf, inodeAt, inodeOf, isFile, isGlob } from '../paths.ts';
import { FileSource, type Following } from './file-source.ts';
import type { Glob } from './glob.ts';

const MAX_FILES = 4096;
/** The first so many files are kept open and get change notifications. */
const FAVOURED_FILES = 32;
/** The more files, the rarer the rounds, but a line in any of them is still seen within a second. */
const [SHORTEST_ROUND_MS, LONGEST_ROUND_MS] = [200, 750];

export interface FileOptions {
  from: Following['from'];
  /** What the run itself writes. A glob never matches these. */
  ownPaths: string[];
  /** On Windows, a file that is held open may be refused to its own writer. */
  mayHoldOpen: boolean;
}

export interface FileEvents {
  onFile(path: string, source: FileSource): void;
  onGone(source: FileSource): void;
  onFailure(failure: Failure): void;
}

/** All the files that a run follows: those it was given, and those that its globs match as time goes on. */
export class Files {
  private readonly options: FileOptions;
  private readonly globs: Map<string, Glob>;
  private readonly named = new Map<string, FileSource>();
  /** A path that is passed over has no source. */
  private readonly matched = new Map<string, FileSource | undefined>();
  /** Each file that was ever followed, by its id, with the path that it had. */
  private readonly known = new Map<string, string>();
  private readonly globsWithFiles = new Set<string>();
  /** The log of a command that is left running. It is no `--file`, and is only polled here. */
  private ownLog: FileSource | undefined;
  private events: FileEvents | undefined;
  private timer: NodeJS.Timeout | undefined;

  /** Throws a Failure if a file that exists cannot be followed. */
  static async open(texts: string[], options: FileOptions): Promise<Files> {
    const patterns = texts.filter((text) => isGlob(text) && !isFile(text));
    const module = patterns.length > 0 ? await import('./glob.ts') : undefined;
    const globs = new Map(module && patterns.map((text) => [text, new module.Glob(text)]));
    const paths = texts.filter((text) => !globs.has(text));
    return new Files(paths, globs, options);
  }

  private constructor(paths: string[], globs: Map<string, Glob>, options: FileOptions) {
    this.options = options;
    this.globs = globs;
    if (paths.length > MAX_FILES) throw tooMany();
    for (const path of paths) this.named.set(path, this.follow(path, options.from));
    this.match(options.from);
  }

  /** The paths and globs that have had no file so far. */
  get neverAppeared(): string[] {
    const paths = [...this.named].filter(([, source]) => !source.hasAppeared).map(([path]) => path);
    return [...paths, ...[...this.globs.keys()].filter((text) => !this.globsWithFiles.has(text))];
  }

  followOwn(path: string): FileSource {
    this.ownLog = this.follow(path, 'start');
    return this.ownLog;
  }

  start(events: FileEvents): void {
    this.events = events;
    for (const [path, source] of [...this.named, ...this.matched]) if (source) events.onFile(path, source);
    if (this.named.size + this.globs.size > 0 || this.ownLog) this.scheduleRound();
  }

  lookForMore(): void {
    try {
      this.match('start');
    } catch (error) {
      this.globs.clear();
      this.events?.onFailure(asFailure(error));
    }
  }

  close(): void {
    clearTimeout(this.timer);
    this.globs.clear();
  }

  private scheduleRound(): void {
    const delayMs = Math.min(Math.max(this.named.size + this.matched.size, SHORTEST_ROUND_MS), LONGEST_ROUND_MS);
    this.timer = setTimeout(() => {
      this.scheduleRound();
      this.lookForMore();
      for (const source of [this.ownLog, ...this.named.values(), ...this.matched.values()]) source?.poll();
    }, delayMs);
  }

  private match(from: Following['from']): void {
    if (this.globs.size === 0) return;
    const paths = new Set<string>();
    for (const [text, glob] of this.globs) {
      for (const path of glob.find(2 * MAX_FILES)) {
        paths.add(path);
        if (!this.matched.has(path)) this.matched.set(path, this.admit(path, from));
        if (this.matched.get(path) || this.named.has(path)) this.globsWithFiles.add(text);
      }
    }
    for (const [path, source] of this.matched) {
      if (paths.has(path)) continue;
      this.matched.delete(path);
      void source?.catchUp().then(() => {
        this.events?.onGone(source);
        source.close();
      });
    }
  }

  private admit(path: string, from: Following['from']): FileSource | undefined {
    if (this.named.has(path) || this.isOwn(path)) return undefined;
    const earlierPath = this.known.get(fileIdOf(path));
    // A second name for a file would count its lines twice, and so would a file that was rotated to this name.
    if (earlierPath !== undefined && earlierPath !== path && identityOf(earlierPath) === identityOf(path))
      return undefined;
    const followed = this.named.size + this.matched.size;
    if (followed >= MAX_FILES && this.named.size + [...this.matched.values()].filter(Boolean).length >= MAX_FILES)
      throw tooMany();
    const source = this.follow(path, earlierPath === undefined ? from : 'end');
    this.events?.onFile(path, source);
    return source;
  }

  private isOwn(path: string): boolean {
    const streams = [1, 2].map(inodeAt);
    const isDraft = /^\.pipewatch-.*\.tmp$/.test(basename(path));
    return isDraft || [...streams, ...this.options.ownPaths.map(identityOf)].includes(identityOf(path));
  }

  private follow(path: string, from: Following['from']): FileSource {
    const isFavoured = this.named.size + this.matched.size < FAVOURED_FILES;
    try {
      const source = new FileSource(path, {
        from,
        holdsOpen: isFavoured && this.options.mayHoldOpen,
        subscribes: isFavoured,
      });
      if (source.hasAppeared) this.known.set(fileIdOf(path), path);
      if (this.known.size > 2 * MAX_FILES) this.known.delete(this.known.keys().next().value as string);
      return source;
    } catch (error) {
      throw new Failure(`cannot follow ${path}: ${causeOf(error)}`);
    }
  }
}

/** An id that a file keeps when it is renamed. A new file that reuses a deleted one's inode gets another. */
function fileIdOf(path: string): string {
  const stats = attempt(() => statSync(path, { bigint: true }));
  return stats ? `${inodeOf(stats)}:${stats.birthtimeNs || stats.mtimeNs}` : path;
}

function tooMany(): Failure {
  return new Failure('--file matches more than 4,096 files; narrow the glob');
}
