// The profiles whose solvers have no test file of their own, on the real programs.
import { describe, expect } from 'vitest';
import { useConda } from '../support/conda.js';
import { example, FIXTURES, failedAt, run, SAVED } from '../support/profiles.js';
import { hardKnapsack } from '../support/programs.js';
import { test } from '../support/test.js';

const useNewerEspresso = () => `${useConda('qe')} OMPI_MCA_btl=self,sm`;

describe.for([
  ['Debian', () => ':'],
  ['conda-forge', useNewerEspresso],
])("quantum-espresso, %s's build", ([, useBuild]) => {
  const line = example('quantum-espresso');
  const setUp = () => `${useBuild()}; ECUT=8 sh ${FIXTURES}/quantum-espresso.sh`;

  test('stops by request, and goes on from there', async ({ box }) => {
    const result = await run(box, `${setUp()}; ${line}`);
    expect(result).toMatchObject({ ...SAVED, stdout: expect.stringContaining('Program stopped by user request') });
    expect(['accuracy', 'energy', 'force'].filter((name) => result.values[name].count > 0)).toHaveLength(3);
    const again = await run(box, `${useBuild()}; sed -i "s/nstep/restart_mode='restart', nstep/" si.in; ${line}`);
    expect(again).toMatchObject({ ...SAVED, stdout: expect.stringMatching(/Atomic positions.* read from/) });
  });

  test('a save that fails is warned of, though the profile allows any status', async ({ box }) => {
    const losingItsFolder = line.replace(' -- ', " --then 'mv out gone; touch out' -- ");
    const { exitStatus, stderr } = await run(box, `${setUp()}; ${losingItsFolder}`);
    // The error is an ordinary failure if it comes before --then has ended.
    expect([121, 123]).toContain(exitStatus);
    expect(stderr).toContain('Error in routine');
  });

  test('fails if it does not converge', async ({ box }) => {
    const script = `${setUp()}; sed -i 's/conv_thr/electron_maxstep=2, conv_thr/' si.in; ${line}`;
    expect(await run(box, script)).toMatchObject(failedAt('NOT achieved'));
  });

  test('fails at an error, also where two blanks stand before the routine', async ({ box }) => {
    const script = `${setUp()}; sed -i 's/ntyp=1/ntyp=-1/' si.in; ${line}`;
    expect(await run(box, script)).toMatchObject(failedAt('Error in routine  system_checkin'));
  });
});

test('quantum-espresso fails when a relaxation gives up, though it exits 0', async ({ box }) => {
  // Forces from so loose an SCF cycle are too noisy to meet these limits.
  const edits = [
    "s/'md'/'relax', forc_conv_thr=1e-12, etot_conv_thr=1e-14/",
    's/conv_thr=1e-8/conv_thr=1e-4/',
    's/&ions/& upscale=1, trust_radius_min=0.05/',
  ];
  const setUp = `${useNewerEspresso()}; ECUT=8 sh ${FIXTURES}/quantum-espresso.sh; sed -i "${edits.join('; ')}" si.in`;
  const line = example('quantum-espresso').replace('force < 0.1', 'force < 1e-9');
  expect(await run(box, `${setUp}; ${line}`)).toMatchObject(failedAt('bfgs failed'));
});

describe('cp2k', () => {
  test('ends by itself, and goes on from its restart file', async ({ box }) => {
    const result = await run(box, `cp ${FIXTURES}/cp2k-md.inp md.inp; ${example('cp2k')}`);
    expect(result).toMatchObject({ ...SAVED, stdout: expect.stringContaining('terminated by external request') });
    const again = await run(
      box,
      "sed -i 's/ STEPS .*/ STEPS 1/' h2-1.restart; pipewatch --profile cp2k cp2k.psmp h2-1.restart",
    );
    expect(again).toMatchObject({ exitStatus: 0, codes: [], stdout: expect.stringMatching(/Step number +(?!1\s)\d+/) });
  });

  test('fails at an error', async ({ box }) => {
    box.write('md.inp', '&NONSENSE\n');
    expect(await run(box, example('cp2k'))).toMatchObject(failedAt('[ABORT]'));
  });
});

describe('cbc', () => {
  test('writes its solution', async ({ box }) => {
    box.write('model.lp', hardKnapsack());
    expect(await run(box, example('cbc'))).toMatchObject(SAVED);
    expect(box.read('model.sol')).toMatch(/^Stopped on .* objective value/);
  });

  test('fails without a model, though it exits 0', async ({ box }) => {
    expect(await run(box, example('cbc'))).toMatchObject(failedAt('model not valid'));
  });
});
