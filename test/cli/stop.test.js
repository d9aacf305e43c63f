import { describe, expect } from 'vitest';
import { hasLinuxBackEnd, isLinux, ROOT, until } from '../support/sandbox.js';
import { ONLY_MATCHED, test } from '../support/test.js';

const COUNTER = `${ROOT}test/fixtures/signal-counter.js`;

describe('trees', () => {
  test.runIf(isLinux)('warns of a process outside the tree that holds the output', async ({ box }) => {
    const outsider = 'until [ -s pid ]; do sleep .02; done; exec 3> /proc/$(cat pid)/fd/1; echo GO >&3; exec sleep 40';
    box.spawn('sh', ['-c', outsider]);
    const { stderr } = await box.run([
      '-q',
      '--pty',
      '-u',
      'GO',
      '--report',
      'r.json',
      '-c',
      'echo $$ > pid; exec sleep 40',
    ]);
    await box.killAll();
    const { warnings } = box.json('r.json');
    expect([warnings, stderr]).toMatchObject([[{ code: 'output-still-held' }], `pipewatch: ${warnings[0]?.text}\n`]);
  });

  test.runIf(isLinux).for([
    ['docker', 'TERM'],
    ['mpiexec.hydra', 'KILL'],
  ])('says that the work of %s may go on after %s', async ([name, signal], { box }) => {
    const run = `pipewatch -u GO -s ${signal} ./${name} -c 'echo GO; sleep 40; :'`;
    const { stderr } = await box.bash(`cp /bin/sh ${name}; ${run}`);
    expect(stderr).toContain(`; what ${name} started elsewhere may still be running;`);
  });

  test.runIf(isLinux)('says so too when --strict takes the status 0 away', async ({ box }) => {
    const run = "pipewatch --strict -u GO --fail-if 'load > 9' ./docker -c 'echo GO; sleep 40; :'";
    const { status, stderr } = await box.bash(`cp /bin/sh docker; ${run}`);
    expect([status, stderr]).toEqual([121, expect.stringContaining('what docker started elsewhere may still be')]);
  });

  test('needs no ps on the PATH', async ({ box }) => {
    const { status } = await box.run(['-u', 'GO', '-c', '(/bin/sleep 40 &); echo GO; /bin/sleep 40'], {
      env: { PATH: '/nowhere' },
    });
    expect(status).toBe(0);
  });

  test.runIf(isLinux)('is not confused by a process name with brackets and a newline', async ({ box }) => {
    const script = `cp /bin/sh $'a) Z 1\\n(b'; ./a*b -c 'echo GO; sleep 40; :'`;
    await box.run(['-u', 'GO', '--report', 'r.json', 'bash', '-c', script]);
    expect(box.json('r.json').stopped.some(({ name }) => name.startsWith('a) Z 1'))).toBe(true);
  });

  test('stops a pipewatch inside the tree, and its tree', async ({ box }) => {
    const { status } = await box.run(['-u', 'GO', 'pipewatch', '-u', 'never', '-c', '(sleep 40 &); echo GO; sleep 40']);
    expect(status).toBe(0);
  });

  test('spares children that it inherited, and their orphans', async ({ box }) => {
    const bystander = '(until [ -e started ]; do sleep .02; done; (sleep 40 &); touch orphaned; exec sleep 40)';
    const command = 'touch started; until [ -e orphaned ]; do sleep .02; done; (sleep 40 &); echo GO; sleep 40';
    const { status } = await box.bash(`${bystander} >/dev/null 2>&1 & exec pipewatch -u GO -c '${command}'`);
    expect(status).toBe(0);
    expect(box.processes()).toHaveLength(2);
    await box.killAll();
  });

  test('spares a process substitution that reads its output', async ({ box }) => {
    const { stderr } = await box.bash(`pipewatch -q -u GO -c 'echo GO; sleep 40' > >(cat >&2; echo whole >&2)`);
    expect(stderr).toBe('GO\nwhole\n');
  });

  test.runIf(hasLinuxBackEnd)('reaps the orphans that it adopts', async ({ box }) => {
    const script = 'i=0; while [ $i -lt 500 ]; do (: &); i=$((i+1)); done; echo made; read -r _; echo GO';
    const running = box.start(['-u', 'GO', '-c', script]);
    await running.printed('made');
    const { pid } = running.child;
    const children = async () => (await box.bash(`grep -ls '^PPid:.${pid}$' /proc/[0-9]*/status | wc -l`)).stdout;
    // The command and the guard.
    await until(async () => Number(await children()) === 2);
    running.child.stdin.end('\n');
    expect((await running.done).status).toBe(0);
  });
});

