import { readdirSync, readlinkSync, symlinkSync } from 'node:fs';
import { expect } from 'vitest';
import { hasLinuxBackEnd, isLinux } from '../support/sandbox.js';
import { test } from '../support/test.js';

const REPORT = ['--report', 'r.json'];
const withoutTimes = (stderr) => stderr.replace(/after [\d.]+m?s/, 'after T');
/** At status 0, a back end that can miss a process says so. */
const CAVEAT = hasLinuxBackEnd ? '' : '; a detached process can go unseen on this system';

test('the report has exactly the documented fields', async ({ box }) => {
  const script = 'echo " residual = 9.1D-07"; exec sleep 40';
  await box.run(['-u', 'residual += *(?<res>\\S+)(?<unit> K)?', ...REPORT, 'sh', '-c', script]);
  const report = box.json('r.json');
  expect(report).toEqual({
    version: 1,
    outcome: 'matched',
    exitStatus: 0,
    command: ['sh', '-c', script],
    durationMs: expect.any(Number),
    match: {
      pattern: 'residual += *(?<res>\\S+)(?<unit> K)?',
      source: 'stdout',
      line: ' residual = 9.1D-07',
      groups: { res: '9.1D-07', unit: null },
    },
    child: { pid: expect.any(Number), code: null, signal: 'SIGTERM' },
    stopped: [{ pid: report.child.pid, name: expect.stringMatching(/^(sleep|sh)$/), signal: 'SIGTERM' }],
    survivors: [],
    warnings: [],
    error: null,
  });
  expect(readdirSync(box.dir).sort()).toEqual(['.bin', 'r.json']);
});

const STOPPED = 'stopped 1 process; command ended by SIGTERM';
test.for([
  ['matched', 0, ['-u', 'hel+o'], `matched /hel+o/ on stdout after T${CAVEAT}; ${STOPPED}`],
  ['failed', 123, ['--fail-on', 'hel+o'], `failed: /hel+o/ matched on stdout after T: "hello"; ${STOPPED}`],
  ['timeout', 124, ['-u', 'GO', '-t', '1'], `timed out after T without a match; ${STOPPED}`],
  ['idle-timeout', 124, ['--idle-timeout', '1'], `timed out after T: no output for 1.0s; ${STOPPED}`],
])('%s gives %i', async ([outcome, exitStatus, options, line], { box }) => {
  const { status, stderr } = await box.run([...options, ...REPORT, '-c', 'echo hello; exec sleep 40']);
  expect({ status, line: withoutTimes(stderr) }).toEqual({ status: exitStatus, line: `pipewatch: ${line}\n` });
  expect(box.json('r.json')).toMatchObject({ outcome, exitStatus, error: null });
});

test.for([
  [3, 3, []],
  [0, 122, ['--require-match']],
])('exiting with %i gives %i', async ([code, exitStatus, options], { box }) => {
  const { status, stderr } = await box.run(['-u', 'GO', ...options, ...REPORT, '-c', `exit ${code}`]);
  expect(status).toBe(exitStatus);
  expect(withoutTimes(stderr)).toBe(`pipewatch: command exited with status ${code} after T without a match\n`);
  expect(box.json('r.json')).toMatchObject({
    outcome: 'exited',
    exitStatus,
    match: null,
    child: { code, signal: null },
  });
});

test('a command that never started is reported, and the old log is kept', async ({ box }) => {
  box.write('log', 'precious');
  expect((await box.run(['-u', 'GO', '--log', 'log', ...REPORT, 'no-such-program'])).status).toBe(127);
  expect(box.json('r.json')).toMatchObject({
    outcome: 'error',
    exitStatus: 127,
    child: null,
    error: expect.stringContaining('not found'),
  });
  expect(box.read('log')).toBe('precious');
});

test('a report that can no longer be written gives 125', async ({ box }) => {
  const { status, stderr } = await box.bash(`mkdir out; pipewatch -u GO --report out/r.json -c 'rmdir out; echo GO'`);
  expect(status).toBe(125);
  expect(stderr).toContain('cannot write the report out/r.json: no such file or directory');
});

test('a report is written through a link', async ({ box }) => {
  symlinkSync('target.json', box.path('r.json'));
  await box.run(['-t', '20', ...REPORT, 'true']);
  expect([readlinkSync(box.path('r.json')), box.json('target.json').outcome]).toEqual(['target.json', 'exited']);
});

test.runIf(isLinux).for(['| cat', '> out; cat out'])(
  'a report on /dev/stdout follows the output: %s',
  async (rest, { box }) => {
    const { stdout } = await box.bash(`pipewatch -q -u GO --report /dev/stdout echo GO ${rest}`);
    expect([stdout.slice(0, 3), JSON.parse(stdout.slice(3)).outcome]).toEqual(['GO\n', 'matched']);
  },
);

test('a failing line is quoted cut short, with nothing in it that can act', async ({ box }) => {
  const input = `BAD\t\x01\x7f\u0085\u202e ##[error] ${'x'.repeat(500)}\n`;
  const { stderr } = await box.run(['--fail-on', 'BAD', 'cat'], { input });
  expect(stderr).toContain(`: "BAD\\t\\x01\\x7f\\x85\\u202e #\\x23[error] ${'x'.repeat(181)}"...;`);
});

test('in GitHub Actions a failure adds one escaped annotation, and a success none', async ({ box }) => {
  const env = { GITHUB_ACTIONS: 'true' };
  const { stderr } = await box.run(['--fail-on', 'BAD', 'echo', 'BAD 100%0A::warning::x'], { env });
  expect(stderr.split('\n').filter((line) => line.startsWith('::'))).toEqual([
    expect.stringMatching(/^::error title=pipewatch::failed: .*"BAD 100%250A::warning::x"/),
  ]);
  expect((await box.run(['-u', 'GO', 'echo', 'GO'], { env })).stderr).not.toContain('::');
});

test('FORCE_COLOR colours the status line off a terminal', async ({ box }) => {
  expect((await box.run(['-t', '20', 'false'], { env: { FORCE_COLOR: '1' } })).stderr).toContain('\x1b[31m');
  expect((await box.run(['-t', '20', 'false'], { env: { FORCE_COLOR: '0' } })).stderr).not.toContain('\x1b');
});
