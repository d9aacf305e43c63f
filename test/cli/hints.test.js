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

test('a pipe is suspected of buffering', async ({ box }) => {
  const running = box.start(['-u', 'GO', ...REPORT, '-c', 'head -c 4096 /dev/zero; read -r _']);
  await running.printed('hint', 'stderr');
  running.child.stdin.end('\n');
  await running.done;
  expect(box.json('r.json').warnings).toMatchObject([{ code: 'block-buffered' }]);
});

test.for([[['-c', 'head -c 4096 /dev/zero; sleep 1']], [['-t', '.2', 'sleep', '40']]])(
  'a terminal is not: %j',
  async ([args], { box }) => {
    await box.run(['-u', 'GO', '--pty', ...REPORT, ...args]);
    expect(box.json('r.json').warnings).toEqual([]);
  },
);

test.for([
  ['-u DONE old.log', 'write < old.log', '-u DONE < old.log'],
  ["--stop 'r < 1'", 'use --until or --stop-if', "--stop-if 'r < 1' echo r=0"],
])('%s is told what to write', async ([options, advice, mended], { box }) => {
  box.write('old.log', 'DONE\n');
  expect((await box.bash(`pipewatch ${options}`)).stderr).toContain(advice);
  expect((await box.bash(`pipewatch ${mended}`)).stderr).toContain('matched');
});
