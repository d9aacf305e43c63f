// The profiles whose solvers have no test file of their own, on the real programs.
import { describe, expect } from 'vitest';
import { example, FIXTURES, failedAt, run, SAVED } from '../support/profiles.js';
import { hardKnapsack } from '../support/programs.js';
import { test } from '../support/test.js';

describe('quantum-espresso', () => {
  const SET_UP = `ECUT=8 sh ${FIXTURES}/quantum-espresso.sh`;

  test('stops by request, and goes on from there', async ({ box }) => {
    const result = await run(box, `${SET_UP}; ${example('quantum-espresso')}`);
    expect(result).toMatchObject({ ...SAVED, stdout: expect.stringContaining('Program stopped by user request') });
    expect(['accuracy', 'energy', 'force'].filter((name) => result.values[name].count > 0)).toHaveLength(3);
    const again = await run(
      box,
      `sed -i "s/nstep/restart_mode='restart', nstep/" si.in; ${example('quantum-espresso')}`,
    );
    expect(again).toMatchObject({ ...SAVED, stdout: expect.stringMatching(/Atomic positions.* read from/) });
  });

  test('fails if it does not converge', async ({ box }) => {
    const script = `${SET_UP}; sed -i 's/conv_thr/electron_maxstep=2, conv_thr/' si.in; ${example('quantum-espresso')}`;
    expect(await run(box, script)).toMatchObject(failedAt('NOT achieved'));
  });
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
