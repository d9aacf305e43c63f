import { readFileSync } from 'node:fs';
import { attempt } from './failure.ts';

/** Whether `ulimit -v` is set, as login nodes and batch systems do. Only Linux tells. */
export function hasAddressLimit(): boolean {
  return /^Max address space +\d/m.test(attempt(() => readFileSync('/proc/self/limits', 'latin1')) ?? '');
}
