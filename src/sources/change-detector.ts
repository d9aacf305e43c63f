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
  private last: Stats | undefined;

  /** Whether the path leads to anything else than what this was last asked about. */
  mayHaveChanged(path: string): boolean {
    const { last } = this;
    const now = attempt(() => statSync(onDisk(path), { throwIfNoEntry: false }));
    const isSettled = now && Math.abs(Date.now() - now.ctimeMs) > COARSEST_TIMESTAMP_MS;
    this.last = isSettled && !isCached(path, now) ? now : undefined;
    return (
      !now ||
      !last ||
      now.ino !== last.ino ||
      now.size !== last.size ||
      now.ctimeMs !== last.ctimeMs ||
      now.mtimeMs !== last.mtimeMs
    );
  }
}

function isCached(path: string, { dev }: Stats): boolean {
  if (!cachesByDevice.has(dev))
    cachesByDevice.set(dev, CACHING_SYSTEMS.has(attempt(() => statfsSync(onDisk(path)).type) ?? 0));
  return cachesByDevice.get(dev) === true;
}
