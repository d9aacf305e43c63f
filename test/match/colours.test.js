import { expect, test } from 'vitest';
import { HidingEscapes } from '../../src/match/prefilter/colours.ts';
import { PairTable } from '../../src/match/prefilter/pair-table.ts';

const MOVE = '\x1b[1G';

function firstHiding(text) {
  const bytes = Buffer.from(text, 'latin1');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return new HidingEscapes(bytes, view, new PairTable(false)).firstIn(0, bytes.length);
}

// These bytes differ from an escape in one bit, or by one.
test.for(['x', '\x1a', '\x1c', '\x9b', '\xff', '\0'])('a move is found at any distance, among %j', (filler) => {
  for (let distance = 1; distance < 1100; distance++) {
    const before = `\x1b[1m${filler.repeat(distance)}`;
    expect(firstHiding(before + MOVE)).toBe(before.length);
    expect(firstHiding(before + MOVE + filler.repeat(20))).toBe(before.length);
    expect(firstHiding(`${before}\n`)).toBe(before.length + 1);
  }
});
