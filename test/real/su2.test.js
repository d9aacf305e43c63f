// The profile for SU2, on the real program.
import { expect } from 'vitest';
import { useConda } from '../support/conda.js';
import { example, FIXTURES, failedAt, run, SAVED } from '../support/profiles.js';
import { test } from '../support/test.js';

const setUp = (settings = '') => `${useConda('su2')}; ${settings} sh ${FIXTURES}/su2.sh`;

test('writes a restart file, and goes on from it', async ({ box }) => {
  expect(await run(box, `${setUp()}; ${example('su2')}`)).toMatchObject(SAVED);
  const restart = "printf 'RESTART_SOL= YES\\nSOLUTION_FILENAME= restart\\n' >> cavity.cfg";
  const again = await run(box, `${setUp()}; ${restart}; ${example('su2')}`);
  expect([again.values['rms[P]'].count, again.cleanStop]).toEqual([10, true]);
});

test('writes it under mpirun, which would kill it first', async ({ box }) => {
  const line = `pipewatch --profile su2 --stop-if 'count("rms[P]") > 0' -- mpirun -np 2 SU2_CFD cavity.cfg`;
  const result = await run(box, `${setUp('N=301')}; OMPI_MCA_btl=self,sm ${line}`);
  expect([result, box.has('restart.dat')]).toMatchObject([SAVED, true]);
});

test('fails at an error', async ({ box }) => {
  expect(await run(box, `${setUp()}; echo NONSENSE= 1 >> cavity.cfg; ${example('su2')}`)).toMatchObject(
    failedAt('Error Exit'),
  );
});
