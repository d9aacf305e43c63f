/** One reading of a value. */
export interface Sample {
  name: string;
  /** May be NaN or infinite. */
  value: number;
  /** Since the launch. */
  seconds: number;
}

/** All samples of one value so far. NaN counts, and is left out of `min` and `max` unless there was nothing else. */
export interface Summary {
  count: number;
  first: number;
  last: number;
  min: number;
  max: number;
}

/** A constant that a condition compares a value with, as in `res < 1e-6` or `max(abs(dE), 10) < 1e-6`. */
export interface Limit {
  name: string;
  value: number;
  role: 'stop-if' | 'fail-if';
}

/** What `steady` and `margin` have found. Both are NaN after a sample that is no finite number. */
export interface Steady {
  mean: number;
  margin: number;
  /** The number of the first sample after the start-up, from 1. */
  from: number;
}

/** An argument of `steady` or `margin`. */
export interface SteadyValue {
  /** The value's name, or the text of an expression. */
  name: string;
  isExpression: boolean;
  /** Undefined while it is unknown. */
  steady: Steady | undefined;
}
