import { expect } from 'vitest';
import { test } from '../support/test.js';

test("the run's own log and output never count", async ({ box }) => {
  const line = "pipewatch -u GO --file '*.log*' --log own.log --stream none -c 'echo GO; sleep .5; exit 9' > shown.log";
  expect((await box.bash(line)).status).toBe(9);
});

test('more files are followed than there are descriptors', async ({ box }) => {
  for (let rank = 0; rank < 300; rank++) box.write(`rank.${rank}`, 'old\n');
  const script = 'for file in rank.*; do echo step >> $file; done; echo GO >> rank.299; sleep 40';
  const { status, stderr } = await box.bash(`ulimit -n 128; pipewatch -u GO --file 'rank.*' -c '${script}'`);
  expect({ status, stderr }).toEqual({ status: 0, stderr: expect.stringContaining('on rank.299') });
});
