import { expect } from 'vitest';
import { test } from '../support/test.js';

const REPORT = ['--report', 'r.json'];

test('a hint is on stderr and in the report, and -q keeps it off stderr', async ({ box }) => {
  const args = ['-u', 'ready', ...REPORT, 'echo', 'Ready'];
  const { stderr } = await box.run(args);
  const { warnings } = box.json('r.json');
  expect(warnings).toMatchObject([{ code: 'wrong-case' }]);
  expect(stderr).toContain(`pipewatch: hint: ${warnings[0].text}\n`);
  expect((await box.run(['-q', ...args])).stderr).toBe('');
});

test.for([
  ['-u GO', 'head -c 4096 /dev/zero; sleep 1', ['block-buffered']],
  ['-u GO --pty', 'head -c 4096 /dev/zero; sleep 1', []],
  ['-u GO --pty -t .2', 'sleep 40', []],
])('only a pipe is suspected of buffering: %s -c %j', async ([options, script, codes], { box }) => {
  await box.run([...options.split(' '), ...REPORT, '-c', script]);
  expect(box.json('r.json').warnings.map(({ code }) => code)).toEqual(codes);
});

test.for([
  ['-u DONE old.log', 'write < old.log', '-u DONE < old.log'],
  ["--stop 'r < 1'", 'use --until or --stop-if', "--stop-if 'r < 1' echo r=0"],
])('%s is told what to write', async ([options, advice, mended], { box }) => {
  box.write('old.log', 'DONE\n');
  expect((await box.bash(`pipewatch ${options}`)).stderr).toContain(advice);
  expect((await box.bash(`pipewatch ${mended}`)).stderr).toContain('matched');
});
