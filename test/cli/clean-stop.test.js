import { appendFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect } from 'vitest';
import { program } from '../support/recipes.js';
import { hasLinuxBackEnd, isLinux, until } from '../support/sandbox.js';
import { ONLY_MATCHED, test } from '../support/test.js';
import { ifThorough } from '../support/thorough.js';

/** Notes each signal that it gets, and takes a moment to save, so that a second one would show. */
const solver = (box, signal) =>
  program(
    box,
    'solver',
    `trap 'echo ${signal} >> got' ${signal}; echo GO; until [ -e got -o -e STOP ]; do sleep .02; done; sleep .1; echo saved; : > saved`,
  );
const ASK = '-u GO --keep-output --report r.json';

test('--stop-signal reaches a command once', async ({ box }) => {
  solver(box, 'USR2');
  const { stdout, stderr } = await box.bash(`pipewatch ${ASK} --stop-signal USR2 ./solver`);
  expect([stdout, box.read('got'), box.json('r.json').cleanStop]).toEqual(['GO\nsaved\n', 'USR2\n', true]);
  expect(stderr).toMatch(ONLY_MATCHED);
});

describe.runIf(hasLinuxBackEnd)('on Linux', () => {
  test.for([
    ['INT', `pipewatch ${ASK} --stop-signal INT bash -c './solver | tee log'`],
    ['USR1', `sleep 40 | ./solver | tee log | pipewatch ${ASK} --stop-signal USR1 --stop-wait 2`, false],
    ...ifThorough(
      ['TERM', `pipewatch ${ASK} --stop-signal TERM timeout 40 bash -c 'trap : EXIT; ./solver; :'`],
      ['USR1', `./solver | tee log | pipewatch ${ASK} --stop-signal USR1`],
    ),
  ])('%s spares what is around the solver: %s', async ([signal, line, cleanStop = true], { box }) => {
    solver(box, signal);
    const { stdout } = await box.bash(line);
    expect([stdout, box.read('got'), box.json('r.json').cleanStop]).toEqual(['GO\nsaved\n', `${signal}\n`, cleanStop]);
  });

  test('USR1 goes to a solver, and not to its Node helper, which catches that to open a debugger', async ({ box }) => {
    box.write('helper.cjs', "require('node:fs').writeFileSync('up', ''); setInterval(() => {}, 1000)");
    const waits = (file) => `until [ -e ${file} ]; do sleep .02; done`;
    program(box, 'solver', `trap ': > got' USR1; node helper.cjs & ${waits('up')}; echo GO; ${waits('got')}; kill $!`);
    const { status } = await box.bash(`pipewatch --strict ${ASK} --stop-signal USR1 --stop-wait 10 ./solver`);
    expect([status, box.has('got')]).toEqual([0, true]);
  });

  test.for([
    ['INT', 'echo GO; sleep 40; :'],
    ['USR2', 'trap : EXIT; echo GO; sleep 40; :'],
  ])('a shell that catches %s only for itself does not count', async ([signal, script], { box }) => {
    await box.run(['-u', 'GO', '--report', 'r.json', '--stop-signal', signal, 'bash', '-c', script]);
    expect(box.json('r.json').warnings[0].code).toBe('stop-signal-uncaught');
  });
});

test.for([['--stop-file', 'STOP'], ...ifThorough(['--stop-signal', 'USR1'])])(
  '%s works with --pid',
  async (way, { box }) => {
    solver(box, 'USR1');
    const job = box.spawn('./solver', []);
    await job.printed('GO');
    appendFileSync(box.path('log'), 'GO\n');
    await box.run(['-u', 'GO', '--file', 'log', '--pid', String(job.child.pid), '--report', 'r.json', ...way]);
    expect([box.has('saved'), box.has('STOP'), box.json('r.json').cleanStop]).toEqual([true, false, true]);
  },
);

test('--stop-file works in a pipeline', async ({ box }) => {
  solver(box, 'USR1');
  await box.bash(`./solver | pipewatch ${ASK} --stop-file STOP`);
  expect([box.has('saved'), box.has('STOP'), box.json('r.json').cleanStop]).toEqual([true, false, true]);
});

test("a scheduler's TERM asks for a clean stop", async ({ box }) => {
  solver(box, 'USR2');
  const running = box.start(['-t', '1h', '--stop-signal', 'USR2', './solver']);
  await running.printed('GO');
  running.child.kill('SIGTERM');
  expect(await running.done).toMatchObject({ signal: 'SIGTERM', stdout: 'GO\nsaved\n' });
});

test.for([
  ['a failure', 'echo BAD', 123],
  ['a TERM', 'kill $PPID', 143],
])('--save-on keeps %s from a solver that saves at any TERM', async ([, event, status], { box }) => {
  const script = `trap ': > saved; exit' TERM; ${event}; while :; do sleep .02; done`;
  await box.run([
    '--fail-on',
    'BAD',
    '--stop-signal',
    'TERM',
    '--save-on',
    'timeout',
    '--report',
    'r.json',
    '-c',
    script,
  ]);
  expect([box.json('r.json').exitStatus, box.has('saved')]).toEqual([status, false]);
});

