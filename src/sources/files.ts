import { basename } from 'node:path';
import { asFailure, causeOf, Failure } from '../failure.ts';
import { identityOf, inodeAt, isFile, isGlob } from '../paths.ts';
import { ChangeDetector } from './change-detector.ts';
import type { FileSource } from './file-source.ts';
import { FollowedFiles, MAX_FILES, tooManyFiles } from './followed-files.ts';
import { Glob } from './glob.ts';
import { inNaturalOrder } from './natural-order.ts';

/** The more files, the rarer the rounds, but a line in any of them is still seen within a second. */
const [SHORTEST_ROUND_MS, LONGEST_ROUND_MS] = [200, 750];
const COMPRESSED = /\.(?:gz|bz2|xz|zst|lz4|zip|Z)$/;

export interface FileOptions {
  /** Where to begin in a file that exists at the launch. Any later file is read from its start. */
  from: 'start' | 'end';
  /** What the run itself writes. A glob never matches these. */
  ownPaths: string[];
  /** On Windows, a file that is held open may be refused to its own writer. */
  mayHoldOpen: boolean;
}

export interface FileEvents {
  onFile(source: FileSource): void;
  onFailure(failure: Failure): void;
}

/** What a path led to at the last look. */
interface Place {
  changes: ChangeDetector;
  /** Where its path or glob stands among those that were given. */
  rank: number;
  source?: FileSource | undefined;
}

/** The paths that a run follows: those it was given, and those that its globs match as time goes on. */
export class Files {
  private readonly options: FileOptions;
  /** The plain paths, and then the globs. */
  private readonly texts: string[];
  private readonly ranks: Map<string, number>;
  private readonly globs: Map<string, Glob>;
  private readonly followed: FollowedFiles;
  private places = new Map<string, Place>();
  private readonly appeared = new Set<string>();
  private events: FileEvents | undefined;
  private timer: NodeJS.Timeout | undefined;
  private isClosed = false;

  /** Throws a Failure if a file that exists cannot be followed. */
  constructor(texts: string[], options: FileOptions) {
    this.options = options;
    this.globs = new Map(texts.filter((text) => isGlob(text) && !isFile(text)).map((text) => [text, new Glob(text)]));
    const named = texts.filter((text) => !this.globs.has(text));
    this.texts = [...named, ...this.globs.keys()];
    this.ranks = new Map(texts.map((text, index) => [text, index]));
    this.followed = new FollowedFiles(options.mayHoldOpen, {
      onFile: (source) => this.events?.onFile(source),
      onMoved: () => this.lookForMore(),
      newPaths: () => this.newPaths(),
    });
    if (named.length > MAX_FILES) throw tooManyFiles();
    this.look((path) => this.followed.atLaunch(path, options.from));
  }

  /** The paths and globs that have had no file so far. */
  get neverAppeared(): string[] {
    return this.texts.filter((text) => !this.appeared.has(text));
  }

  start(events: FileEvents): void {
    this.events = events;
    this.followed.startFound(this.placed);
    if (this.texts.length > 0) this.scheduleRound();
  }

  lookForMore(): void {
    try {
      if (!this.isClosed) this.look((path, earlier) => this.followed.at(path, earlier));
    } catch (error) {
      this.close();
      this.events?.onFailure(asFailure(error));
    }
  }

  close(): void {
    clearTimeout(this.timer);
    this.isClosed = true;
  }

  /** The sources that a path leads to, in the order in which they are first read. */
  private get placed(): Set<FileSource> {
    return new Set([...this.places.values()].sort((a, b) => a.rank - b.rank).flatMap(({ source }) => source ?? []));
  }

  private scheduleRound(): void {
    const delayMs = Math.min(Math.max(this.places.size, SHORTEST_ROUND_MS), LONGEST_ROUND_MS);
    this.timer = setTimeout(() => {
      this.scheduleRound();
      this.lookForMore();
    }, delayMs);
  }

  private look(sourceAt: (path: string, earlier: FileSource | undefined) => FileSource | undefined): void {
    const earlier = this.places;
    const places = new Map<string, Place>();
    for (const text of this.texts) {
      const glob = this.globs.get(text);
      const paths = glob?.find(2 * MAX_FILES) ?? [text];
      // The order matters only to new files, and most looks find none.
      for (const path of paths.every((each) => earlier.has(each)) ? paths : inNaturalOrder(paths)) {
        const place = earlier.get(path) ?? { changes: new ChangeDetector(), rank: this.ranks.get(text) ?? 0 };
        if (!place.source && glob && this.isPassedOver(path, text)) continue;
        try {
          if (!places.has(path) && (place.changes.mayHaveChanged(path) || !place.source)) {
            place.source = sourceAt(path, place.source);
          }
        } catch (error) {
          if (error instanceof Failure) throw error;
          throw new Failure(`cannot ${this.events ? 'read' : 'follow'} ${path}: ${causeOf(error)}`);
        }
        places.set(path, place);
        if (place.source || text !== path) this.appeared.add(text);
      }
    }
    this.places = places;
    const { placed } = this;
    this.followed.keepOnly(placed);
    if (this.events) this.followed.startFound(placed);
  }

  private newPaths(): string[] {
    return [...this.globs].flatMap(([text, glob]) =>
      glob.find(2 * MAX_FILES).filter((path) => !this.places.has(path) && !this.isPassedOver(path, text)),
    );
  }

  /** A glob leaves out what the run itself writes, and what rotation has compressed. */
  private isPassedOver(path: string, glob: string): boolean {
    const own = [...[1, 2].map(inodeAt), ...this.options.ownPaths.map(identityOf)];
    const isDraft = /^\.pipewatch-.*\.tmp$/.test(basename(path));
    return isDraft || own.includes(identityOf(path)) || (COMPRESSED.test(path) && !COMPRESSED.test(glob));
  }
}
