import { expect, test } from 'vitest';
import { Pattern } from '../../src/match/patterns/pattern.ts';
import { Prefilter } from '../../src/match/prefilter/prefilter.ts';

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
