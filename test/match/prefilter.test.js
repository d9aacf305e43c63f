import { expect, test } from 'vitest';
import { Pattern } from '../../src/match/patterns/pattern.ts';
import { Prefilter } from '../../src/match/prefilter/prefilter.ts';
import { compile, scan } from '../support/scan.js';

const CHARACTERS = 100_000;

/** The clues that are sought after a block with so many candidates, and then one for each further count. */
function cluesAfter(counts) {
  const prefilter = new Prefilter([new Pattern('accuracy.*<=', 'until', { ignoreCase: false })]);
  for (const count of counts) prefilter.learn(count, CHARACTERS);
  return ['accuracy', '<='].filter((line) => prefilter.searchIn(line)(0) >= 0);
}

test.for([
  ['a long clue that is seldom found is kept', [50], 'accuracy'],
  ['a short clue is tried if the long one is everywhere', [1000], '<='],
  ['it is kept if it is much rarer', [1000, 10], '<='],
  ['it is given up if it is only a little rarer, since it is slower to seek', [1000, 950], 'accuracy'],
])('%s', ([, counts, clue]) => {
  expect(cluesAfter(counts)).toEqual([clue]);
});

test('a search that skips next to nothing is left out for a while', () => {
  const prefilter = new Prefilter([compile('res')]);
  const isSearched = () => prefilter.searchIn('other\n', Buffer.from('other\n'))(0) < 0;
  prefilter.learn(1000, CHARACTERS, CHARACTERS / 2);
  expect(isSearched()).toBe(true);
  prefilter.learn(1000, CHARACTERS, 1000);
  expect(isSearched()).toBe(false);
  prefilter.learn(1000, 20 * CHARACTERS, 0);
  expect(isSearched()).toBe(true);
});

test('meanwhile, the same lines match', () => {
  const block = `${'res 1\n\n'.repeat(5000)}other\nr\x1b[1mes x\nrxs x\b\b\b\be\r\nres x\n`;
  const hits = scan([compile('res \\D')], Buffer.from(block.repeat(40)));
  expect(hits.map(({ line }) => line)).toEqual(Array(120).fill('res x'));
});

test.for([
  ['\x1b[32mother\x1b[0m', true],
  ['\x1b]0;ready\x07other', true],
  ['rea\x1b[1mdy', false],
  ['ready\x1b]0;unfinished', false],
  ['reax\bdy', false],
  ['reax\x1b[Ddy', false],
])('the single line %j is ruled out: %s', ([line, isRuledOut]) => {
  expect(new Prefilter([compile('ready')]).rulesOutLine(line)).toBe(isRuledOut);
});
