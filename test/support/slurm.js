import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname, userInfo } from 'node:os';
import { Sandbox, until } from './sandbox.js';

export const MPI_ON_LOOPBACK = {
  OMPI_ALLOW_RUN_AS_ROOT: '1',
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
  OMPI_MCA_rmaps_base_oversubscribe: '1',
  // Ranks that wait by spinning take minutes on a busy machine.
  OMPI_MCA_mpi_yield_when_idle: '1',
  OMPI_MCA_btl: 'self,vader',
  OMPI_MCA_oob_tcp_if_include: 'lo',
};

/** Ranks on two nodes cannot share memory, and the second node has no address to look up. */
export const MPI_ON_TWO_NODES = {
  ...MPI_ON_LOOPBACK,
  OMPI_MCA_btl: 'self,tcp',
  OMPI_MCA_btl_tcp_if_include: 'lo',
  OMPI_MCA_if_base_do_not_resolve: '1',
  OMPI_MCA_hwloc_base_binding_policy: 'none',
  PMIX_MCA_gds: 'hash',
};

/** Starts a Slurm cluster of two nodes on loopback. Slurm's commands reach it when they are given `env`. */
export async function startSlurm() {
  const cluster = new Sandbox();
  try {
    const env = await boot(cluster);
    const queue = async () => (await cluster.bash('squeue -h', { env })).stdout;
    return {
      env,
      queue,
      queueEmpties: () => until(async () => (await queue()) === '', 90_000),
      dispose: () => cluster.dispose(),
    };
  } catch (error) {
    await cluster.dispose();
    throw error;
  }
}

async function boot(cluster) {
  const [controllerPort, ...nodePorts] = await freePorts(3);
  const { dir } = cluster;
  const host = hostname().split('.')[0];
  const nodes = [host, 'second'];
  const settings = {
    ClusterName: 'test',
    SlurmctldHost: `${host}(127.0.0.1)`,
    SlurmUser: userInfo().username,
    SlurmdUser: userInfo().username,
    SlurmctldPort: controllerPort,
    AuthType: 'auth/munge',
    AuthInfo: `socket=${dir}/munge.sock`,
    CommunicationParameters: 'NoCtldInAddrAny,NoInAddrAny',
    ProctrackType: 'proctrack/linuxproc',
    TaskPlugin: 'task/none',
    MpiDefault: 'none',
    StateSaveLocation: `${dir}/state`,
    SlurmdSpoolDir: `${dir}/spool.%n`,
    SlurmctldPidFile: `${dir}/controller.pid`,
    SlurmdPidFile: `${dir}/%n.pid`,
    SelectType: 'select/cons_tres',
    SlurmdParameters: 'config_overrides',
    NodeName: nodes.map((name, at) => `${name} NodeHostname=${host} NodeAddr=127.0.0.1 Port=${nodePorts[at]} CPUs=2`),
    PartitionName: 'main Nodes=ALL Default=YES State=UP',
  };
  cluster.write(
    'slurm.conf',
    Object.entries(settings)
      .flatMap(([name, values]) => [values].flat().map((value) => `${name}=${value}\n`))
      .join(''),
  );
  cluster.write('munge.key', crypto.getRandomValues(new Uint8Array(128)), 0o600);
  for (const folder of ['state', ...nodes.map((name) => `spool.${name}`)]) mkdirSync(cluster.path(folder));
  const env = { SLURM_CONF: cluster.path('slurm.conf') };

  const files = Object.entries({ socket: 'sock', 'key-file': 'key', 'pid-file': 'pid', 'seed-file': 'seed' });
  cluster.spawn('/usr/sbin/munged', ['-F', '-f', ...files.map(([flag, ending]) => `--${flag}=${dir}/munge.${ending}`)]);
  await until(() => cluster.has('munge.sock'));
  cluster.spawn('/usr/sbin/slurmctld', ['-D'], { env });
  for (const name of nodes) cluster.spawn('/usr/sbin/slurmd', ['-D', '-N', name], { env });
  await until(async () => (await cluster.bash('sinfo -h -o %t', { env })).stdout === 'idle\n', 90_000);
  return env;
}

export async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}
