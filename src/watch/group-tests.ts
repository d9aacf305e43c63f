import type { Passes, Pattern } from '../match/patterns/pattern.ts';
import type { Notices } from '../messages/catalogue.ts';
import { endsInNumber, readNumber } from '../numbers.ts';
import type { Rules } from '../plan.ts';
import { comparer } from '../values/conditions/operators.ts';
import { UnitCheck } from '../values/unit-check.ts';

/** Applies the `--when` tests, with the numbers, units and comparisons of conditions. */
export class GroupTests {
  private readonly checks = new Map<Pattern, Passes>();

  constructor({ patterns, numberTests }: Pick<Rules, 'patterns' | 'numberTests'>, notices: Notices) {
    for (const pattern of patterns.filter(({ isTested }) => isTested)) {
      const isFailure = pattern.role === 'fail-on';
      const checks = numberTests.flatMap(({ group, operator, limit }): Passes | Passes[] => {
        const capture = pattern.groupNumbers.get(group);
        if (!capture) return [];
        // Another pattern may print the same group in another unit.
        const unitCheck = new UnitCheck(group, notices);
        const compare = comparer(operator, isFailure);
        return ({ captures }, { text, isCutOff }) => {
          const printed = captures[capture] ?? '';
          if (isCutOff && !isFailure && endsInNumber(text, printed)) return false;
          const reading = readNumber(printed);
          if (!reading) unitCheck.refuse(printed);
          return (
            reading !== undefined && unitCheck.accepts(reading.value, reading.unit) && compare(reading.value, limit)
          );
        };
      });
      this.checks.set(pattern, checks.reduce(both));
    }
  }

  pass: Passes = (match, line) => this.checks.get(match.pattern)?.(match, line) ?? true;
}

function both(first: Passes, second: Passes): Passes {
  return (match, line) => first(match, line) && second(match, line);
}
