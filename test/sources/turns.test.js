// What happens to files in the middle of their first reading.
import fs from 'node:fs';
import { expect } from 'vitest';
import { Files } from '../../src/sources/files.ts';
import { until } from '../support/sandbox.js';
import { test } from '../support/test.js';

const FILLER = 'filler\n'.repeat(20_000);

/** Follows a glob until `last` has been read, and returns all that was. `onRead` is called at each read before that. */
async function readUntil(last, glob, onRead) {
  const files = new Files([glob], { from: 'start', ownPaths: [], mayHoldOpen: true });
  const sources = [];
  let text = '';
  const data = (bytes) => {
    text += bytes;
    if (!text.includes(last)) onRead(bytes);
    return bytes.length;
  };
  files.start({ onFile: (source) => sources.push(source) && source.start({ data, end() {} }) });
  try {
    await until(() => text.includes(last));
    return text;
  } finally {
    for (const each of [files, ...sources]) each.close();
  }
}

test('a file that is copied and emptied before its turn is read in its turn', async ({ box }) => {
  for (const n of [1, 3, 5]) box.write(`${n}.log`, `${n}\n${FILLER}${n + 1}\n`);
  const text = await readUntil('6', box.path('*.log*'), () => {
    if (fs.existsSync(box.path('3.log.1'))) return;
    fs.copyFileSync(box.path('3.log'), box.path('3.log.1'));
    fs.truncateSync(box.path('3.log'));
  });
  expect(text.match(/\d/g).join('')).toBe('123456');
});

test('a file that grows as fast as it is read does not starve the next', async ({ box }) => {
  box.write('a.log', `${FILLER}end\n`);
  box.write('b.log', 'next\n');
  const grow = (bytes) => fs.appendFileSync(box.path('a.log'), '.'.repeat(bytes.length));
  expect(await readUntil('next', box.path('*.log'), grow)).toMatch(/end\n\.*next\n/);
});
