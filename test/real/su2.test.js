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

test('fails when it diverges', async ({ box }) => {
  const script = `${setUp('CFL=1e4')}; sed -i s/EULER_IMPLICIT/EULER_EXPLICIT/ cavity.cfg; ${example('su2')}`;
  expect(await run(box, script)).toMatchObject(failedAt('SU2 has diverged'));
});

test('an unsteady run is stopped at once, with no step cut short, and goes on from its last files', async ({ box }) => {
  const unsteady = [
    'TIME_DOMAIN= YES',
    'TIME_MARCHING= DUAL_TIME_STEPPING-1ST_ORDER',
    'TIME_STEP= 0.01',
    'TIME_ITER= 1000000',
    'MAX_TIME= 1e6',
    'INNER_ITER= 10',
    'OUTPUT_FILES= (RESTART, RESTART_ASCII)',
    'OUTPUT_WRT_FREQ= 2',
    'SCREEN_OUTPUT= (TIME_ITER, INNER_ITER, RMS_PRESSURE)',
  ];
  box.write('unsteady', `${unsteady.join('\n')}\n`);
  const prepare = `${setUp()}; sed -i -E '/^(ITER|OUTPUT_|SCREEN_)/d' cavity.cfg; cat unsteady >> cavity.cfg`;
  const line = example('su2').replace(/'max.*?'/, "'Time_Iter > 4'");

  const result = await run(box, `${prepare}; ${line}`);
  expect(result).toMatchObject({ exitStatus: 121, codes: ['cannot-save', 'not-saved'], child: { signal: 'SIGKILL' } });
  const lastInnerOfEachStep = new Map(
    [...result.stdout.matchAll(/^\| +(\d+)\| +(\d+)\|/gm)].map(([, step, inner]) => [step, Number(inner)]),
  );
  expect(new Set([...lastInnerOfEachStep.values()].slice(0, -1))).toEqual(new Set([9]));

  const restart = "printf 'RESTART_SOL= YES\\nRESTART_ITER= 5\\nSOLUTION_FILENAME= restart\\n' >> cavity.cfg";
  const again = await run(box, `${prepare}; ${restart}; ${line.replace('--stop-if', '--allow not-saved --stop-if')}`);
  expect(again).toMatchObject({ exitStatus: 0, values: { Time_Iter: { first: 5 } } });
});
