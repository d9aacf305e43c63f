import { execFileSync } from 'node:child_process';
import v8 from 'node:v8';
import { expect, test, vi } from 'vitest';

// V8 would complain on stderr of a setting that it does not know.
test('the largest read changes the setting once, and only if this Node has it', async ({ onTestFinished }) => {
  const hasSetting = /^ +--interrupt-budget /m.test(execFileSync(process.execPath, ['--v8-options']).toString());
  const setFlags = vi.spyOn(v8, 'setFlagsFromString').mockImplementation(() => {});
  onTestFinished(() => setFlags.mockRestore());
  vi.resetModules();
  const { LARGEST_READ_BYTES, ReadBuffer } = await import('../../src/sources/read-buffer.ts');
  const buffer = new ReadBuffer();

  buffer.handOver(LARGEST_READ_BYTES - 1, () => {});
  expect(setFlags).not.toHaveBeenCalled();
  buffer.handOver(LARGEST_READ_BYTES, () => {});
  buffer.handOver(LARGEST_READ_BYTES, () => {});
  expect(setFlags.mock.calls).toEqual(hasSetting ? [[expect.stringMatching(/^--interrupt-budget=\d+$/)]] : []);
});
