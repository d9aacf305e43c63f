import { sep } from 'node:path';
import { entriesOf, type FolderEntry, isFile, isGlob } from '../paths.ts';
import { ChangeDetector } from './change-detector.ts';
import { namePattern } from './name-pattern.ts';

/** One part of the path: a fixed name, `**`, or a test for names. */
type Segment = string | RegExp;

interface Listing {
  changes: ChangeDetector;
  entries: FolderEntry[];
  /** By the index of the segment that was tried on them. */
  matches: Map<number, FolderEntry[]>;
}

/** Finds the files that a glob matches, again and again. A folder that has not changed is not read again. */
export class Glob {
  private readonly text: string;
  private readonly segments: Segment[];
  private listings = new Map<string, Listing>();
  private earlier = new Map<string, Listing>();

  constructor(text: string) {
    const parts = text.split(sep === '/' ? '/' : /[\\/]/);
    this.text = text;
    this.segments = [...parts, ...(parts.at(-1) === '**' ? ['*'] : [])].map((part) =>
      part === '**' || !isGlob(part) ? part : namePattern(part),
    );
  }

  /** As the glob spells them. It stops looking once it has more than `limit`. */
  find(limit: number): string[] {
    const found = new Set<string>();
    const walk = (folder: string, index: number): void => {
      const segment = this.segments[index] as Segment;
      const isLast = index === this.segments.length - 1;
      if (found.size > limit) return;
      if (segment === '**') {
        walk(folder, index + 1);
        // Links are not followed, since they can make a circle.
        const below = this.list(folder, index, (entry) => entry.isDirectory() && !entry.name.startsWith('.'));
        for (const { name } of below) walk(`${folder}${name}/`, index);
      } else if (typeof segment === 'string') {
        if (!isLast) walk(`${folder}${segment}/`, index + 1);
        else if (isFile(folder + segment)) found.add(folder + segment);
      } else {
        for (const entry of this.list(folder, index, ({ name }) => segment.test(name))) {
          if (!isLast && !entry.isFile()) walk(`${folder}${entry.name}/`, index + 1);
          else if (isLast && (entry.isFile() || isFile(folder + entry.name))) found.add(folder + entry.name);
        }
      }
    };
    [this.earlier, this.listings] = [this.listings, new Map()];
    walk('', 0);
    if (isFile(this.text)) found.add(this.text);
    return [...found];
  }

  private list(folder: string, index: number, isWanted: (entry: FolderEntry) => boolean): FolderEntry[] {
    const listing = this.listings.get(folder) ?? this.refreshed(folder);
    const matches = listing.matches.get(index) ?? listing.entries.filter(isWanted);
    listing.matches.set(index, matches);
    this.listings.set(folder, listing);
    return matches;
  }

  private refreshed(folder: string): Listing {
    const earlier = this.earlier.get(folder);
    const changes = earlier?.changes ?? new ChangeDetector();
    if (!changes.mayHaveChanged(folder || '.') && earlier) return earlier;
    return { changes, entries: entriesOf(folder || '.'), matches: new Map() };
  }
}
