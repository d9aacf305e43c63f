import { Failure } from '../failure.ts';
import { readNumber } from '../numbers.ts';
import { COMPARISONS, type Comparison, isComparison } from './conditions/operators.ts';

/** One `--when`. */
export interface NumberTest {
  text: string;
  group: string;
  operator: Comparison;
  limit: number;
}

export function parseNumberTest(text: string): NumberTest {
  const [, group = '', operator = '', number = ''] = /^\s*([\p{ID_Continue}$]+)\s*([<>=!]+)(.*)$/u.exec(text) ?? [];
  const limit = readNumber(number);
  if (!isComparison(operator) || !limit || limit.unit || Number.isNaN(limit.value)) {
    throw new Failure("write NAME OP NUMBER, such as 'res < 1e-6', where OP is <, <=, >, >=, == or !=");
  }
  return { text: text.trim(), group, operator, limit: limit.value };
}

/** Whether any one number passes them all. If one does, so does a limit, a point between two, or an infinity. */
export function canAllHold(tests: NumberTest[]): boolean {
  const limits = tests.map(({ limit }) => limit);
  const candidates = [-Infinity, Infinity, ...limits.flatMap((a) => limits.map((b) => (a === b ? a : a / 2 + b / 2)))];
  return [-Number.MAX_VALUE, Number.MAX_VALUE, ...candidates].some((value) =>
    tests.every(({ operator, limit }) => COMPARISONS[operator](value, limit)),
  );
}
