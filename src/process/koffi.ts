import { createRequire } from 'node:module';
import { attempt } from '../failure.ts';

export type Koffi = Pick<typeof import('koffi'), 'load' | 'errno'>;

/** koffi calls the system's C functions. It is optional: it may be left out, or have no build for this machine. */
export function loadKoffi(): Koffi | undefined {
  const require = createRequire(import.meta.url);
  const { platform, arch } = process;
  // koffi's own search for its binary takes a fifteenth of pipewatch's start, so the usual one is tried first.
  const usual = platform === 'linux' && attempt(() => require(`@koromix/koffi-linux-${arch}/linux_${arch}/koffi.node`));
  return usual || attempt(() => require('koffi'));
}
