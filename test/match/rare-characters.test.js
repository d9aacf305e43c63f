import { expect, test } from 'vitest';
import { RareCharacters } from '../../src/match/prefilter/rare-characters.ts';

const BARS = 'loop 50% 3 it/s\r'.repeat(10_000);

/** The lines that are looked at, or undefined if the search is not used. */
function looksFor(pieces, text, ignoreCase = false) {
  const bytes = Buffer.from(text);
  const lines = [];
  const isUsed = new RareCharacters(pieces, ignoreCase, bytes).rulesOut(bytes, (line) => lines.push(line) > 0);
  return isUsed ? lines : undefined;
}

test.for([
  ['a character that the log lacks needs no look', ['lost!'], BARS, []],
  ['it is preferred to one that comes seldom, wherever that is', ['ab'], `a\n${BARS}`, []],
  ['a seldom one has its lines looked at', ['pa', 'la'], `a\n${BARS}bar\n`, ['a\n', 'bar\n']],
  ['a piece of common characters rules the search out', ['x', 'loop'], BARS, undefined],
  ['so does a piece of blanks', ['x', ' '], 'abc\n', undefined],
  ['and the need for too many characters', [...'ABCDEFGHI'], BARS, undefined],
  ['one character serves all the pieces that have it', [...'ABCDEFGHI'].map((each) => `${each}!`), BARS, []],
])('%s', ([, pieces, text, lines]) => {
  expect(looksFor(pieces, text)).toEqual(lines);
});

test('ignoring case, both cases are sought, and k and s never are', () => {
  expect(looksFor(['ax'], `A\na\nA\n${BARS}X\n`, true)).toEqual(['X\n']);
  expect(looksFor(['ks'], 'other\n', true)).toBeUndefined();
});
