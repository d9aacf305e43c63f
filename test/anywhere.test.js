// The main job with nothing but Node as the command, so that it runs on Windows too.
import { expect } from 'vitest';
import { ROOT, until } from './support/sandbox.js';
import { ONLY_MATCHED, test } from './support/test.js';

const FAMILY = `${ROOT}test/fixtures/family.cjs`;

function isGone(pid) {
  try {
    return !process.kill(pid, 0);
  } catch {
    return true;
  }
}

test('stops a command and its detached grandchild', async ({ box }) => {
  const { status, stdout, stderr } = await box.run(['-u', 'GO', '--report', 'r.json', process.execPath, FAMILY]);
  expect({ status, stdout }).toEqual({ status: 0, stdout: 'GO\n' });
  expect(stderr).toMatch(ONLY_MATCHED);
  const pid = Number(box.read('grandchild.pid'));
  expect(box.json('r.json').stopped.map((each) => each.pid)).toContain(pid);
  await until(() => isGone(pid));
});

test('runs a script with a redirect', async ({ box }) => {
  box.write('input', 'one\nGO\ntwo\n');
  const result = await box.run(['-u', 'GO', '-c', 'node -e "process.stdin.pipe(process.stdout)" < input']);
  expect(result).toMatchObject({ status: 0, stdout: 'one\nGO\n' });
});

test.for([
  [['-t', '.5', 'node', '-e', 'setTimeout(() => {}, 40000)'], 124],
  [['--fail-on', 'BAD', 'node', '-e', 'console.error("BAD")'], 123],
  [['-u', 'GO', 'node', '-e', 'process.exit(7)'], 7],
  [['-u', 'GO', 'no-such-program'], 127],
])('%j gives %i', async ([args, status], { box }) => {
  expect((await box.run(args)).status).toBe(status);
});
