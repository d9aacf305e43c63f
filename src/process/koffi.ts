import { createRequire } from 'node:module';
import { attempt } from '../failure.ts';

export type Koffi = Pick<typeof import('koffi'), 'load' | 'errno'>;

/** koffi calls the system's C functions. It is optional: it may be left out, or have no build for this machine. */
export function loadKoffi(): Koffi | undefined {
  return attempt(() => createRequire(import.meta.url)('koffi'));
}
