import type { Series } from '../series.ts';
import type { Window } from './windows.ts';

/** A part of a condition that stands for a number. */
export interface Term {
  /** Takes in what the line of this number gave. Returns whether that was a sample of this term. */
  update(line: number): boolean;
  /** Undefined if it is unknown. */
  read(): number | undefined;
}

/** In seconds since the launch. */
export interface Clock {
  elapsed(): number;
  /** Leaves out the time in which the command was suspended, or had to wait for pipewatch's reader. */
  active(): number;
}

export function constant(value: number): Term {
  return { update: () => false, read: () => value };
}

export function latest(series: Series): Term {
  let value: number | undefined;
  return {
    update(line) {
      if (series.sampledAt === line) value = series.last;
      else if (series.gapAt === line) value = undefined;
      else return false;
      return true;
    },
    read: () => value,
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
  };
}

export function mapped(term: Term, map: (value: number) => number): Term {
  return {
    update: (line) => term.update(line),
    read() {
      const value = term.read();
      return value === undefined ? undefined : map(value);
    },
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
  };
}

export function sinceChange(term: Term, clock: Clock): Term {
  let value = term.read();
  let changedAt = clock.active();
  return {
    update(line) {
      if (!term.update(line)) return false;
      const before = value;
      value = term.read();
      // A number that cannot be read may well have changed.
      if (value === undefined || (value !== before && !Object.is(value, before))) changedAt = clock.active();
      return true;
    },
    read: () => clock.active() - changedAt,
  };
}
