import { attempt, Failure } from '../failure.ts';
import { Pattern, type Role } from '../match/patterns/pattern.ts';
import type { Notices } from '../messages/catalogue.ts';
import type { Rules } from '../plan.ts';
import { quoteForShell } from '../text.ts';
import { Condition } from '../values/conditions/condition.ts';
import { parseName } from '../values/conditions/parser.ts';
import { type NumberTest, parseNumberTest } from '../values/number-test.ts';
import { type Given, placed } from './arguments.ts';
import type { CommandLine } from './command-line.ts';
import { parseCount, parsePerStep } from './option-values.ts';
import { asConditions, ruleHints } from './rule-hints.ts';

const ROLES: Role[] = ['until', 'fail-on', 'ignore', 'after', 'step', 'reset', 'track'];
const CONDITION_ROLES: Condition['role'][] = ['fail-if', 'stop-if', 'expect'];
/** Up to 16 bytes each, which fits beside Node in the 2 GB of address space that a login node may allow. */
const MAX_WINDOW_SAMPLES = 20_000_000;

/** Reads the patterns and the conditions, and gives a hint for each that is valid but probably a mistake. */
export function readRules(line: CommandLine, notices: Notices): Rules {
  const tests = line.each('when', (text) => readTest(text, line));
  const testedGroups = tests.map(({ group }) => group);
  const compile = (text: string, role: Role, from: Given['from']): Pattern => {
    // -i and -F hold for the patterns that stand with them, on the command line or in one profile.
    const beside = line.within(from);
    const options = { ignoreCase: beside.has('ignore-case'), isFromProfile: from !== undefined };
    // A tracked value is tested by conditions, and plain text has no groups to track.
    if (role === 'track') return requireGroups(new Pattern(text, role, options));
    return new Pattern(text, role, { ...options, fixedStrings: beside.has('fixed-strings'), testedGroups });
  };
  const patterns = ROLES.flatMap((role) => line.each(role, (text, from) => compile(text, role, from)));
  const lastStep = patterns.findLast(({ role }) => role === 'step');
  const testOptions = line.given.filter(({ name }) => name === 'when');
  for (const [index, test] of tests.entries()) placed(testOptions[index] ?? {}, () => requireGroup(test, patterns));
  // All conditions share their names, so a profile's -i applies to names only if it has a condition.
  const namesIgnoreCase = (from: Given['from']): boolean =>
    !from || CONDITION_ROLES.some((role) => line.within(from).has(role));

  const cannotSave = readCannotSave(line);

  const rules = {
    patterns: [...patterns.filter((pattern) => pattern.role !== 'step' || pattern === lastStep), ...cannotSave.keys()],
    cannotSave,
    conditions: CONDITION_ROLES.flatMap((role) => line.each(role, (text) => new Condition(text, role))),
    shown: line.each('show', parseName),
    numberTests: tests,
    ignoreCase: line.each('ignore-case', (_, from) => namesIgnoreCase(from)).includes(true),
    perStep: line.last('per-step', parsePerStep),
    count: line.value('count', parseCount),
    needsAll: line.has('all'),
  };
  requireRoom(rules.conditions);
  for (const hint of ruleHints(rules)) notices.raise(hint);
  return rules;
}

/** They are those of the profile whose way of stopping is used. */
function readCannotSave(line: CommandLine): Map<Pattern, string> {
  const profile = line.profileOfWays;
  if (!profile) return new Map();
  const compile = (text: string): Pattern =>
    new Pattern(text, 'cannot-save', { ignoreCase: false, isFromProfile: true });
  return new Map(
    profile.cannotSave.map(({ pattern, advice, line }) => [
      placed({ from: { profile, line } }, () => compile(pattern)),
      advice,
    ]),
  );
}

function readTest(text: string, line: CommandLine): NumberTest {
  try {
    return parseNumberTest(text);
  } catch (error) {
    if (!attempt(() => new Condition(text, 'stop-if'))) throw error;
    const role = line.has('until') ? 'until' : 'fail-on';
    throw new Failure(
      `it takes only NAME OP NUMBER; in place of --${role} and --when, write ${asConditions(line.all(role), line.all('when'), role)}`,
    );
  }
}

function requireGroup({ group, text }: NumberTest, patterns: Pattern[]): void {
  const having = patterns.filter((pattern) => pattern.groupNumbers.has(group));
  if (having.some(({ role }) => role !== 'track')) return;
  const instead = `write --stop-if or --fail-if ${quoteForShell(text)} in place of --when`;
  if (having.length > 0) throw new Failure(`--when does not test a --track group; ${instead}`);
  throw new Failure(
    `--when tests ${group}, but no pattern has that group; capture the number with (?<${group}>\\S+), or ${instead}`,
  );
}

function requireRoom(conditions: Condition[]): void {
  const samples = conditions.reduce((sum, { windowSamples }) => sum + windowSamples, 0);
  if (samples <= MAX_WINDOW_SAMPLES) return;
  const [asked, most] = [samples, MAX_WINDOW_SAMPLES].map((count) => count.toLocaleString('en'));
  throw new Failure(
    `the windows would hold ${asked} samples together, and the limit is ${most}; lower n, or leave it out`,
  );
}

function requireGroups(pattern: Pattern): Pattern {
  if (pattern.groupNumbers.size > 0) return pattern;
  throw new Failure("it has no named group, so it gives no value; name the number, as in 'dE= *(?<dE>\\S+)'");
}
