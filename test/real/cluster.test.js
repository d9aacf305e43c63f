import { readdirSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect } from 'vitest';
import { useConda } from '../support/conda.js';
import { endlessMelt } from '../support/packages.js';
import { run, SAVED, strictly } from '../support/profiles.js';
import { DECOMPOSE, FOAM_ENV, lastWritten, pitzDaily } from '../support/programs.js';
import { demoSolver, program, recipe } from '../support/recipes.js';
import { ROOT } from '../support/sandbox.js';
import { MPI_ON_LOOPBACK, MPI_ON_TWO_NODES, startSlurm } from '../support/slurm.js';
import { ONLY_MATCHED, test } from '../support/test.js';

test.for(['', 'portable'])('no rank of LAMMPS survives under mpirun %s', async (backEnd, { box }) => {
  box.write('in.melt', endlessMelt());
  const env = { ...MPI_ON_LOOPBACK, PIPEWATCH_BACKEND: backEnd };
  const { status, stdout, stderr } = await box.bash(
    "pipewatch --stop-if 'Temp < 1.65' -k 30 mpirun -np 2 lmp -log none -in in.melt",
    { env },
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/\n +150 +1\.64.*\n$/);
  expect(stderr).toMatch(/^pipewatch: Temp .* samples\npipewatch: matched .*\n$/);
  expect(stderr).toContain('stopped 3 processes');
});

describe("MPICH's mpirun", () => {
  const ONE_HOST = '127.0.0.1';
  // It takes these for two hosts, and its launcher "fork" starts the ranks of both here.
  const TWO_HOSTS = '127.0.0.1,127.0.0.2';
  const mpirun = (hosts) => `mpirun -launcher fork -iface lo -hosts ${hosts} -np 2 ./solver`;

  /** Each rank notes the signal, and waits for the other to have had it too. */
  function ranksThatCatch(box, signal) {
    const script = [
      `trap 'echo ${signal} >> got.$PMI_RANK' ${signal}`,
      'echo up',
      'until [ -e got.0 -a -e got.1 ]; do sleep .05; done',
      'exit 0',
    ];
    program(box, 'solver', script.join('\n'));
  }

  test.for([
    ['USR2', ONE_HOST],
    ['USR1', TWO_HOSTS],
  ])('%s reaches each rank once on %s, and mpirun lives to see them end', async ([signal, hosts], { box }) => {
    ranksThatCatch(box, signal);
    const options = `--until up --count 2 --stop-signal ${signal}`;
    const result = await run(box, `${useConda('mpich')}; pipewatch ${options} -- ${mpirun(hosts)}`);
    expect(result).toMatchObject({ ...SAVED, child: { code: 0 } });
    expect([box.read('got.0'), box.read('got.1')]).toEqual([`${signal}\n`, `${signal}\n`]);
  });

  test('it cannot pass USR2 on to another host, which a warning says while the run goes on', async ({ box }) => {
    ranksThatCatch(box, 'USR2');
    const script = `${useConda('mpich')}; exec pipewatch --until never --stop-signal USR2 -- ${mpirun(TWO_HOSTS)}`;
    const running = box.spawn('bash', ['-c', script]);
    await running.printed('only the ranks on this host will get it', 'stderr');
    running.child.kill('SIGTERM');
    expect([(await running.done).signal, box.read('got.0')]).toEqual(['SIGTERM', 'USR2\n']);
  });

  test('control: it dies of USR2', async ({ box }) => {
    ranksThatCatch(box, 'USR2');
    const running = box.spawn('bash', ['-c', `${useConda('mpich')}; exec ${mpirun(ONE_HOST)}`]);
    await running.printed('up\nup\n');
    running.child.kill('SIGUSR2');
    expect((await running.done).signal).toBe('SIGUSR2');
    await box.killAll();
  });
});

