// A cost that grew with the square of the length would take minutes here. bench/reading.js measures the growth.
import { expect, test } from 'vitest';
import { surveyOf } from '../../../src/values/list/survey.ts';
import { AWKWARD_PIECES, awkwardLines } from '../../support/awkward-lines.js';
import { judge } from '../../support/values.js';

test.for(AWKWARD_PIECES.slice(0, 6))('lines of 200,000 characters of %j do not hang the reader', (piece) => {
  const lines = awkwardLines(piece, 200_000);
  expect(judge(['--fail-if', 'a + never > 0'], `${lines.join('\n')}\n`).samples[0]).toEqual(['a', 2]);
  expect(surveyOf(lines).has('a')).toBe(true);
});
