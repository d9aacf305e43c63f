import type { Koffi } from '../koffi.ts';
import type { Platform } from '../platform.ts';
import { pagerNameTest } from '../posix/keyboard.ts';
import { posix } from '../posix/platform.ts';
import { psTable, requireWorkingPs } from './ps.ts';

/** For macOS and BSD: execa's pipes, and `ps` for the tree. */
export async function portable(koffi: Koffi | undefined): Promise<Platform> {
  const { execaSpawn } = await import('../execa-spawn.ts');
  const backEnd = { table: psTable, requireTable: requireWorkingPs, spawn: execaSpawn, extraStdio: [] };
  return posix(backEnd, koffi, { readerTest: pagerNameTest, losesUnread: true });
}
