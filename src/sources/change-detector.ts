import { type Stats, statfsSync, statSync } from 'node:fs';
import { attempt } from '../failure.ts';
import { onDisk } from '../paths.ts';

/** NFS, SMB and FUSE answer `stat` from a cache, for up to a minute. Only opening a file makes them ask the server. */
const CACHING_SYSTEMS = new Set([0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0x65735546]);
const cachesByDevice = new Map<number, boolean>();

/** A change within this time of the last may leave the same timestamps. */
const COARSEST_TIMESTAMP_MS = 2000;

/** Tells with one `stat` that a file or a folder is as it was, which is far cheaper than reading it. */
export class ChangeDetector {
  private readonly path: string;
  private last: Stats | undefined;

  constructor(path: string) {
    this.path = path;
  }

  /** Since the last time that this was asked. */
  mayHaveChanged(): boolean {
    const { last } = this;
    const now = this.stats();
    this.last =
      now && Math.abs(Date.now() - now.ctimeMs) > COARSEST_TIMESTAMP_MS && !this.isCached(now) ? now : undefined;
    return (
      !now ||
      !last ||
      now.ino !== last.ino ||
      now.size !== last.size ||
      now.ctimeMs !== last.ctimeMs ||
      now.mtimeMs !== last.mtimeMs
    );
  }

  private stats(): Stats | undefined {
    return attempt(() => statSync(onDisk(this.path), { throwIfNoEntry: false }));
  }

  private isCached({ dev }: Stats): boolean {
    if (!cachesByDevice.has(dev))
      cachesByDevice.set(dev, CACHING_SYSTEMS.has(attempt(() => statfsSync(onDisk(this.path)).type) ?? 0));
    return cachesByDevice.get(dev) === true;
  }
}
