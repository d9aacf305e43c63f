import { Failure } from './failure.ts';
import { DIGITS } from './numbers.ts';

const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
const AMOUNT = new RegExp(`(${DIGITS})(ms|s|m|h|d)`, 'g');

/** Slurm's days-hours, days-hours:minutes and days-hours:minutes:seconds. */
const SLURM_DAYS = /^(\d+)-([01]?\d|2[0-3])(?::([0-5]\d)(?::([0-5]\d))?)?$/;

/** In milliseconds. */
export function parseDuration(text: string): number {
  const withUnits = text
    .replace(SLURM_DAYS, (_, days, hours, minutes = 0, seconds = 0) => `${days}d${hours}h${minutes}m${seconds}s`)
    .replace(/^(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)$/, '$1h$2m$3s')
    .replace(/^[\d.]+$/, '$&s');
  const amounts = [...withUnits.matchAll(AMOUNT)];
  if (amounts.length === 0 || amounts.map(([amount]) => amount).join('') !== withUnits) {
    throw new Failure(
      'not a duration; write it like 30 (seconds), 500ms, 1.5s, 10m, 2h, 1h30m, 01:30:00 or 1-12:00:00',
    );
  }
  return amounts.reduce((total, [, number, unit = '']) => total + Number(number) * (UNIT_MS[unit] ?? 0), 0);
}
