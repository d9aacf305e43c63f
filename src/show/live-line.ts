import type { Printer } from '../messages/printer.ts';
import type { OwnStreams } from '../output/own-streams.ts';
import { readProcEntry } from '../process/posix/proc.ts';
import { formatDuration } from '../text.ts';
import { fitted, formatValue, widthOf } from './format.ts';
import type { History } from './history.ts';

const REDRAW_EVERY_MS = 200;
const MAX_NAME_WIDTH = 24;

/** Keeps the latest values at the bottom of the terminal. Returns a function that ends that, and erases the line. */
export function startLiveLine(streams: OwnStreams, printer: Printer, series: () => History[]): () => void {
  const startedAt = performance.now();
  const redraw = (): void => {
    const width = printer.roomIn(streams.columns ?? 0);
    if (width <= 0 || isInBackground()) return;
    streams.setLiveLine(printer.prefixed(liveText(performance.now() - startedAt, series(), width)));
  };
  const timer = setInterval(redraw, REDRAW_EVERY_MS).unref();
  return () => {
    clearInterval(timer);
    streams.setLiveLine(undefined);
  };
}

/** A job in the background would draw over what its user is typing. Only on Linux is that cheap to check. */
function isInBackground(): boolean {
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
