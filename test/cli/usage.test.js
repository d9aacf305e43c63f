import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { isLinux, ROOT } from '../support/sandbox.js';
import { test } from '../support/test.js';

const GO = ['-u', 'GO'];

test.for([
  [['--untill', 'GO'], "unknown option '--untill'"],
  [[...GO, '--log', 'kept', '--report', 'missing/r'], 'cannot write the report missing/r'],
])('refuses %j in one line, and nothing is started or lost', async ([options, cause], { box }) => {
  box.write('kept', 'precious');
  const { status, stdout, stderr } = await box.run(['-q', ...options, 'touch', 'started']);
  expect(stderr).toMatch(/^pipewatch: [^\n]+\n$/);
  expect(stderr).toContain(cause);
  expect([status, stdout, box.has('started'), box.read('kept')]).toEqual([125, '', false, 'precious']);
});

test("refuses to log over the command's input", async ({ box }) => {
  box.write('input', 'precious');
  const { status, stderr } = await box.bash('pipewatch -t 20 --log input cat < input');
  expect({ status, input: box.read('input') }).toEqual({ status: 125, input: 'precious' });
  expect(stderr).toContain('--log and standard input are the same file');
});

test.runIf(isLinux)('refuses an argument that Node would change', async ({ box }) => {
  const { status, stderr } = await box.bash("pipewatch -t 20 touch $'gr\\xf6\\xdfe'");
  expect(status).toBe(125);
  expect(stderr).toContain('is not valid UTF-8');
  expect((await box.run(['-t', '20', 'echo', '\ufffd'])).stdout).toBe('\ufffd\n');
});

test.for([
  ['no-such-program', 127, 'command not found'],
  ['./dos', 126, 'its interpreter was not found'],
])('cannot run %s', async ([command, expected, message], { box }) => {
  box.write('dos', '#!/bin/sh\r\ntrue\r\n', 0o755);
  const { status, stderr } = await box.run([...GO, command]);
  expect(stderr).toMatch(/^pipewatch: [^\n]+\n$/);
  expect({ status, stderr }).toEqual({ status: expected, stderr: expect.stringContaining(message) });
});

test('--version', async ({ box }) => {
  const { version } = JSON.parse(readFileSync(`${ROOT}package.json`, 'utf8'));
  expect(await box.run(['--version'])).toMatchObject({ status: 0, stdout: `${version}\n` });
});

test('--help opens with three examples, and fits 80 columns', async ({ box }) => {
  const { status, stdout } = await box.run(['--help']);
  expect(status).toBe(0);
  expect(stdout.split('Usage:')[0].match(/^ {2}pipewatch /gm)).toHaveLength(3);
  expect(stdout.split('\n').filter((line) => line.length > 80)).toEqual([]);
});

test('-h has the few options that most people need, on one screen', async ({ box }) => {
  const lines = (await box.run(['-h'])).stdout.trimEnd().split('\n');
  expect(lines.filter((line) => line.startsWith('  -'))).toHaveLength(15);
  expect([lines.length <= 24, lines.filter((line) => line.length > 80)]).toEqual([true, []]);
});

test.for(['bun', 'deno'])('%s is refused', async (runtime, { box }) => {
  box.write('pretend.cjs', `Object.defineProperty(process.versions, '${runtime}', { value: '1' })`);
  const result = await box.run(['-t', '9', 'touch', 'started'], { env: { NODE_OPTIONS: '--require ./pretend.cjs' } });
  expect([result.status, result.stderr, box.has('started')]).toEqual([
    125,
    expect.stringContaining('needs Node'),
    false,
  ]);
});
