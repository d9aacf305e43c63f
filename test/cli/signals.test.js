import { expect } from 'vitest';
import { SHAPES } from '../fixtures/shapes.js';
import { BIN, isLinux, ROOT, until } from '../support/sandbox.js';
import { test } from '../support/test.js';

const COUNTER = `${ROOT}test/fixtures/signal-counter.js`;

test.for(['SIGINT', 'SIGTERM', 'SIGQUIT'])(
  '%s stops the tree with that signal, and then pipewatch',
  async (signal, { box }) => {
    const running = box.spawn('sh', ['-c', `ulimit -c 0; exec pipewatch -u never --report r.json node ${COUNTER}`]);
    await running.printed('counting');
    running.child.kill(signal);
    const result = await running.done;
    expect(result).toMatchObject({ signal, stdout: `counting\ngot ${signal}\n` });
    expect(result.stderr).toMatch(new RegExp(`^pipewatch: interrupted by ${signal} after \\S+; stopped 1 process;`));
    expect(box.json('r.json')).toMatchObject({
      outcome: 'interrupted',
      exitStatus: { SIGINT: 130, SIGTERM: 143, SIGQUIT: 131 }[signal],
    });
  },
);

test("a signal to pipewatch's whole group arrives once", async ({ box }) => {
  const running = box.start(['-u', 'never', 'node', COUNTER]);
  await running.printed('counting');
  process.kill(-running.child.pid, 'SIGTERM');
  expect((await running.done).stdout).toBe('counting\ngot SIGTERM\n');
});

test('background jobs, which ignore INT, get TERM once the command has ended', async ({ box }) => {
  const running = box.start([
    '-u',
    'never',
    '-k',
    '0',
    '--report',
    'r.json',
    '-c',
    "sh -c 'echo up; exec sleep 40' & wait",
  ]);
  await running.printed('up');
  running.child.kill('SIGINT');
  await running.done;
  expect(box.json('r.json').stopped.map(({ signal }) => signal)).toEqual(['SIGINT', 'SIGTERM']);
});

test('a second INT kills at once', async ({ box }) => {
  const running = box.start(['-u', 'never', '-k', '0', 'node', COUNTER, 'stubborn']);
  await running.printed('counting');
  running.child.kill('SIGINT');
  await running.printed('got SIGINT');
  running.child.kill('SIGINT');
  const { signal, stderr } = await running.done;
  expect(signal).toBe('SIGINT');
  expect(stderr).toContain('command ended by SIGKILL');
});

test('USR1 and USR2 go to the command, and open no debugger', async ({ box }) => {
  const running = box.start(['-q', '-u', 'SIGUSR2', 'node', COUNTER]);
  await running.printed('counting');
  running.child.kill('SIGUSR1');
  await running.printed('got SIGUSR1');
  running.child.kill('SIGUSR2');
  expect(await running.done).toMatchObject({ status: 0, stdout: 'counting\ngot SIGUSR1\ngot SIGUSR2\n', stderr: '' });
});

test('under nohup a hang-up disturbs nobody', async ({ box }) => {
  const running = box.spawn('nohup', [BIN, '-u', 'GO', '-c', 'echo up; read -r _; echo GO']);
  await running.printed('up');
  process.kill(-running.child.pid, 'SIGHUP');
  running.child.stdin.end('\n');
  expect(await running.done).toMatchObject({ status: 0, stdout: 'up\nGO\n' });
});

test.runIf(isLinux).for([
  ['', '129'],
  ['nohup', '0'],
  ["trap '' HUP;", '0'],
])('HUP in a script without a terminal, after "%s", gives %s', async ([prefix, status], { box }) => {
  const command = 'touch up; until [ -e sent ]; do sleep .02; done; sleep .3; echo GO';
  const script = `${prefix} pipewatch -u GO -c '${command}' >out & until [ -e up ]; do sleep .02; done`;
  const { stdout } = await box.bash(`${script}; kill -HUP $!; touch sent; wait $!; echo $?`);
  expect(stdout).toBe(`${status}\n`);
});

test('a signal acts while the reader is stalled', async ({ box }) => {
  const running = box.start(['-u', 'never', '-c', 'head -c 50000000 /dev/zero & sleep .5; echo up >&2; wait']);
  running.child.stdout.pause();
  await running.printed('up', 'stderr');
  running.child.kill('SIGTERM');
  await until(() => running.child.signalCode);
  running.child.stdout.resume();
  expect((await running.done).signal).toBe('SIGTERM');
});

const guarded = [
  'grandchildren',
  'orphan',
  'own group',
  'ignores TERM',
  'suspended',
  ...(isLinux ? ['marked daemon'] : []),
];
test.for(guarded)('if pipewatch is killed, the tree goes too: %s', async (shape, { box }) => {
  const running = box.start(['-u', 'never', 'bash', '-c', SHAPES[shape]]);
  await running.printed('GO');
  process.kill(-running.child.pid, 'SIGKILL');
  expect((await running.done).signal).toBe('SIGKILL');
  await until(() => box.processes().length === 0);
});

test('if pipewatch is killed, a command with no environment goes too', async ({ box }) => {
  const running = box.start(['-u', 'never', 'env', '-i', 'sh', '-c', '(sleep 40 &); echo GO; sleep 40']);
  await running.printed('GO');
  running.child.kill('SIGKILL');
  expect((await running.done).signal).toBe('SIGKILL');
  await until(() => box.processes().length === 0);
});
