import { closeSync, openSync } from 'node:fs';
import { expect, vi } from 'vitest';
import { Sink } from '../../src/output/sink.ts';
import { test } from '../support/test.js';

test.sequential.for([
  ['in a file', (box) => box.dir, false],
  ['in memory, if no file can be made', (box) => box.path('missing'), true],
])('what waits for a stalled reader is kept in order, %s', async ([, temporaryFolder, overflows], { box }) => {
  const blocks = Array.from({ length: 40 }, (_, index) => Buffer.alloc(300_001, index));
  const fd = openSync(box.path('out'), 'w');
  const sink = new Sink(fd, undefined);
  for (const name of ['TMPDIR', 'TEMP']) vi.stubEnv(name, temporaryFolder(box));
  // No write can finish before this loop has.
  for (const block of blocks) sink.write(block);
  vi.unstubAllEnvs();
  expect(sink.overflow !== undefined).toBe(overflows);
  await sink.backlog;
  closeSync(fd);
  expect(box.read('out') === Buffer.concat(blocks).toString()).toBe(true);
});
