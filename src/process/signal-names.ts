import { constants } from 'node:os';
import type { Signal } from './tree.ts';

/** Node has no names for some, such as Linux's real-time signals. Those go by their numbers, as in `SIG34`. */
export function signalName(number: number): Signal {
  const [name = `SIG${number}`] = Object.entries(constants.signals).find(([, each]) => each === number) ?? [];
  return name as Signal;
}

export function signalNumber(signal: Signal): number {
  return constants.signals[signal as NodeJS.Signals] ?? Number(signal.slice('SIG'.length));
}

/** The status that a shell gives for a process that this signal has killed. */
export function statusOfSignal(signal: Signal): number {
  return 128 + signalNumber(signal);
}
