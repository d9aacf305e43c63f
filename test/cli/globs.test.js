import { expect } from 'vitest';
import { test } from '../support/test.js';

test("the run's own log and output never count", async ({ box }) => {
  const line = "pipewatch -u GO --file '*.log*' --log own.log --stream none -c 'echo GO; sleep .5; exit 9' > shown.log";
  expect((await box.bash(line)).status).toBe(9);
});

test('more files are followed than there are descriptors', async ({ box }) => {
  for (let rank = 0; rank < 300; rank++) box.write(`rank.${rank}`, 'old\n');
  const script = 'for file in rank.*; do echo step >> $file; done; echo GO >> rank.299; sleep 40';
  const { status, stderr } = await box.bash(`ulimit -n 128; pipewatch -u GO --file 'rank.*' -c '${script}'`);
  expect({ status, stderr }).toEqual({ status: 0, stderr: expect.stringContaining('on rank.299') });
});

test('a log that is copied and emptied again and again gives each line once, unread ones too', async ({ box }) => {
  // pipewatch is stopped meanwhile, so that the second line of each round is only in the copy.
  const script = `for n in 1 3 5; do
    echo n=$n >> app.log; until grep -q ",n,$n" v.csv; do sleep .02; done
    kill -STOP $PPID; echo n=$((n + 1)) >> app.log; cp app.log app.log.1; : > app.log; kill -CONT $PPID
  done`;
  const options = ['--file', 'app.log*', '--fail-if', 'n < 0', '--values', 'v.csv', '--strict'];
  const { status } = await box.run([...options, '-c', script]);
  expect([status, box.read('v.csv').match(/(?<=,n,).*/g)]).toEqual([0, ['1', '2', '3', '4', '5', '6']]);
});

test('finished files are read one after another, in natural order', async ({ box }) => {
  for (const part of [1, 2, 10]) box.write(`part${part}.log`, `${'step\n'.repeat(1_000_000 / part)}END ${part}\n`);
  const options = ['--file', 'part*.log', '-u', '^END', '-m', '3', '--report', 'r.json'];
  const { status } = await box.run(options);
  expect([status, box.json('r.json').match.line]).toEqual([0, 'END 10']);
});

test('a rotated set is read from its oldest part', async ({ box }) => {
  for (const name of ['app.log.2', 'app.log.1', 'app.log']) box.write(name, `END ${name}\n`);
  const { status } = await box.run(['--file', 'app.log*', '-u', '^END', '-m', '3', '--report', 'r.json']);
  expect([status, box.json('r.json').match.line]).toEqual([0, 'END app.log']);
});
