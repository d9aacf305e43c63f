// Steady values of real runs, beside what other tools make of the same samples.
import { expect } from 'vitest';
import { textsOf } from '../show/svg.js';
import { useConda } from '../support/conda.js';
import { codeUnder } from '../support/recipes.js';
import { ROOT } from '../support/sandbox.js';
import { test } from '../support/test.js';

/** A Lennard-Jones crystal that a weak thermostat heats until it melts. */
const HEATING = `
  units lj
  lattice fcc 0.8442
  region box block 0 4 0 4 0 4
  create_box 1 box
  create_atoms 1 box
  mass 1 1.0
  velocity all create 0.1 1
  pair_style lj/cut 2.5
  pair_coeff 1 1 1.0 1.0
  fix move all nve
  fix heat all langevin 1.5 1.5 1.0 1
  thermo_style custom step temp pe press
  thermo 20
  run 60000
`;

/** A margin is this many standard errors: 1.2 times Student's t. */
const ERRORS_IN_A_MARGIN = 2.38;

test("on a LAMMPS run, the start-up, the mean and its error agree with pymbar's", async ({ box }) => {
  box.write('in.heat', HEATING);
  const names = ['Temp', 'PotEng', 'Press'];
  const conditions = names.flatMap((name) => ['--stop-if', `margin(${name}) < 0`]);
  const files = ['--report', 'r.json', '--values', 'v.csv'];
  const { status, stderr } = await box.run([...conditions, ...files, '--', 'lmp', '-log', 'none', '-in', 'in.heat']);
  expect(status, stderr).toBe(0);

  for (const name of names) {
    const { count, steady } = box.json('r.json').values[name];
    const peer = await box.bash(
      `grep ,${name}, v.csv | cut -d, -f3 | /usr/bin/python3 ${ROOT}test/fixtures/pymbar-steady.py`,
    );
    expect(peer.status, peer.stderr).toBe(0);
    const pymbar = JSON.parse(peer.stdout);
    const figures = JSON.stringify({ name, steady, pymbar });
    expect(steady.from, figures).toBeGreaterThan(10);
    // pymbar's cut wanders once the start-up is over, and is usually the later. The means show if ours is too early.
    expect(Math.abs(steady.from - pymbar.from), figures).toBeLessThan(count / 4);
    expect(Math.abs(steady.mean - pymbar.mean), figures).toBeLessThan(steady.margin / 2);
    expect(steady.margin / ERRORS_IN_A_MARGIN / pymbar.error, figures).toSatisfy((ratio) => ratio > 0.7 && ratio < 1.4);
  }
});

test("the manual's GROMACS run stops at its margin, with the mean that gmx energy gives", async ({ box }) => {
  const [command] = codeUnder('docs/conditions.md', 'A noisy value');
  const { status, stderr } = await box.bash(`
    ${useConda('gromacs')}; BOX=2 sh ${ROOT}test/fixtures/gromacs.sh || exit
    ${command.replace('pipewatch', 'pipewatch --strict --report r.json')}`);
  expect(status, stderr).toBe(0);
  const { count, steady } = box.json('r.json').values.Temperature;

  // The first sample is at 0 ps, and there is one every 0.2 ps.
  const span = `-b ${(steady.from - 1.5) * 0.2} -e ${(count - 0.5) * 0.2}`;
  const { stdout } = await box.bash(`${useConda('gromacs')}; echo Temperature | gmx energy -f md.edr ${span}`);
  expect(steady.mean).toBeCloseTo(Number(/^Temperature +(\S+)/m.exec(stdout)[1]), 2);
  expect([steady.from > 5, steady.margin < 3, Math.abs(steady.mean - 300) < 3 * 3]).toEqual([true, true, true]);
  expect(textsOf(box.read('water.svg'))).toContainEqual(expect.stringMatching(/^steady at \d+\.\d ± [0-3]\.\d from/));
});
