import { readdirSync } from 'node:fs';
import { expect } from 'vitest';
import { hasLinuxBackEnd, isLinux } from '../support/sandbox.js';
import { test } from '../support/test.js';

const REPORT = ['--report', 'r.json'];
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
    cleanStop: null,
    stopped: [{ pid: report.child.pid, name: expect.stringMatching(/^(sleep|sh)$/), signal: 'SIGTERM' }],
    survivors: [],
    warnings: [],
    error: null,
  });
  expect(readdirSync(box.dir).sort()).toEqual(['.bin', 'r.json']);
});

test('the status line says what matched and what was stopped', async ({ box }) => {
  const { stderr } = await box.run(['-u', 'hel+o', '-c', 'echo hello; exec sleep 40']);
  expect(stderr.replace(/after [\d.]+m?s/, 'after T')).toBe(
    `pipewatch: matched /hel+o/ on stdout after T${CAVEAT}; stopped 1 process; command ended by SIGTERM\n`,
  );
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

test.runIf(isLinux).for(['| cat', '> out; cat out'])(
  'a report on /dev/stdout follows the output: %s',
  async (rest, { box }) => {
    const { stdout } = await box.bash(`pipewatch -q -u GO --report /dev/stdout echo GO ${rest}`);
    expect([stdout.slice(0, 3), JSON.parse(stdout.slice(3)).outcome]).toEqual(['GO\n', 'matched']);
  },
);
