import { FUNCTIONS } from '../../values/conditions/functions.ts';
import { nodesOf } from '../../values/conditions/syntax.ts';
import type { Series } from '../../values/series.ts';
import type { ConditionTester } from '../condition-tester.ts';

/** The values inside `stalled()` in each `--stop-if` that holds. Such a success rests on what was not printed. */
export function stalledValues({ evaluators, values }: ConditionTester): Series[] {
  return evaluators
    .filter(({ condition, holds }) => holds && condition.role === 'stop-if')
    .flatMap(({ condition }) => nodesOf(condition.syntax))
    .filter((node) => node.kind === 'call' && node.definition === FUNCTIONS.get('stalled'))
    .flatMap(nodesOf)
    .flatMap((node) => (node.kind === 'name' ? values.named(node.name) : []));
}
