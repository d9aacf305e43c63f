import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ANY_DIGIT, sourceOf } from '../../src/match/patterns/literals.ts';
import { Fingerprints } from '../../src/match/prefilter/fingerprints.ts';
import { MOST_BYTES, Simd } from '../../src/match/prefilter/simd.ts';
import { COLOUR } from '../../src/match/prefilter/sweep.ts';

const RUNS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 1000) };
const MOVE = '\x1b[1G';
const simd = new Simd();

const bytesOf = (text) => Buffer.from(text, 'latin1');
const searchIn = (text, pieces, ignoreCase = false) =>
  new Fingerprints(simd, pieces, ignoreCase, bytesOf(text)).searchIn(bytesOf(text));
const joined = (parts, maxLength, minLength = 0) =>
  fc.array(fc.constantFrom(...parts), { minLength, maxLength, size: 'max' }).map((all) => all.join(''));

test('the loop drops the colours that the regular expression does, and nothing else', () => {
  const parts = [...'\x1b\x1b[[(BKm0;:/<x\x0f\0\xff', '\x1b[', '\x1b[1;32m', '\x1b[K', '\x1b(B', 'x'.repeat(31)];
  fc.assert(
    fc.property(joined(parts, 60), (text) => {
      simd.load(bytesOf(text));
      expect(Buffer.from(simd.plain.subarray(0, simd.length)).toString('latin1')).toBe(text.replace(COLOUR, ''));
    }),
    RUNS,
  );
});

test('the lines that are found are those that show a piece', () => {
  // Of these signs, some differ from another, or from a line end, only in the bit that tells case.
  const characters = [...'aabAB1 *-_@`'];
  const pieces = fc.array(joined([...characters, ANY_DIGIT], 5, 1), { minLength: 1, maxLength: 20, size: 'max' });
  const line = joined([...characters, ...characters, ...'7\r\x7f\xe1', '\x1b[1m', '\x1b[K', '='.repeat(13)], 12);
  fc.assert(
    fc.property(pieces, fc.boolean(), fc.array(line, { maxLength: 20, size: 'max' }), (pieces, ignoreCase, lines) => {
      const text = lines.join('\n');
      const next = searchIn(text, pieces, ignoreCase);
      const found = [];
      for (let at = next(0); at >= 0; at = next(`${text}\n`.indexOf('\n', at) + 1)) {
        found.push(text.slice(0, at).split('\n').length - 1);
      }
      const anyPiece = new RegExp(pieces.map(sourceOf).join('|'), ignoreCase ? 'i' : '');
      expect(found).toEqual([...lines.keys()].filter((at) => anyPiece.test(lines[at].replace(COLOUR, ''))));
    }),
    RUNS,
  );
});

// These bytes differ from an escape in one bit, or by one.
test.for(['x', '\x1a', '\x1c', '\x9b', '\xff', '\0'])('a move is found at any distance, among %j', (filler) => {
  for (let distance = 0; distance < 100; distance++) {
    const before = `\x1b[1m${filler.repeat(distance)}`;
    const ends = [MOVE, MOVE + filler.repeat(20), '\x1b', '\n'];
    const { length } = before;
    expect(ends.map((end) => searchIn(before + end, ['\x1b'])(0))).toEqual([length, length, length, -1]);
  }
});

test('the largest block may be all colours', () => {
  const colours = '\x1b[m'.repeat((MOST_BYTES - 4) / 3);
  expect(searchIn(`${colours}done`, ['don'])(0)).toBe(colours.length);
});

test('what an earlier block has left behind is not found', () => {
  searchIn('\x1b[1mnot yet ready', ['ready'])(0);
  expect(searchIn('\x1b[1mnot yet rea', ['ready'])(0)).toBe(-1);
  expect(searchIn('not yet re', ['ready'])(0)).toBe(-1);
});
