import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from '../support/sandbox.js';
import { textsOf } from './svg.js';

/** npm alone gets these back: it may need them to reach its registry. */
export const NPM_ENV = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => name === 'NODE_EXTRA_CA_CERTS'),
);

/** The project's files as they are now, with nothing installed or built. */
export function copyCheckout(folder) {
  const listed = execFileSync('git', ['ls-files', '-co', '--exclude-standard'], { cwd: ROOT, encoding: 'utf8' });
  for (const file of listed.trim().split('\n')) if (existsSync(ROOT + file)) cpSync(ROOT + file, join(folder, file));
}

/** What each kind of install must do. `run` starts the installed command with some arguments. */
export async function expectConditionAndPlot(box, run) {
  const solver = 'for r in 1 1e-3 1e-7; do echo "res = $r" >> out/a.log; done; exec /bin/sleep 40';
  const options = ['--file', 'out/*.log', '--stop-if', 'res < 1e-6', '--plot', 'res.svg'];
  const { status, stderr } = await run([...options, '-c', `/bin/mkdir out; ${solver}`]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: expect.stringContaining('3 samples') });
  expect(textsOf(box.read('res.svg'))).toEqual(expect.arrayContaining(['res = 1e-7', 'stop limit 1e-6']));
}

/** The list's code and the profiles are files of their own, which an install could leave out. */
export async function expectListAndProfile(run) {
  const listed = await run(['--list', '-c', 'echo res = 1; echo res = 0.5']);
  expect(listed).toMatchObject({ status: 0, stdout: expect.stringMatching(/^res .* 2 +1 +0\.5$/m) });
  expect((await run(['--profile', 'cp2k', '/bin/echo', '[ABORT]'])).status).toBe(123);
}