describe('a Slurm cluster', () => {
  let cluster;

  beforeAll(async () => {
    cluster = await startSlurm();
  });

  afterAll(() => cluster?.dispose());

  test("no task survives, and srun's abort messages are not shown", async ({ box }) => {
    demoSolver(box);
    const { status, stderr } = await box.bash(recipe('Slurm')[0].replace('--stop-signal TERM', ''), {
      env: cluster.env,
    });
    expect(status).toBe(0);
    expect(stderr).toMatch(ONLY_MATCHED);
    await cluster.queueEmpties();
  });

  test.for([1, 2])(
    'the step is cancelled after %i INT, though srun answers the first with a message',
    async (count, { box }) => {
      const running = box.start(['-u', 'never', '-k', '1.5', 'srun', 'sh', '-c', 'echo up; exec sleep 400'], {
        env: cluster.env,
      });
      await running.printed('up');
      running.child.kill('SIGINT');
      await running.printed('interrupt', 'stderr');
      if (count === 2) running.child.kill('SIGINT');
      expect((await running.done).signal).toBe('SIGINT');
      await cluster.queueEmpties();
    },
  );

  test.for(['TERM', 'USR1'])('%s reaches each task on two nodes once, and lets it save', async (signal, { box }) => {
    const solver = [
      `trap 'echo $SLURMD_NODENAME >> got.$SLURM_PROCID' ${signal}`,
      'touch up.$SLURM_PROCID',
      'until [ -e got.$SLURM_PROCID ]; do [ -e up.0 -a -e up.1 ] && echo MIN STEP LENGTH; sleep .1; done',
      'sleep 1.5; cat got.$SLURM_PROCID >> saved',
    ];
    program(box, 'solver', solver.join('\n'));
    const line = recipe('Slurm')[0].replace('TERM', signal).replace('-n 2', '-N 2');
    const { status, stderr } = await box.bash(line, { env: cluster.env });
    expect([status, stderr]).toEqual([0, expect.stringMatching(ONLY_MATCHED)]);
    const nodes = box.read('saved').trim().split('\n');
    expect([nodes.length, new Set(nodes).size]).toEqual([2, 2]);
    await cluster.queueEmpties();
  });

  test('OpenFOAM under mpirun on two nodes writes its fields', async ({ box }) => {
    box.write('run', `${pitzDaily()} && ${DECOMPOSE} && ${strictly(recipe('MPI')[0])}`);
    const env = { ...cluster.env, ...MPI_ON_TWO_NODES, ...FOAM_ENV };
    const { status, stderr } = await box.bash('salloc -Q -N 2 -n 2 bash run', { env });
    expect([status, stderr]).toEqual([0, expect.stringContaining('Forwarding signal')]);
    for (const part of ['processor0', 'processor1']) expect(lastWritten(box, part)).toBeGreaterThan(10);
    await cluster.queueEmpties();
  });

  test('GROMACS saves before the time limit, and a second job goes on from there', async ({ box }) => {
    // Only the second job finds a checkpoint, and it ends at its first samples.
    const job = recipe('Slurm')[1]
      .replace(
        /'mean.*?'/,
        () => '"$([ -e md.cpt ] && echo count\\(Step\\) \\> 1 || echo Step \\< 0)" --report $SLURM_JOB_ID.json',
      )
      .replace('23h45m', '$([ -e md.cpt ] && echo 100 || echo 8)')
      .replace('mdrun', 'mdrun -nt 1');
    box.write('job.sh', job);
    const start = `${useConda('gromacs')}; sh ${ROOT}test/fixtures/gromacs.sh && sbatch job.sh`;
    expect((await box.bash(start, { env: cluster.env })).status).toBe(0);
    await cluster.queueEmpties();
    const names = readdirSync(box.dir).filter((name) => name.endsWith('.json'));
    const [first, second] = names.sort((a, b) => Number.parseInt(a, 10) - Number.parseInt(b, 10)).map(box.json);
    expect([first, second]).toMatchObject([
      { outcome: 'timeout', cleanStop: true, warnings: [] },
      { exitStatus: 0, outcome: 'matched', cleanStop: true },
    ]);
    expect(second.values.Step.first).toBeGreaterThanOrEqual(first.values.Step.last);
  });
});