describe('the sequence', () => {
  test('signals each process exactly once', async ({ box }) => {
    const script = `node ${COUNTER} & node ${COUNTER} & wait`;
    const { stdout } = await box.run(['-u', 'counting', '-m', '2', '--keep-output', '-c', script]);
    expect(stdout).toBe('counting\ncounting\ngot SIGTERM\ngot SIGTERM\n');
  });

  test('sends the chosen signal', async ({ box }) => {
    const { stdout } = await box.run(['-u', 'counting', '-s', 'int', '--keep-output', 'node', COUNTER]);
    expect(stdout).toBe('counting\ngot SIGINT\n');
  });

  test('escalates to KILL', async ({ box }) => {
    const { status, stderr } = await box.run(['-u', 'counting', '-k', '100ms', 'node', COUNTER, 'stubborn']);
    expect(status).toBe(0);
    expect(stderr).toMatch(/; stopped 1 process; command ended by SIGKILL\n$/);
  });

  test('wakes a suspended process so that it can act on the signal', async ({ box }) => {
    box.write('job.sh', "trap 'echo ok > saved; exit' TERM; echo $$ > pid; kill -STOP $$; while :; do sleep .05; done");
    const stopped =
      "until [ -s pid ] && { grep -qs ') T' /proc/$(cat pid)/stat || ps -o stat= -p $(cat pid) | grep -q T; }";
    await box.run(['-u', 'GO', '-k', '0', '-c', `sh job.sh & ${stopped}; do sleep .02; done; echo GO; wait`]);
    expect(box.read('saved')).toBe('ok\n');
  });

  test('lets a trap finish its clean-up', async ({ box }) => {
    const script = "trap 'sleep .6 && echo ok > saved; exit' TERM; echo GO; while :; do sleep .05; done";
    expect((await box.run(['-u', 'GO', '-c', script])).status).toBe(0);
    expect(box.read('saved')).toBe('ok\n');
  });

  test('keeps reading, so a dying command never sees a broken pipe', async ({ box }) => {
    const script =
      "trap 'head -c 3000000 /dev/zero && echo ok > saved; exit' TERM; echo GO; while :; do sleep .05; done";
    const { status, stdout, stderr } = await box.run(['-u', 'GO', '-c', script]);
    expect({ status, stdout, saved: box.read('saved') }).toEqual({ status: 0, stdout: 'GO\n', saved: 'ok\n' });
    expect(stderr).toMatch(ONLY_MATCHED);
  });

  test('passes on an interrupt that comes during the stop, and keeps its verdict', async ({ box }) => {
    const running = box.start(['-u', 'counting', '-s', 'USR2', '-k', '0', '--keep-output', 'node', COUNTER]);
    await running.printed('got SIGUSR2');
    running.child.kill('SIGTERM');
    expect(await running.done).toMatchObject({ status: 0, stdout: 'counting\ngot SIGUSR2\ngot SIGTERM\n' });
  });
});

describe('a command that ends by itself', () => {
  test('has its leftovers stopped and named', async ({ box }) => {
    const { status, stdout, stderr } = await box.run(['-u', 'GO', '-c', 'sleep 40 & echo done; exit 5']);
    expect({ status, stdout }).toEqual({ status: 5, stdout: 'done\n' });
    expect(stderr).toMatch(
      /exited with status 5 after [\d.]+s without a match; stopped 1 process that it left behind \(sleep\)/,
    );
  });

  test('is not waited for when its leftovers do not hold the output', async ({ box }) => {
    const { status } = await box.run(['-u', 'GO', '--linger', '1h', '-c', 'sleep 40 >/dev/null 2>&1 & exit 0']);
    expect(status).toBe(0);
  });
});

test("after --, Node's own --env-file reaches the command", async ({ box }) => {
  const result = await box.run(['-q', '-t', '20', '--', 'echo', '--env-file', 'missing']);
  expect(result).toMatchObject({ status: 0, stdout: '--env-file missing\n' });
});
