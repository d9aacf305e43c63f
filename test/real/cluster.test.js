import { mkdirSync } from 'node:fs';
import { hostname, userInfo } from 'node:os';
import { afterAll, beforeAll, describe, expect } from 'vitest';
import { endlessMelt } from '../support/packages.js';
import { demoSolver, recipe } from '../support/recipes.js';
import { Sandbox, until } from '../support/sandbox.js';
import { ONLY_MATCHED, test } from '../support/test.js';

const MPI_ON_LOOPBACK = {
  OMPI_ALLOW_RUN_AS_ROOT: '1',
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
  OMPI_MCA_rmaps_base_oversubscribe: '1',
  OMPI_MCA_btl: 'self,vader',
  OMPI_MCA_oob_tcp_if_include: 'lo',
};

test.for(['', 'portable'])('no rank of LAMMPS survives under mpirun %s', async (backEnd, { box }) => {
  box.write('in.melt', endlessMelt());
  const env = { ...MPI_ON_LOOPBACK, PIPEWATCH_BACKEND: backEnd };
  const { status, stdout, stderr } = await box.bash(recipe('MPI')[0], { env });
  expect(status).toBe(0);
  expect(stdout).toMatch(/\n +150 +1\.64.*\n$/);
  expect(stderr).toMatch(ONLY_MATCHED);
  expect(stderr).toContain('stopped 3 processes');
});

describe('a one-node Slurm cluster', () => {
  let cluster;
  let env;
  const queueEmpties = () => until(async () => (await cluster.bash('squeue -h', { env })).stdout === '', 90_000);

  beforeAll(async () => {
    cluster = new Sandbox();
    const { dir } = cluster;
    const host = hostname().split('.')[0];
    const settings = {
      ClusterName: 'test',
      SlurmctldHost: `${host}(127.0.0.1)`,
      SlurmUser: userInfo().username,
      SlurmdUser: userInfo().username,
      SlurmctldPort: 16817,
      SlurmdPort: 16818,
      AuthType: 'auth/munge',
      AuthInfo: `socket=${dir}/munge.sock`,
      CommunicationParameters: 'NoCtldInAddrAny,NoInAddrAny',
      ProctrackType: 'proctrack/linuxproc',
      TaskPlugin: 'task/none',
      MpiDefault: 'none',
      StateSaveLocation: `${dir}/state`,
      SlurmdSpoolDir: `${dir}/spool`,
      SlurmctldPidFile: `${dir}/controller.pid`,
      SlurmdPidFile: `${dir}/node.pid`,
      SelectType: 'select/cons_tres',
      SlurmdParameters: 'config_overrides',
      NodeName: `${host} NodeAddr=127.0.0.1 CPUs=2 State=UNKNOWN`,
      PartitionName: 'main Nodes=ALL Default=YES State=UP',
    };
    cluster.write(
      'slurm.conf',
      Object.entries(settings)
        .map(([name, value]) => `${name}=${value}\n`)
        .join(''),
    );
    cluster.write('munge.key', crypto.getRandomValues(new Uint8Array(128)), 0o600);
    for (const folder of ['state', 'spool']) mkdirSync(cluster.path(folder));
    env = { SLURM_CONF: cluster.path('slurm.conf') };

    const files = Object.entries({ socket: 'sock', 'key-file': 'key', 'pid-file': 'pid', 'seed-file': 'seed' });
    cluster.spawn('/usr/sbin/munged', [
      '-F',
      '-f',
      ...files.map(([flag, ending]) => `--${flag}=${dir}/munge.${ending}`),
    ]);
    await until(() => cluster.has('munge.sock'));
    cluster.spawn('/usr/sbin/slurmctld', ['-D'], { env });
    cluster.spawn('/usr/sbin/slurmd', ['-D'], { env });
    await until(async () => (await cluster.bash('sinfo -h -o %t', { env })).stdout === 'idle\n', 90_000);
  });

  afterAll(() => cluster.dispose());

  test("no task survives, and srun's abort messages are not shown", async ({ box }) => {
    demoSolver(box);
    const { status, stderr } = await box.bash(recipe('Slurm')[0], { env });
    expect(status).toBe(0);
    expect(stderr).toMatch(ONLY_MATCHED);
    await queueEmpties();
  });

  test('--stop-command lets the tasks save first', async ({ box }) => {
    const solver = [
      '#!/bin/sh',
      "trap 'echo ok > saved.$SLURM_PROCID; exit' TERM",
      'touch up.$SLURM_PROCID',
      'while :; do [ -e up.0 -a -e up.1 ] && echo MIN STEP LENGTH; sleep .1; done',
    ];
    box.write('solver', solver.join('\n'), 0o755);
    const { status, stderr } = await box.bash(recipe('Slurm')[1], { env });
    expect(stderr).toMatch(ONLY_MATCHED);
    expect([status, box.read('saved.0'), box.read('saved.1')]).toEqual([0, 'ok\n', 'ok\n']);
    await queueEmpties();
  });
});
