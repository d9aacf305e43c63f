import type { Series } from '../series.ts';
import { timeToReach } from './eta.ts';
import { DEVIATION, momentOver, SLOPE } from './moments.ts';
import { steadyTerm } from './steady/steady-window.ts';
import { type Clock, linesWith, mapped, sinceChange, type Term, unsampled, windowed } from './terms.ts';
import { delay, earliest, fold, pair, size, type Window } from './windows.ts';

export type FunctionDefinition = {
  help: string;
  readsClock?: true;
  /** It grows with time alone, so it is never held between two steps. */
  isTimer?: true;
  /** Its result is in the units of its argument, so a limit on it can be drawn beside the samples. */
  keepsScale?: true;
  /** It remembers nothing, so it may also be given a constant. */
  isPlain?: true;
  /** A sample that comes twice changes its result, even where it is given no n. */
  countsRepeats?: true;
  /** The least n that gives a result, if that is not 1. */
  leastN?: number;
} & (
  | { takes: ''; create(clock: Clock): Term }
  | { takes: 'name'; create(series: Series): Term }
  | { takes: 'x'; create(x: Term, clock: Clock): Term }
  | { takes: 'x, target'; create(x: Term, target: Term, clock: Clock): Term }
  | { takes: 'x, n'; create(n: number | undefined): Window }
);

const add = (a: number, b: number): number => a + b;

/** Each function of a condition. The parser, its errors, --help and the man page all read this table. */
export const FUNCTIONS = new Map<string, FunctionDefinition>([
  ['abs', { takes: 'x', help: 'its size', keepsScale: true, isPlain: true, create: (x) => mapped(x, Math.abs) }],
  ['sqrt', { takes: 'x', help: 'its square root', isPlain: true, create: (x) => mapped(x, Math.sqrt) }],
  ['log10', { takes: 'x', help: 'its logarithm to base 10', isPlain: true, create: (x) => mapped(x, Math.log10) }],
  ['first', { takes: 'x', help: 'the first sample', create: (x) => windowed(x, earliest()) }],
  [
    'prev',
    {
      takes: 'x, n',
      help: 'the sample n before the latest; 1 without n',
      countsRepeats: true,
      create: (n = 1) => delay(n),
    },
  ],
  [
    'min',
    {
      takes: 'x, n',
      help: 'the least of the last n samples; of all without n',
      keepsScale: true,
      create: (n) => fold(Math.min, n),
    },
  ],
  ['max', { takes: 'x, n', help: 'the greatest, likewise', keepsScale: true, create: (n) => fold(Math.max, n) }],
  [
    'mean',
    {
      takes: 'x, n',
      help: 'the average, likewise',
      countsRepeats: true,
      keepsScale: true,
      create: (n) => pair(fold(add, n), size(n), (sum, count) => sum / count),
    },
  ],
  [
    'spread',
    {
      takes: 'x, n',
      help: 'max minus min, likewise',
      create: (n) => pair(fold(Math.max, n), fold(Math.min, n), (max, min) => max - min),
    },
  ],
  [
    'std',
    {
      takes: 'x, n',
      help: 'the standard deviation, likewise',
      leastN: 2,
      countsRepeats: true,
      create: (n) => momentOver(DEVIATION, n),
    },
  ],
  [
    'slope',
    {
      takes: 'x, n',
      help: 'the fitted change per sample, likewise',
      leastN: 2,
      countsRepeats: true,
      create: (n) => momentOver(SLOPE, n),
    },
  ],
  [
    'steady',
    {
      takes: 'x',
      help: 'the mean after the start-up',
      countsRepeats: true,
      keepsScale: true,
      create: (x) => steadyTerm(x, 'mean'),
    },
  ],
  [
    'margin',
    {
      takes: 'x',
      help: 'how far steady(x) may be off, at 95%',
      countsRepeats: true,
      create: (x) => steadyTerm(x, 'margin'),
    },
  ],
  ['count', { takes: 'name', help: 'how many lines gave it', countsRepeats: true, create: linesWith }],
  ['eta', { takes: 'x, target', help: 'seconds until it gets there', readsClock: true, create: timeToReach }],
  [
    'stalled',
    { takes: 'x', help: 'seconds since it last changed', readsClock: true, isTimer: true, create: sinceChange },
  ],
  [
    'elapsed',
    {
      takes: '',
      help: 'seconds since the launch',
      readsClock: true,
      isTimer: true,
      create: (clock) => unsampled(() => clock.elapsed()),
    },
  ],
]);

/** Such as `max(x, n)`. */
export function signatureOf(name: string): string {
  return `${name}(${FUNCTIONS.get(name)?.takes})`;
}
