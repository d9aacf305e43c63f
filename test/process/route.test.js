import { expect, test } from 'vitest';
import { routeOf } from '../../src/process/receivers/route.ts';

const ALL = 'INT TERM USR1 USR2';
const is = (name, caught = '', children = [], traits = {}) => ({ name, caught, children, traits });
const sh = (...children) => is('sh', '', children);
const mpirun = (...children) => is('mpirun', ALL, children);
const rank = (caught, ranks = 'here', children = []) => is('rank', caught, children, { ranks });
const srun = is('srun', '', [is('srun')]);
const stage = (name, caught, input, output) => is(name, caught, [], { input, output });
const fork = (name, caught, children) => is(name, caught, children, { commandLine: 'python train.py' });

const PLAIN = { catchesByDefault: () => false, mentions: () => false, awaited: () => [] };
const [ASKS, WAITS, PRINTS] = [{ mentions: () => true }, { awaited: () => [3] }, { bytesWritten: 900 }];
const script = (name, traits = {}, ...children) => is(name, ALL, children, { catchesByDefault: () => true, ...traits });

function listed({ name, caught, children, traits }, parent = 1, all = []) {
  const pid = all.length + 2;
  const catches = (signal) => caught.split(' ').includes(signal.slice(3));
  all.push({
    pid,
    parent,
    name,
    program: name,
    commandLine: name,
    cpuSeconds: 0,
    bytesWritten: 0,
    catches,
    ...PLAIN,
    ...traits,
  });
  for (const child of children) listed(child, pid, all);
  return all;
}

// biome-ignore format: a table, one tree to a row
test.for([
  ['a solver alone', 'USR2', is('solver', 'USR2'), 'solver'],
  ['a solver that would die of it', 'USR2', sh(is('solver', 'INT')), ''],
  ['a shell and tee', 'USR2', sh(stage('solver', 'USR2', undefined, 'a'), stage('tee', '', 'a')), 'solver'],
  ['a filter that catches it too', 'INT', sh(stage('solver', 'INT', undefined, 'a'), stage('tee', '', 'a', 'b'), stage('python', 'INT', 'b')), 'solver'],
  ['a solver that is fed', 'INT', sh(stage('cat', '', undefined, 'a'), stage('solver', 'INT', 'a')), 'solver'],
  ['a driver that catches it for itself', 'INT', is('python', 'INT', [sh(is('solver', 'INT'))]), 'solver'],
  ['two solvers side by side', 'TERM', sh(is('one', 'TERM'), is('two', 'TERM')), 'one two'],
  ['timeout around a solver that would die', 'TERM', is('timeout', ALL, [is('solver')]), ''],
  ['ssh, which would only hang up', 'TERM', is('ssh', 'TERM'), ''],
  ["a solver's forks", 'TERM', fork('main', 'TERM', [fork('worker', 'TERM'), fork('worker', 'TERM')]), 'main'],
  ["Python's spawned workers", 'INT', is('main', 'INT', [is('python -c from multiprocessing.spawn', 'INT')]), 'main'],
  ['a helper of a solver at work', 'TERM', is('solver', 'TERM', [is('logger', ALL)], { cpuSeconds: 60 }), 'solver'],
  ['a launcher that was slow to start', 'TERM', is('torchrun', 'TERM', [is('solver', 'TERM', [], { cpuSeconds: 60 })], { cpuSeconds: 5 }), 'solver'],
  ["a script's helper", 'INT', script('solver', ASKS, script('helper', PRINTS)), 'solver'],
  ["a compiled solver's helper", 'USR1', is('solver', 'USR1', [script('helper')]), 'solver'],
  ['a helper of a script whose library asks for it', 'INT', script('solver', PRINTS, script('helper')), 'solver'],
  ['a filter that is its child', 'INT', script('solver', { output: 'a' }, script('filter', { input: 'a', ...ASKS })), 'solver'],
  ['a filter of its stderr', 'INT', script('solver', { errorOutput: 'a' }, script('filter', { input: 'a', ...ASKS })), 'solver'],
  ['such a filter beside it', 'INT', sh(script('filter', { input: 'a' }), script('solver', { errorOutput: 'a' })), 'solver'],
  ['a driver that waits', 'INT', script('driver', { ...ASKS, ...WAITS, ...PRINTS }, script('solver')), 'solver'],
  ['a trap around a pipeline', 'INT', is('sh', 'INT', [script('solver', { output: 'a' }), stage('tee', '', 'a')], { awaited: () => [3, 4] }), 'solver'],
  ['a shell that sleeps beside its helper', 'USR1', is('solver', 'USR1', [script('helper'), is('sleep')], { awaited: () => [3, 4] }), 'solver'],
  ['a driver that polls', 'INT', script('driver', PRINTS, script('solver', ASKS)), 'solver'],
  ['a silent driver', 'INT', script('driver', {}, script('solver', PRINTS)), 'solver'],
  ['a runner that catches it', 'INT', is('uv', ALL, [script('solver')]), 'solver'],
  ['an MPI program alone', 'USR2', is('solver', 'USR2', [is('orted', ALL)]), 'solver'],
  ['an MPI program alone that would die', 'USR2', is('solver', '', [is('orted', ALL)]), ''],
  ['mpirun, which would double it', 'USR2', mpirun(rank('USR2'), rank('USR2')), 'rank rank'],
  ['mpirun, which would kill', 'TERM', mpirun(rank('TERM'), rank('TERM')), 'rank rank'],
  ['mpirun with ranks that would die', 'USR2', mpirun(rank(''), rank('')), ''],
  ["MPICH's proxy", 'USR1', is('mpiexec.hydra', ALL, [is('hydra_pmi_proxy', ALL, [rank('USR1')])]), 'rank'],
  ['ranks in wrappers', 'USR2', mpirun(rank('', 'here', [is('solver', 'USR2', [], { ranks: 'here' })])), 'solver'],
  ['several hosts', 'USR2', mpirun(rank('USR2', 'spread'), is('ssh', 'TERM')), 'mpirun'],
  ['several hosts of a Slurm job', 'USR2', mpirun(rank('USR2', 'spread'), srun), 'mpirun'],
  ['several hosts, with ranks that would die', 'USR2', mpirun(rank('', 'spread'), srun), ''],
  ['several hosts, and a signal that mpirun keeps', 'TERM', mpirun(rank('TERM', 'spread'), srun), 'rank (misses ranks)'],
  ['other hosts only', 'USR1', mpirun(is('ssh', 'TERM')), 'mpirun'],
  ['other hosts only, and a signal that mpirun keeps', 'TERM', mpirun(is('ssh', 'TERM')), ''],
  ['srun, which passes it on', 'USR2', sh(srun), 'srun'],
  ['srun, which would kill', 'TERM', sh(srun), 'step of srun'],
  ['a driver around srun', 'INT', is('python', 'INT', [srun]), 'step of srun'],
])('%s: %s', ([, signal, tree, expected]) => {
  const { receivers, steps, missesRanks } = routeOf(`SIG${signal}`, listed(tree));
  const names = [...receivers.map(({ name }) => name), ...steps.map(({ name }) => `step of ${name}`)];
  expect(names.join(' ') + (missesRanks ? ' (misses ranks)' : '')).toBe(expected);
});
