import { expect, test } from 'vitest';
import { Scanner } from '../../src/match/scanner.ts';
import { Notices } from '../../src/messages/catalogue.ts';
import { compile, matches, passes } from '../support/scan.js';

function hintsFor(patterns, ...sources) {
  const notices = new Notices(() => {});
  for (const text of sources) new Scanner(patterns, { notices, passes }).push(Buffer.from(text));
  return notices.said.map(({ notice }) => notice);
}

test.for([
  ['done$', 'done  ', 'done *$'],
  ['(?i)^(ok\\z|DONE$)', 'done \t', '(?i)^(ok\\s*\\z|DONE\\s*$)'],
  ['r=(?<r>\\S+)$', 'r=1\u00a0', 'r=(?<r>\\S+)\\s*$'],
])('%s on %j gets one hint, which works', ([pattern, line, fix]) => {
  const hints = hintsFor([compile(pattern)], `${line}\n${line}\n`, `${line}\n`);
  expect(hints).toEqual([{ code: 'trailing-blanks', option: 'until', pattern, fix }]);
  expect(matches(fix, line)).toBe(true);
});

test.for([
  ['a line that misses for another reason', [compile('done$')], 'done twice \n'],
  ['a line that may go on', [compile('done$')], 'x\ndone '],
  ['a pattern that has matched', [compile('^$')], 'x\n\n  \n'],
  ['a line that another pattern matches', [compile('done$'), compile('done')], 'done \n'],
  ['an ignored line', [compile('done$'), compile('^#', { role: 'ignore' })], '# done \n'],
  ['a number that fails its test', [compile('r=(?<r>\\S+)$', { when: ['r < 1'] })], 'r=2 \n'],
])('%s gets none', ([, patterns, text]) => {
  expect(hintsFor(patterns, text)).toEqual([]);
});
