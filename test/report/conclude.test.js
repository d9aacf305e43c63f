import { readlinkSync, symlinkSync } from 'node:fs';
import { expect } from 'vitest';
import { test } from '../support/scripted.js';
import { exit, hang } from '../support/steps.js';

const REPORT = ['--report', 'r.json'];
const withoutTimes = (stderr) => stderr.replace(/after [\d.]+m?s/, 'after T');

const STOPPED = 'stopped 1 process; command ended by SIGTERM';
test.for([
  ['matched', 0, ['-u', 'hel+o'], `matched /hel+o/ on stdout after T; ${STOPPED}`],
  ['failed', 123, ['--fail-on', 'hel+o'], `failed: /hel+o/ matched on stdout after T: "hello"; ${STOPPED}`],
  ['timeout', 124, ['-u', 'GO', '-t', '1'], `timed out after T without a match; ${STOPPED}`],
  ['idle-timeout', 124, ['--idle-timeout', '1'], `timed out after T: no output for 1.0s; ${STOPPED}`],
])('%s gives %i', async ([outcome, exitStatus, options, line], { box }) => {
  const { status, stderr } = await box.run([...options, ...REPORT], ['hello\n', hang]);
  expect({ status, line: withoutTimes(stderr) }).toEqual({ status: exitStatus, line: `pipewatch: ${line}\n` });
  expect(box.json('r.json')).toMatchObject({ outcome, exitStatus, error: null });
});

test.for([
  [3, 3, []],
  [0, 122, ['--require-match']],
])('exiting with %i gives %i', async ([code, exitStatus, options], { box }) => {
  const { status, stderr } = await box.run(['-u', 'GO', ...options, ...REPORT], [exit(code)]);
  expect(status).toBe(exitStatus);
  expect(withoutTimes(stderr)).toBe(`pipewatch: command exited with status ${code} after T without a match\n`);
  expect(box.json('r.json')).toMatchObject({
    outcome: 'exited',
    exitStatus,
    match: null,
    child: { code, signal: null },
  });
});

test('a report is written through a link', async ({ box }) => {
  symlinkSync('target.json', box.path('r.json'));
  await box.run(['-t', '20', ...REPORT], []);
  expect([readlinkSync(box.path('r.json')), box.json('target.json').outcome]).toEqual(['target.json', 'exited']);
});

test('a failing line is quoted cut short, with nothing in it that can act', async ({ box }) => {
  const input = `BAD\t\x01\x7f\u0085\u202e ##[error] ${'x'.repeat(500)}\n`;
  const { stderr } = await box.run(['--fail-on', 'BAD'], [input]);
  expect(stderr).toContain(`: "BAD\\t\\x01\\x7f\\x85\\u202e #\\x23[error] ${'x'.repeat(181)}"...;`);
});

test('in GitHub Actions a failure adds one escaped annotation, and a success none', async ({ box }) => {
  const env = { GITHUB_ACTIONS: 'true' };
  const { stderr } = await box.run(['--fail-on', 'BAD'], ['BAD 100%0A::warning::x\n'], { env });
  expect(stderr.split('\n').filter((line) => line.startsWith('::'))).toEqual([
    expect.stringMatching(/^::error title=pipewatch::failed: .*"BAD 100%250A::warning::x"/),
  ]);
  expect((await box.run(['-u', 'GO'], ['GO\n'], { env })).stderr).not.toContain('::');
});

test('FORCE_COLOR colours the status line off a terminal', async ({ box }) => {
  expect((await box.run(['-t', '20'], [exit(1)], { env: { FORCE_COLOR: '1' } })).stderr).toContain('\x1b[31m');
  expect((await box.run(['-t', '20'], [exit(1)], { env: { FORCE_COLOR: '0' } })).stderr).not.toContain('\x1b');
});
