/** What may be wrong with a success. It is asked at the deciding line, since later lines change the values. */
import type { Notice } from '../messages/catalogue.ts';
import { endsInNumber, readNumber } from '../numbers.ts';
import type { Plan } from '../plan.ts';
import type { Evaluator } from '../values/conditions/evaluator.ts';
import type { Series } from '../values/series.ts';
import type { Values } from '../values/values.ts';

/** `deciding` has the conditions on which the success rests. */
export function doubtsOfConditions(deciding: Evaluator[], values: Values, plan: Plan): Notice[] {
  const seriesOf = (names: string[]): Series[] => names.map((name) => values.named(name));
  const doubtsOf = ({ condition }: Evaluator): Notice[] => {
    const { role, names, numericNames, namesInWindows } = condition;
    const hasAfter = plan.patterns.some((pattern) => pattern.role === 'after');
    // With --count, each frame of a bar is one more line at which the condition holds.
    const repeatable = role === 'stop-if' && plan.count > 1 ? names : namesInWindows;
    return [
      ...(role === 'stop-if' && !hasAfter ? echoIn(seriesOf(numericNames)) : []),
      ...redrawnIn(seriesOf(repeatable)),
    ];
  };
  return deciding.flatMap(doubtsOf);
}

/** `printed` has the texts on which the success rests. A writer that is killed can leave `res = 0.` of `res = 0.53`. */
export function doubtsOfLastLines(unsureLines: string[], printed: (string | null)[]): Notice[] {
  const numbers = printed.flatMap((text) => (text && readNumber(text) ? text : []));
  const endsInOne = (line: string): boolean => numbers.some((text) => line.includes(text) && endsInNumber(line, text));
  return unsureLines.filter(endsInOne).map((line) => ({ code: 'unfinished-number', line }));
}

/** A banner that repeats the input comes before any result, and can meet a condition too. */
function echoIn(all: Series[]): Notice[] {
  const echo = all.every(({ count }) => count <= 1) ? all.find(({ possibleEcho }) => possibleEcho) : undefined;
  return echo?.possibleEcho ? [{ code: 'first-sample', name: echo.name, line: echo.possibleEcho }] : [];
}

/** A bar shows an epoch's loss again in each frame, which looks like a plateau of many epochs. */
function redrawnIn(all: Series[]): Notice[] {
  const redrawn = all.filter(({ endsInRedraw, redraws, count }) => endsInRedraw || 2 * redraws > count);
  return redrawn.map(({ name, redraws, count }) => ({ code: 'redrawn-samples', name, redraws, count }));
}