describe('a solver that is saving', () => {
  const SAVES =
    'echo GO; until [ -e STOP ]; do sleep .02; done; echo saving; until [ -e done ]; do sleep .02; done; : > saved';
  const start = (box, ...rules) => box.start([...rules, '--keep-output', '--stop-file', 'STOP', '-c', SAVES]);
  /** Nothing shows that an interrupt has been borne, except that the solver is still there a moment later. */
  const letItFinish = (box) => sleep(300).then(() => box.write('done', ''));

  test('outlasts one TERM, and the success stands', async ({ box }) => {
    const running = start(box, '-u', 'GO');
    await running.printed('saving');
    running.child.kill('SIGTERM');
    await letItFinish(box);
    expect([(await running.done).status, box.has('saved')]).toEqual([0, true]);
  });

  test('outlasts a second TERM that comes right after the first', async ({ box }) => {
    const running = start(box, '-t', '1h');
    await running.printed('GO');
    running.child.kill('SIGTERM');
    // Two signals that are sent at once would arrive as one.
    await sleep(20);
    running.child.kill('SIGTERM');
    await letItFinish(box);
    expect([(await running.done).signal, box.has('saved')]).toEqual(['SIGTERM', true]);
  });

  test.runIf(isLinux).for(['TERM', 'INT'])('outlasts the two signals of timeout -s %s', async (signal, { box }) => {
    const running = box.spawn('timeout', [
      '-s',
      signal,
      '40',
      'pipewatch',
      '-t',
      '1h',
      '--stop-file',
      'STOP',
      '-c',
      SAVES,
    ]);
    await running.printed('GO');
    // This is how timeout learns that its time is up.
    running.child.kill('SIGALRM');
    await running.printed('saving');
    await letItFinish(box);
    expect([(await running.done).status, box.has('saved')]).toEqual([124, true]);
  });

  test
    .runIf(isLinux)
    .for([
      ['stdout', '--keep-output ./solver | ./reader'],
      ...ifThorough(['the log', '--log >(./reader) ./solver; wait $!']),
    ])('is not held up by a stalled reader of %s, which loses nothing', async ([, rest], { box }) => {
    program(box, 'solver', 'echo $PPID > pid; echo GO; until [ -e STOP ]; do sleep .02; done; cat big; : > saved');
    program(
      box,
      'reader',
      'until [ -e saved ]; do sleep .05; done; grep VmHWM /proc/$(cat pid)/status > peak; cksum > got',
    );
    await box.bash(`yes 12345678 | head -c 200000000 > big; pipewatch -u GO --stop-file STOP --stop-wait 20 ${rest}`);
    expect(box.read('got')).toBe((await box.bash('(echo GO; cat big) | cksum')).stdout);
    expect(Number(/\d+/.exec(box.read('peak')))).toBeLessThan(180_000);
  });

  test.runIf(isLinux).for([
    [
      'a slow reader gets all that it printed',
      'while [ -n "$(head -c 500000 | tee -a got)" ]; do sleep .1; done',
      true,
    ],
    ['a stalled reader is not waited for', 'until [ -e r.json ]; do sleep .05; done; cat > got', false],
  ])('at an interrupt, %s', async ([, reader, isWhole], { box }) => {
    program(box, 'solver', 'kill $PPID; until [ -e STOP ]; do sleep .02; done; cat big; : > saved');
    program(box, 'reader', reader);
    await box.bash(
      'yes 1234567 | head -c 12000000 > big; pipewatch -t 1h --report r.json --stop-file STOP ./solver | ./reader',
    );
    expect([box.has('saved'), box.read('got') === box.read('big')]).toEqual([true, isWhole]);
  });

  test('is given up at a later interrupt, and its stop file is removed', async ({ box }) => {
    const running = start(box, '-u', 'GO');
    await running.printed('saving');
    const insisting = setInterval(() => running.child.kill('SIGTERM'), 100);
    const { stderr } = await running.done.finally(() => clearInterval(insisting));
    expect([stderr, box.has('saved'), box.has('STOP')]).toEqual([
      expect.stringContaining('cut the wait short'),
      false,
      false,
    ]);
  });
});

test('the stop file is removed if pipewatch is killed', async ({ box }) => {
  const script = 'echo GO; until [ -e STOP ]; do sleep .02; done; echo seen; exec sleep 40';
  const running = box.start(['-u', 'GO', '--keep-output', '--stop-file', 'STOP', '-c', script]);
  await running.printed('seen');
  running.child.kill('SIGKILL');
  await running.done;
  await until(() => box.processes().length === 0);
  expect(box.has('STOP')).toBe(false);
});
