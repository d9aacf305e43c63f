// The profile for GROMACS, on the real program.
import { readFileSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { useConda } from '../support/conda.js';
import { example, FIXTURES, failedAt, run, SAVED } from '../support/profiles.js';
import { test } from '../support/test.js';

const setUp = () => `${useConda('gromacs')}; sh ${FIXTURES}/gromacs.sh`;
const line = example('gromacs').replace('mdrun', 'mdrun -nt 1');

test('writes a checkpoint, and goes on from it', async ({ box }) => {
  const first = await run(box, `${setUp()}; ${line.replace('310', '500')}`);
  expect([first, box.has('md.cpt')]).toMatchObject([SAVED, true]);
  const again = await run(box, `${useConda('gromacs')}; ${line.replace(/'mean.*?'/, "'Step > 0'")} -cpi -noappend`);
  expect(again.values.Step.first).toBeGreaterThanOrEqual(900);
});

test('a run that ends by itself has no warning, and its closing timings are no Time', async ({ box }) => {
  const expecting = line.replace(/--stop-if '.*?'/, "--expect 'Time == 0.4 and Step == 200 and Temperature > 300'");
  const result = await run(box, `${setUp()}; ${expecting} -nsteps 200`);
  expect(result).toMatchObject({ exitStatus: 0, codes: [], values: { Time: { count: 3, last: 0.4 } } });
});

test('fails when it blows up, and at an error', async ({ box }) => {
  const unstable =
    "sed -i 's/^dt.*/dt = 0.04/; s/^gen-temp.*/gen-temp = 90000\\nverlet-buffer-tolerance = -1/' md.mdp; gmx grompp -f md.mdp -c box.gro -o md.tpr -maxwarn 9";
  expect(await run(box, `${setUp()}; ${unstable}; ${line}`)).toMatchObject(failedAt('can not be settled'));
  expect(await run(box, `${useConda('gromacs')}; rm md.tpr; ${line}`)).toMatchObject(failedAt('Error in user input'));
});

test('a checkpoint that cannot be written fails --strict, though the status is that of any stop', async ({ box }) => {
  const losingItsFolder = line.replace('310', '500').replace(' -- ', " --then 'rm -r saves' -- ");
  const result = await run(box, `${setUp()}; mkdir saves; ${losingItsFolder} -cpo saves/md.cpt`);
  expect(result).toMatchObject({
    exitStatus: 121,
    child: { code: 1 },
    codes: expect.arrayContaining(['late-failure']),
  });
});

test('a failure leaves the checkpoint as it was with --save-on, and overwrites it without', async ({ box }) => {
  expect(await run(box, `${setUp()}; ${line.replace('310', '500')}`)).toMatchObject(SAVED);
  const checkpoint = () => readFileSync(box.path('md.cpt'));
  const good = checkpoint();
  const failing = (options) =>
    `${useConda('gromacs')}; ${line.replace(/--stop-if '.*?'/, `--fail-if 'Temperature > 100' ${options}`)} -cpi -noappend`;

  expect(await run(box, failing('--save-on success,timeout'))).toMatchObject({ exitStatus: 123, cleanStop: null });
  expect(checkpoint().equals(good)).toBe(true);
  expect(await run(box, failing(''))).toMatchObject({ exitStatus: 123, cleanStop: true });
  expect(checkpoint().equals(good)).toBe(false);
});

describe('a minimisation', () => {
  const prepare = (integrator, steps) => `${setUp()}
    sed -i -E '/^(integrator|nsteps|nstlog|gen-|tcoupl)/d' md.mdp
    printf 'integrator = ${integrator}\\nnstlog = 1\\nnsteps = ${steps}\\nemtol = 0\\ndefine = -DFLEXIBLE\\n' >> md.mdp
    gmx grompp -f md.mdp -c box.gro -o md.tpr -maxwarn 9 >> make.log 2>&1`;

  test.for(['steep', 'cg'])('by %s says at its start that a stop will lose it', async (integrator, { box }) => {
    const result = await run(box, `${prepare(integrator, 1000000)}; ${line.replace(/'mean.*?'/, "'Step > 0'")}`);
    expect(result).toMatchObject({ exitStatus: 121, outcome: 'matched', codes: ['cannot-save', 'not-saved'] });
    expect(box.has('md.gro')).toBe(false);
  });

  test('does not keep the dynamics after it from saving', async ({ box }) => {
    const dynamics = `${setUp()}; mv md.tpr dynamics.tpr`;
    const job = line
      .replace(/'mean.*?'/, "'count(Temperature) > 9'")
      .replace(/-- (.*)/, "-c '$1 && exec gmx mdrun -nt 1 -deffnm dynamics'");
    const result = await run(box, `${dynamics}; ${prepare('steep', 20)}; ${job}`);
    expect([result, box.has('dynamics.cpt')]).toMatchObject([{ ...SAVED, codes: ['cannot-save'] }, true]);
  });

  test('has no warning if it ends by itself', async ({ box }) => {
    const result = await run(box, `${prepare('steep', 20)}; ${line.replace(/--stop-if '.*?'/, '')}`);
    expect([result, box.has('md.gro')]).toMatchObject([{ exitStatus: 0, codes: ['cannot-save'] }, true]);
  });
});
