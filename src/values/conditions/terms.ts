import type { Series } from '../series.ts';
import type { SteadyWindow } from './steady/steady-window.ts';
import type { Window } from './windows.ts';

/** A part of a condition that stands for a number. */
export interface Term {
  /** Takes in what the line of this number gave. Returns whether that was a sample of this term. */
  update(line: number): boolean;
  /** Undefined if it is unknown. */
  read(): number | undefined;
  /** Forgets its samples, for `--reset`. */
  reset(): void;
  /** Set for `steady` and `margin`, whose findings are shown. */
  steadyWindow?: SteadyWindow;
  /** Set for a name by itself. */
  series?: Series;
}

/** In seconds since the launch. */
export interface Clock {
  elapsed(): number;
  /** Leaves out the time in which the command was suspended, or had to wait for pipewatch's reader. */
  active(): number;
}

export function constant(value: number): Term {
  return unsampled(() => value);
}

export function unsampled(read: () => number): Term {
  return { update: () => false, read, reset() {} };
}

export function latest(series: Series): Term {
  let isKnown = false;
  return {
    series,
    update(line) {
      if (series.sampledAt !== line && series.gapAt !== line) return false;
      isKnown = series.sampledAt === line;
      return true;
    },
    read: () => (isKnown ? series.current : undefined),
    reset() {
      isKnown = false;
    },
  };
}

export function linesWith(series: Series): Term {
  let count = 0;
  return {
    update(line) {
      if (series.seenAt !== line) return false;
      count++;
      return true;
    },
    read: () => count,
    reset() {
      count = 0;
    },
  };
}

export function mapped(term: Term, map: (value: number) => number): Term {
  return {
    update: (line) => term.update(line),
    read() {
      const value = term.read();
      return value === undefined ? undefined : map(value);
    },
    reset: () => term.reset(),
  };
}

export function joined(left: Term, right: Term, join: (a: number, b: number) => number | undefined): Term {
  return {
    update(line) {
      const leftHasSample = left.update(line);
      return right.update(line) || leftHasSample;
    },
    read() {
      const a = left.read();
      const b = right.read();
      return a === undefined || b === undefined ? undefined : join(a, b);
    },
    reset() {
      left.reset();
      right.reset();
    },
  };
}

export function windowed(term: Term, window: Window): Term {
  return {
    update(line) {
      if (!term.update(line)) return false;
      window.push(term.read());
      return true;
    },
    read: () => window.read(),
    reset() {
      term.reset();
      window.clear();
    },
  };
}

/** It takes in every sample, but reads as the term did at the last `refresh`. */
export interface HeldTerm extends Term {
  refresh(): void;
}

export function held(term: Term): HeldTerm {
  let value = term.read();
  const refresh = (): void => {
    value = term.read();
  };
  return {
    update: (line) => term.update(line),
    read: () => value,
    reset() {
      term.reset();
      refresh();
    },
    refresh,
  };
}

export function sinceChange(term: Term, clock: Clock): Term {
  const { series } = term;
  let value: number | string | undefined = term.read();
  let changedAt = clock.active();
  return {
    update(line) {
      const hasText = series?.textAt === line;
      if (!term.update(line) && !hasText) return false;
      const before = value;
      value = hasText ? series.text : term.read();
      // A number that cannot be read may well have changed.
      if (value === undefined || (value !== before && !Object.is(value, before))) changedAt = clock.active();
      return true;
    },
    read: () => clock.active() - changedAt,
    reset() {
      term.reset();
      // A value that comes back the same in the next cycle has not changed, but a count begins again at 0.
      value = term.read() ?? value;
    },
  };
}
