import { closeSync, readSync } from 'node:fs';
import type { Bookmark } from './bookmark.ts';
import type { End } from './source.ts';

/** What is left to read in a copy of a log. It is kept open, since the next rotation may rename or delete it. */
export interface Unread {
  fd: number;
  bookmark: Bookmark;
  size: number;
}

/** What must be delivered before the present text of a file: the rest of its earlier texts, and the end of each. */
export class Backlog {
  private readonly items: (Unread | End)[] = [];

  get isEmpty(): boolean {
    return this.items.length === 0;
  }

  get copies(): Unread[] {
    return this.items.filter((item) => typeof item !== 'string');
  }

  get bytes(): number {
    return this.copies.reduce((sum, { bookmark, size }) => sum + size - bookmark.offset, 0);
  }

  add(items: (Unread | End)[]): void {
    this.items.push(...items);
  }

  /** Returns the next end, or how many bytes it has put in the buffer, which is none as a copy runs out. */
  read(buffer: Buffer): End | number {
    const [next] = this.items;
    if (typeof next !== 'object') return (this.items.shift() as End | undefined) ?? 0;
    const { fd, bookmark, size } = next;
    const count = readSync(fd, buffer, 0, Math.min(buffer.length, size - bookmark.offset), bookmark.offset);
    // The next rotation may write over this copy.
    if (count > 0 && bookmark.isIn(fd)) {
      bookmark.advance(buffer.subarray(0, count));
      return count;
    }
    this.items.shift();
    closeSync(fd);
    return 0;
  }

  close(): void {
    for (const { fd } of this.copies) closeSync(fd);
    this.items.length = 0;
  }
}
