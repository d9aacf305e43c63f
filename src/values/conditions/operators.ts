export const COMPARISONS = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
} satisfies Record<string, (a: number, b: number) => boolean>;

/** Undefined is "unknown". */
export const ARITHMETIC = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b === 0 && !Number.isNaN(a) ? undefined : a / b),
} satisfies Record<string, (a: number, b: number) => number | undefined>;

export type Comparison = keyof typeof COMPARISONS;
export type Arithmetic = keyof typeof ARITHMETIC;

/** NaN meets every limit of a failure, and none of a success. */
export function comparer(operator: Comparison, isFailure: boolean): (a: number, b: number) => boolean {
  const compare = COMPARISONS[operator];
  return (a, b) => (Number.isNaN(a) || Number.isNaN(b) ? isFailure : compare(a, b));
}

export function isComparison(text: string): text is Comparison {
  return Object.hasOwn(COMPARISONS, text);
}
