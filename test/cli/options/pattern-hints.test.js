import { expect, test } from 'vitest';
import { patternHint } from '../../../src/cli/pattern-hints.ts';
import { Notices } from '../../../src/messages/catalogue.ts';
import { matches } from '../../support/scan.js';

const { raw } = String;
const hint = (pattern) => patternHint('until', pattern);

test.for([
  [raw`ERROR\|FATAL`, 'ERROR|FATAL', 'FATAL', 'ok'],
  [raw`^error:\|out of memory$`, '^error:|out of memory$', 'error: x', 'ok'],
  [raw`\(build\|test\) failed`, '(build|test) failed', 'test failed', 'build'],
  [raw`[0-9]\+ passed`, '[0-9]+ passed', '12 passed', 'passed'],
  [raw`MIN \+STEP`, 'MIN +STEP', 'MIN   STEP', 'MINSTEP'],
  [raw`code [0-9]\{3\}`, 'code [0-9]{3}', 'code 500', 'code 5'],
  ['[ERROR]', raw`\[ERROR\]`, '[ERROR] x', '[INFO] ok'],
  ['(?i)^[ OK ] up|[warn]', raw`(?i)^\[ OK \] up|\[warn\]`, '[ ok ] up', 'o up'],
  ['[FAILED]', raw`\[FAILED\]`, '[FAILED]', 'A'],
  ['[[:digit:]+ passed', '[[:digit:]]+ passed', '12 passed', 'd passed'],
  ['(ready|)', '(ready)', 'ready', 'x'],
  ['^(?:|a||b)', '^(?:a|b)', 'b', 'x'],
  ['x|((?P<n>up|))', 'x|((?P<n>up))', 'up', 'y'],
  [raw`Done[\r\n]`, 'Done$', 'Done', 'Done?'],
  [raw`\<ok\>|(Done\n+)`, raw`\<ok\>|(Done$)`, 'Done', 'Done?'],
  [raw`Done(?=\r|\n)`, 'Done(?=$|$)', 'Done', 'Done?'],
  ['costs $5', raw`costs \$5`, 'costs $5', 'costs 5'],
  ['chi^2 = ', raw`chi\^2 = `, 'chi^2 = 1', 'chi2 = 1'],
  ['Build*failed', 'Build.*failed', 'Build 7 failed', 'Build'],
  ['0 error(s)', raw`0 error\(s\)`, '0 error(s)', '0 errors'],
])('%s gets the advice %s, which works', ([pattern, proposal, yes, no]) => {
  expect(hint(pattern).fix).toBe(proposal);
  expect([matches(proposal, yes), matches(proposal, no), hint(proposal)]).toEqual([true, false, undefined]);
});

test.for([
  [raw`one[\n]two`, 'line-end-in-pattern'],
  [raw`(\x1b\[31m)red`, 'colour-in-pattern'],
  ['()', 'empty-alternative'],
  ['/ready/i', 'slashes-in-pattern'],
])('%s gets a hint with no pattern in it', ([pattern, code]) => {
  expect(hint(pattern)).toMatchObject({ code, fix: undefined });
});

test('a fix that is too long to echo whole is left out', () => {
  const notices = new Notices(() => {});
  for (const rest of ['x', 'x'.repeat(200)]) notices.raise(hint(`[ERROR] ${rest}`));
  expect(notices.said.map(({ text }) => text.includes(raw`'\[ERROR\] x`))).toEqual([true, false]);
});

test.for([
  ...[raw`\| 100 \|`, raw`a \| b`, raw`\|ERROR\|`, raw`\d+\|ok`, raw`100%\|`, raw`5%\|.*\| 5/5`, raw`(a|b)\|c`],
  ...[raw`step\s*\|\s*loss`, raw`error\(s\)`, raw`\(y/n\)\?`, raw`\[y/n\]\?`, raw`Continue\?`, raw`\(.*\)`],
  ...[raw`C\+\+`, raw`1e\+09`, raw`[eE]\+09`, raw`\d\+\d`, raw`a \+ b`, raw`\{1\}`, raw`\{"ok"\}`, raw`\[ERROR\]`],
  ...['[Ee]rror', '[yn]', '[abcde]', '[xyz]', '[KMGT]B', '[aeiou]', '[dDeE]', '^[IWEF]\\d', '[ATCG]', '[error]+'],
  ...['[[:digit:]]+', '[^[:space:]]', '[a-z]', '[^ERROR]', 'colo(u|)r', '(a|b)?', '.*', '^$', '^'],
  ...[raw`done\r?$`, raw`done(\n|$)`, raw`done[\r\n]*`, raw`[^\n]+`, raw`done(?!\n)`, raw`done\s`, raw`a[ \n]`],
  ...['(^|,)a($|,)', '^a$|^b$', ' *^a', 'a$ *', '[$^]a', raw`\$ $`, '(?<=^a)b', 'a(?=$)'],
  ...['ab*c', 'done *$', 'Build.*failed', '(ERROR)', 'errors?', 'error(s)?', 'warn(ing|ed)', raw`the(m)\1`],
])('%s gets no hint', (pattern) => {
  expect(hint(pattern)).toBeUndefined();
});
