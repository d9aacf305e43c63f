import { existsSync } from 'node:fs';
import { Failure } from '../failure.ts';
import { loadKoffi } from './koffi.ts';
import { linux } from './linux/platform.ts';
import type { Platform } from './platform.ts';
import { portable } from './portable/platform.ts';
import { psTable } from './portable/ps.ts';
import { procTable } from './posix/proc.ts';
import type { ProcessTable } from './posix/table.ts';

const hasProc = (): boolean => process.platform === 'linux' && existsSync('/proc/self/stat');

/** The one place that asks which system this is. Call it first: it notes the descriptors that are open. */
export async function choosePlatform(): Promise<Platform> {
  const wanted = process.env.PIPEWATCH_BACKEND;
  if (wanted && wanted !== 'portable')
    throw new Failure(`PIPEWATCH_BACKEND is "${wanted}"; set it to portable, or unset it`);
  const koffi = loadKoffi();
  if (process.platform === 'win32') return (await import('./windows/platform.ts')).windows(koffi);
  return hasProc() && !wanted ? linux(koffi) : portable(koffi);
}

export function chooseProcessTable(): ProcessTable {
  return hasProc() ? procTable : psTable;
}
