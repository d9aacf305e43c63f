import { readProcEntry } from '../process/posix/proc.ts';
import { formatDuration } from '../text.ts';
import { fitted, formatValue, widthOf } from './format.ts';
import type { History } from './history.ts';

const MAX_NAME_WIDTH = 24;

/** A job in the background would draw over what its user is typing. Only on Linux is that cheap to check. */
export function isInBackground(): boolean {
  return process.platform === 'linux' && readProcEntry(process.pid)?.foreground === false;
}

/** The time and as many of the latest values as fit. A value is never cut, because part of a number is another number. */
export function liveText(elapsedMs: number, all: History[], width: number): string {
  let text = fitted(elapsedMs < 60_000 ? `${Math.floor(elapsedMs / 1000)}s` : formatDuration(elapsedMs), width);
  for (const { name, last } of all) {
    const longer = `${text}  ${fitted(name, MAX_NAME_WIDTH)}=${formatValue(last)}`;
    if (widthOf(longer) > width) break;
    text = longer;
  }
  return text;
}
