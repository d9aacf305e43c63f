// The profile for GROMACS, on the real program.
import { expect } from 'vitest';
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

test('fails when it blows up, and at an error', async ({ box }) => {
  const unstable =
    "sed -i 's/^dt.*/dt = 0.04/; s/^gen-temp.*/gen-temp = 90000\\nverlet-buffer-tolerance = -1/' md.mdp; gmx grompp -f md.mdp -c box.gro -o md.tpr -maxwarn 9";
  expect(await run(box, `${setUp()}; ${unstable}; ${line}`)).toMatchObject(failedAt('can not be settled'));
  expect(await run(box, `${useConda('gromacs')}; rm md.tpr; ${line}`)).toMatchObject(failedAt('Error in user input'));
});
