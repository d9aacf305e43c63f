import { expect } from 'vitest';
import { test } from '../support/test.js';

test.for([
  ["--stop-if 'energy[2] < 1'", 'energy 9.0 0.5\\n', 0],
  ["--stop-if 'column(3) > -895'", '300 12 -900\\n340 13 -890\\n', 0],
  ["--stop-if 'Residual < 0.1'", 'Iter Residual\\n1 0.5\\n2 0.4\\nRank Errors\\n3 0\\n', 122],
  ["--strict --stop-if 'loss < 1'", 'train: loss = 2\\ntest: loss = 0.5\\n', 121],
  ["--stop-if 'press > 1.6'", 'step energy temp\\ntime volume press\\n1 -5.0 300.0\\n0.1 10.0 1.5\\n', 122],
  ["--show 'a - b'", 'a=1\\n', 125],
])('%s on %j gives %i', async ([options, output, status], { box }) => {
  expect((await box.bash(`printf '${output}' | pipewatch ${options}`)).status).toBe(status);
});

test('--list --show prints the places of a name', async ({ box }) => {
  const { stdout } = await box.bash("printf 'a = 1\\nmax a = 2\\n' | pipewatch -q --list --show a");
  expect(stdout).toMatch(/1 {2}read\n.*a = 1\n.*2 {2}not read.*\n.*max a = 2\n$/);
});

test('stalled() goes by the text of a clock', async ({ box }) => {
  const { status, stderr } = await box.bash(
    `pipewatch -q --fail-if 'stalled(time) > 0.3' -c 'while :; do echo time=00:00:01.00; sleep 0.05; done'`,
  );
  expect([status, stderr]).toEqual([123, '']);
});
