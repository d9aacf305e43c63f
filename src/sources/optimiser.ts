import { createRequire } from 'node:module';

/** How much bytecode a function runs before V8 thinks of optimising it. This is 15 times the usual amount. */
const BUDGET_BYTES = 1_000_000;

/** Only Node 20 has this setting. Later ones count calls, and wait long enough. */
let isEager = process.versions.v8.startsWith('11.3.');

/**
 * Keeps V8 from optimising what runs only once for each read. That takes longer than it saves, on a core that the
 * command could use. It is left until reads are large, since Node loads its own modules more slowly afterwards.
 */
export function optimiseLessEagerly(): void {
  if (!isEager) return;
  isEager = false;
  const { setFlagsFromString } = createRequire(import.meta.url)('node:v8') as typeof import('node:v8');
  setFlagsFromString(`--interrupt-budget=${BUDGET_BYTES}`);
}
