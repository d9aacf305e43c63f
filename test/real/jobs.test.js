// Jobs and servers that pipewatch reaches through their files.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { afterAll, beforeAll, describe, expect } from 'vitest';
import { endlessMelt } from '../support/packages.js';
import { demoSolver, program, recipe } from '../support/recipes.js';
import { MPI_ON_LOOPBACK, startSlurm } from '../support/slurm.js';
import { test } from '../support/test.js';

describe('a job submitted with sbatch', () => {
  let cluster;
  beforeAll(async () => {
    cluster = await startSlurm();
  });
  afterAll(() => cluster?.dispose());

  test.for([
    ['by its name', '0.1', 0, (line) => line],
    ['by a glob', '100', 123, (line) => line.replace('slurm-$job.out', 'slurm-*.out')],
  ])('is watched %s, and leaves the queue', async ([, relaxation, expected, adapt], { box }) => {
    demoSolver(box, relaxation);
    program(box, 'job.sh', 'exec ./solver');
    const { status, stderr } = await box.bash(adapt(recipe('Watch a batch job from the login node')[0]), {
      env: cluster.env,
    });
    expect({ status, stderr }).toEqual({ status: expected, stderr: expect.stringMatching(/ on slurm-\d+\.out /) });
    await cluster.queueEmpties();
  });

  test('is found on a site where sbatch also prints the cluster', async ({ box }) => {
    demoSolver(box, '0.1');
    program(box, 'job.sh', 'exec ./solver');
    const script = `sbatch() { echo "$(command sbatch "$@");test"; }\n${recipe('Watch a batch job from the login node')[0]}`;
    expect((await box.bash(script, { env: cluster.env })).status).toBe(0);
    await cluster.queueEmpties();
  });

  test.for([
    ['converges', 'exec ./solver', 0],
    ['ends too soon', 'echo residual = 1', 122],
    ['fails', 'echo residual = 1; exit 7', 7],
  ])('is seen to end under --wait when it %s', async ([, script, expected], { box }) => {
    demoSolver(box, '0.1');
    program(box, 'job.sh', script);
    const { status, stderr } = await box.bash(recipe('Watch a batch job from the login node')[1], { env: cluster.env });
    expect({ status, stderr }).toEqual({ status: expected, stderr: expect.not.stringContaining('may be missing') });
    await cluster.queueEmpties();
  });
});

test.for([0, 1])('MPI rank %i is found to hang while the other prints', async (rank, { box }) => {
  const steps = `for step in $(seq 400); do echo step = $step; [ $me = ${rank} ] && sleep 40; sleep .1; done`;
  program(box, 'solver', `me=$OMPI_COMM_WORLD_RANK; ${steps} > rank$me.log`);
  const { status, stderr } = await box.bash(recipe('MPI')[2].replace('1m', '8s'), { env: MPI_ON_LOOPBACK });
  expect([status, stderr]).toEqual([123, expect.stringContaining('step = 1')]);
  expect(box.processes()).toEqual([]);
});

test("an MPI run stops on one rank's log", async ({ box }) => {
  // Only the second partition is cool enough.
  const input = endlessMelt()
    .replace(/^(velocity\s+all create) \S+/m, 'variable t world 6.0 3.0\n$1 $t')
    .replace(/^run/m, 'thermo_modify flush yes\nrun');
  box.write('in.melt', input);
  const { status } = await box.bash(recipe('MPI')[1], { env: MPI_ON_LOOPBACK });
  const { match, stopped } = box.json('run.json');
  expect([status, match.source, stopped.filter(({ name }) => name === 'lmp').length]).toEqual([0, 'log.lammps.1', 2]);
});

describe('Redis, which forks away from its launcher and writes over its environment', () => {
  async function freePort() {
    const server = createServer().listen(0, '127.0.0.1');
    await once(server, 'listening');
    const { port } = server.address();
    await once(server.close(), 'close');
    return { PORT: String(port) };
  }

  test('is reached by --then, and is gone afterwards', async ({ box }) => {
    const { status, stdout, stderr } = await box.bash(recipe('Wait for a server')[1], { env: await freePort() });
    expect({ status, stdout, stderr }).toEqual({
      status: 0,
      stdout: 'PONG\n',
      stderr: expect.stringMatching(/^pipewatch: matched .*stopped 1 process.*\n$/),
    });
  });

  test('is left running, and is found by --stop', async ({ box }) => {
    const env = await freePort();
    const start = recipe('Wait for a server')[1].replace(/--then ".*"/, '--leave-running --log log --report r.json');
    expect((await box.bash(`${start}redis-cli -p $PORT ping`, { env })).stdout).toBe('PONG\n');
    expect((await box.run(['--stop', 'r.json'])).stderr).toContain('stopped 1 process (redis-server)');
  });
});

describe('a process that pipewatch did not start', () => {
  test('is refused if it may not be signalled', async ({ box }) => {
    const job = box.spawn('setpriv', ['--reuid', '65534', 'sh', '-c', 'echo up; exec sleep 40']);
    await job.printed('up');
    const { status, stderr } = await box.bash(`setpriv --bounding-set -kill pipewatch -t .1 --pid ${job.child.pid}`);
    expect([status, stderr, box.processes()]).toEqual([
      125,
      expect.stringContaining('may not be signalled'),
      [job.child.pid],
    ]);
    await box.killAll();
  });

  const REUSE =
    'until [ "$stranger" = $pid ]; do echo $((pid - 1)) > /proc/sys/kernel/ns_last_pid; setsid sleep 40 & stranger=$!; done';
  const STATE = "echo status $?; cut -d' ' -f3 /proc/$stranger/stat";
  test.for([
    [
      '--pid',
      `sleep 40 & pid=$!; echo x=nan > log
       pipewatch --pid $pid --file log --stop-if 'x < 0' 2> said & watcher=$!
       until grep -qs nan said; do sleep .05; done
       kill -STOP $watcher; kill $pid; wait $pid; sleep .1; ${REUSE}
       echo x=-1 >> log; kill -CONT $watcher; wait $watcher; ${STATE}`,
    ],
    [
      '--stop',
      `pipewatch -u UP --no-echo --leave-running --log log --report r.json -c 'echo $$ > pid; echo UP; exec sleep 40'
       read -r pid < pid; kill $pid; while [ -e /proc/$pid ]; do sleep .05; done; ${REUSE}
       pipewatch --stop r.json; ${STATE}`,
    ],
  ])("is spared by %s if it was given a dead process's pid", async ([, scene], { box }) => {
    box.write('scene.sh', scene);
    expect((await box.bash('unshare --pid --fork --mount-proc bash scene.sh')).stdout).toBe('status 0\nS\n');
  });
});

test('a C program that buffers its line gets the hint after ten seconds, and the advice works', async ({ box }) => {
  box.write('ready.c', '#include <stdio.h>\n#include <unistd.h>\nint main(void) { puts("ready"); sleep(100); }\n');
  await box.bash('gcc -o ready ready.c');
  const running = box.start(['-u', 'ready', './ready']);
  await running.printed('try --pty', 'stderr');
  running.child.kill('SIGTERM');
  await running.done;
  expect((await box.run(['-u', 'ready', '--pty', './ready'])).status).toBe(0);
});

test('a name that has no sample after a minute of output gets its warning during the run', async ({ box }) => {
  const running = box.start(['--stop-if', 'temp < 1', '-c', 'echo Temp = 5; sleep 100']);
  await running.printed('did you mean Temp?', 'stderr');
  running.child.kill('SIGTERM');
  expect((await running.done).stderr.match(/has had no sample/g)).toHaveLength(1);
});
