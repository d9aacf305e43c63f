import { escapeLiteral } from '../match/patterns/dialect.ts';
import type { Pattern } from '../match/patterns/pattern.ts';
import { quotePattern } from '../match/patterns/written-pattern.ts';
import type { Rules } from '../plan.ts';
import type { Condition } from '../values/conditions/condition.ts';
import { canAllHold, type NumberTest } from '../values/number-test.ts';
import type { CommandLine } from './command-line.ts';
import { patternHints } from './pattern-hints.ts';

/** A hint for each rule that is valid, but probably cannot do what its author meant. */
export function ruleHints(line: CommandLine, rules: Rules, tests: NumberTest[]): string[] {
  return [
    ...patternHints(line),
    slashes(rules),
    contradiction(rules, tests),
    separateTests(rules, tests),
    uncountedFailures(rules),
    unnamedValues(rules),
    ...rules.conditions.map(conditionHint),
  ].filter((hint) => hint !== undefined);
}

/** The options that say with a condition what these patterns and `--when` tests were meant to. */
export function asConditions(patterns: string[], tests: string[], role: 'until' | 'fail-on'): string {
  const tracks = patterns.filter((text) => /\(\?P?<\w+>/.test(text)).map((text) => `--track ${quotePattern(text)}`);
  return [...tracks, `--${role === 'until' ? 'stop-if' : 'fail-if'} ${quotePattern(tests.join(' and '))}`].join(' ');
}

/** How to fail only at the nth line. */
export function asCountedFailure(pattern: string, count: number | string): string {
  return `--track ${quotePattern(`(?<failure>${pattern.replace(/^\(\?i\)/, '')})`)} --fail-if 'count(failure) >= ${count}'`;
}

function slashes({ patterns, fixedStrings }: Rules): string | undefined {
  const slashed = fixedStrings ? undefined : patterns.find(({ text }) => /^\/.+\/[gim]*$/.test(text));
  return slashed && `the slashes in ${slashed.text} are matched as text; leave them out unless the line has them`;
}

function contradiction({ patterns }: Rules, tests: NumberTest[]): string | undefined {
  for (const { group } of tests) {
    const together = tests.filter((test) => test.group === group);
    if (canAllHold(together)) continue;
    const isShared = patterns.filter((pattern) => pattern.groupNumbers.has(group)).length > 1;
    const fix = isShared
      ? `every test applies to every pattern with the group ${group}, so give each pattern a group of its own name`
      : 'all tests must hold at once; for either one, use a condition with or';
    return `no number can pass --when ${together.map(({ text }) => quotePattern(text)).join(' and ')}; ${fix}`;
  }
  return undefined;
}

function separateTests({ patterns, needsAll }: Rules, tests: NumberTest[]): string | undefined {
  const testsOf = (pattern: Pattern): NumberTest[] => tests.filter(({ group }) => pattern.groupNumbers.has(group));
  const tested = patterns.filter((pattern) => pattern.role === 'until' && testsOf(pattern).length > 0);
  const all = [...new Set(tested.flatMap(testsOf))];
  // Where every pattern has the same tests, they are plainly meant as other spellings of one line.
  if (needsAll || tested.every((pattern) => testsOf(pattern).length === all.length)) return undefined;
  const instead = asConditions(
    tested.map(({ text }) => text),
    all.map(({ text }) => text),
    'until',
  );
  return `any one of the --until patterns stops the run; to wait until all their tests hold, write ${instead}`;
}

function uncountedFailures({ patterns, count, fixedStrings }: Rules): string | undefined {
  const failure = count > 1 ? patterns.find(({ role }) => role === 'fail-on') : undefined;
  if (!failure) return undefined;
  const text = fixedStrings ? escapeLiteral(failure.text) : failure.text;
  return `--count does not count --fail-on lines, so the first fails the run; to count them, write ${asCountedFailure(text, count)} instead`;
}

function unnamedValues({ patterns, conditions }: Rules): string | undefined {
  const used = new Set(conditions.flatMap(({ names }) => names));
  for (const { role, groupNumbers, namesItsValues, text } of used.size > 0 ? patterns : []) {
    const groups = [...groupNumbers.keys()];
    const others = groups.filter((group) => group !== 'value');
    if (
      role !== 'track' ||
      namesItsValues ||
      groups.length !== 2 ||
      others.length !== 1 ||
      groups.some((group) => used.has(group))
    )
      continue;
    return `no condition reads the groups of this --track; for one group to name the other, write --track ${quotePattern(text.replace(`<${others[0]}>`, '<name>'))}`;
  }
  return undefined;
}

function conditionHint({ strayDuration, instantSpread }: Condition): string | undefined {
  if (instantSpread)
    return `${instantSpread} is 0 at the first sample, which would end the run; give it a window, as in spread(x, 100)`;
  return (
    strayDuration &&
    `${strayDuration.written} is a duration, so it means ${strayDuration.seconds}; printed units are not converted, so leave the unit out to compare with what is printed`
  );
}
