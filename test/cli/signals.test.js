import { expect } from 'vitest';
import { SHAPES } from '../fixtures/shapes.js';
import { BIN, hasLinuxBackEnd, isLinux, ROOT, until } from '../support/sandbox.js';
import { test } from '../support/test.js';
import { ifThorough } from '../support/thorough.js';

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

const USUAL = { XCPU: 24, ...(isLinux && { 34: 34 }) };
const RARER = { ALRM: 14, VTALRM: 26, PROF: 27, ABRT: 6, ...(isLinux && { STKFLT: 16, IO: 29, PWR: 30, 64: 64 }) };
test.for([...Object.entries(USUAL), ...ifThorough(...Object.entries(RARER))])(
  '%s is an interrupt like any other',
  async ([name, number], { box }) => {
    const command = `ulimit -c 0; setsid sleep 40 & kill -${number} $PPID; exec sleep 40`;
    const script = `pipewatch -u never --report r.json -c '${isLinux ? command : command.replace('setsid', '')}'`;
    const { stdout, stderr } = await box.bash(`${script}; echo $?`);
    expect(stdout).toBe(`${128 + number}\n`);
    expect(stderr).toContain(`pipewatch: interrupted by SIG${name} after`);
    expect(box.json('r.json')).toMatchObject({ outcome: 'interrupted', exitStatus: 128 + number });
  },
);

test.for(['PIPE', ...ifThorough('XFSZ', 'URG', 'CHLD')])('%s does nothing', async (name, { box }) => {
  expect((await box.run(['-u', 'GO', '-c', `kill -${name} $PPID; sleep .1; echo GO; sleep 40`])).status).toBe(0);
});

test.for(['SEGV', ...ifThorough('TRAP', 'SYS')])(
  '%s ends pipewatch at once, and the guard stops the tree',
  async (name, { box }) => {
    const script = `ulimit -c 0; exec pipewatch -u never -c 'kill -${name} $PPID; sleep 40'`;
    expect((await box.bash(script)).signal).toBe(`SIG${name}`);
    await until(() => box.processes().length === 0);
  },
);

test.runIf(hasLinuxBackEnd)('a command or a script that dies of a real-time signal gives 128+n', async ({ box }) => {
  expect((await box.run(['-t', '20', '--report', 'r.json', '-c', 'kill -34 $$'])).status).toBe(162);
  expect(box.json('r.json').child).toMatchObject({ code: null, signal: 'SIG34' });
  expect((await box.run(['-u', 'GO', '--then', 'kill -64 $$', '-c', 'echo GO; sleep 40'])).status).toBe(192);
});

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

test('a command that outlasts an interrupt gets TERM before KILL', async ({ box }) => {
  const running = box.start(['-u', 'never', '-k', '.5', 'node', COUNTER, 'stubborn']);
  await running.printed('counting');
  running.child.kill('SIGINT');
  const { stdout, stderr } = await running.done;
  expect(stdout).toBe('counting\ngot SIGINT\ngot SIGTERM\n');
  expect(stderr).toContain('command ended by SIGKILL');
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
  'ignores TERM',
  ...(isLinux ? ['marked daemon'] : []),
  ...ifThorough('grandchildren', 'orphan', 'own group', 'suspended'),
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

test('if pipewatch is killed, the tree gets the chosen signal', async ({ box }) => {
  const script = "trap 'touch saved; exit' USR1; kill -KILL $PPID; while :; do sleep .05; done 2>/dev/null";
  await box.run(['-u', 'never', '-s', 'USR1', '-c', script]);
  await until(() => box.processes().length === 0);
  expect(box.has('saved')).toBe(true);
});

test.runIf(hasLinuxBackEnd).for([[[]], [['--pty']]])(
  'if pipewatch is killed, the tree may still print until that signal comes: %j',
  async ([options], { box }) => {
    const script = "trap 'seq 3000 && touch saved; exit' USR1; kill -KILL $PPID; while echo busy; do sleep .01; done";
    await box.run(['-u', 'never', '-s', 'USR1', ...options, '-c', script]);
    await until(() => box.processes().length === 0);
    expect(box.has('saved')).toBe(true);
  },
);

test.runIf(isLinux).for(['sleep 40', 'true'])(
  'the guard finds a command that it was never told of, which goes on with: %s',
  async (rest, { box }) => {
    const marker = `PIPEWATCH_RUN_${process.pid}_${rest.length}`;
    const script = SHAPES['keeps changing its pid'].replace('sleep 40', rest);
    const command = box.spawn('bash', ['-c', script], { env: { [marker]: 'command' } });
    // Its output closes only when the last of its processes has gone.
    const hasGone = () => command.child.stdout.closed;
    try {
      await command.printed('GO');
      const launches = { marker, running: [], groups: [], helpers: [], isLaunching: true };
      const guard = box.spawn(process.execPath, [`${ROOT}dist/guard.cjs`, 'SIGTERM', JSON.stringify(launches)]);
      expect(await guard.done).toMatchObject({ status: 0, stderr: '' });
      await until(hasGone, 10_000);
    } finally {
      if (!hasGone()) process.kill(-command.child.pid, 'SIGKILL');
    }
  },
);
