import { escapeLiteral } from '../match/patterns/dialect.ts';
import type { Pattern } from '../match/patterns/pattern.ts';
import type { Notice } from '../messages/catalogue.ts';
import type { Rules } from '../plan.ts';
import { quotePattern } from '../text.ts';
import type { Condition } from '../values/conditions/condition.ts';
import { canAllHold, type NumberTest } from '../values/number-test.ts';
import { patternHint } from './pattern-hints.ts';

/** A hint for each rule that is valid, but probably cannot do what its author meant. */
export function ruleHints(rules: Rules): (Notice | undefined)[] {
  return [
    ...rules.patterns
      .filter(({ fixedStrings, role }) => !fixedStrings && role !== 'cannot-save')
      .map(({ role, text }) => patternHint(role, text)),
    contradiction(rules),
    separateTests(rules),
    uncountedFailures(rules),
    unnamedValues(rules),
    ...rules.conditions.map(conditionHint),
  ];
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

function contradiction({ patterns, numberTests: tests }: Rules): Notice | undefined {
  for (const { group } of tests) {
    const together = tests.filter((test) => test.group === group);
    if (canAllHold(together)) continue;
    const isShared = patterns.filter((pattern) => pattern.groupNumbers.has(group)).length > 1;
    return {
      code: 'impossible-tests',
      tests: together.map(({ text }) => text),
      sharedGroup: isShared ? group : undefined,
    };
  }
  return undefined;
}

function separateTests({ patterns, needsAll, numberTests: tests }: Rules): Notice | undefined {
  const testsOf = (pattern: Pattern): NumberTest[] => tests.filter(({ group }) => pattern.groupNumbers.has(group));
  const tested = patterns.filter((pattern) => pattern.role === 'until' && testsOf(pattern).length > 0);
  const all = [...new Set(tested.flatMap(testsOf))];
  // Where every pattern has the same tests, they are plainly meant as other spellings of one line.
  if (needsAll || tested.every((pattern) => testsOf(pattern).length === all.length)) return undefined;
  const fix = asConditions(
    tested.map(({ text }) => text),
    all.map(({ text }) => text),
    'until',
  );
  return { code: 'separate-tests', fix };
}

function uncountedFailures({ patterns, count }: Rules): Notice | undefined {
  const failure =
    count > 1 ? patterns.find(({ role, isFromProfile }) => role === 'fail-on' && !isFromProfile) : undefined;
  if (!failure) return undefined;
  const text = failure.fixedStrings ? escapeLiteral(failure.text) : failure.text;
  return { code: 'uncounted-failures', fix: asCountedFailure(text, count) };
}

/** A `--track` with a group `value` and one other, which no condition reads, most likely meant the other as its name. */
function unnamedValues({ patterns, conditions }: Rules): Notice | undefined {
  const used = new Set(conditions.flatMap(({ names }) => names));
  if (used.size === 0 || used.has('value')) return undefined;
  for (const { role, isFromProfile, groupNumbers, namesItsValues, text } of patterns) {
    const isPair = role === 'track' && groupNumbers.size === 2 && groupNumbers.has('value');
    const other = [...groupNumbers.keys()].find((group) => group !== 'value') ?? '';
    if (isPair && !isFromProfile && !namesItsValues && !used.has(other)) {
      return { code: 'unread-groups', fix: text.replace(`<${other}>`, '<name>') };
    }
  }
  return undefined;
}

function conditionHint({ strayDuration, instantSpread }: Condition): Notice | undefined {
  if (instantSpread) return { code: 'spread-without-window', call: instantSpread };
  return strayDuration && { code: 'duration-as-unit', ...strayDuration };
}
