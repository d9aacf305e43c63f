// The profile for OpenFOAM, on the real program.
import { expect } from 'vitest';
import { example, failedAt, run, SAVED, SOLVER_ENV } from '../support/profiles.js';
import { DECOMPOSE, foamCase, lastWritten, pitzDaily } from '../support/programs.js';
import { codeUnder, recipe } from '../support/recipes.js';
import { test } from '../support/test.js';

const early = example('openfoam').replace('residual < 1e-3', 'Time > 5');

test("the guide's first real solver stops at the step that it names, with its fields written", async ({ box }) => {
  const [script] = codeUnder('docs/guide.md', 'Stop a real solver with its results saved');
  const { status, stderr } = await box.bash(script);
  expect({ status, stderr }).toEqual({ status: 0, stderr: expect.stringMatching(/Time .* 12 samples/) });
  expect(lastWritten(box, 'pitzDaily')).toBeGreaterThanOrEqual(12);
});

test('pitzDaily stops where its own control would, and goes on from the fields', async ({ box }) => {
  expect(await run(box, `${pitzDaily()} && ${example('openfoam')}`)).toMatchObject({
    ...SAVED,
    values: { Time: { last: 282 } },
  });
  const written = lastWritten(box);
  expect([written >= 282, written <= 290]).toEqual([true, true]);
  const again = await run(box, `sed -i '/^startFrom/s/startTime/latestTime/' system/controlDict; ${early}`);
  expect(again.values.Time.first).toBe(written + 1);
});

test('reads the first p of a step, and spares a shell and tee', async ({ box }) => {
  const correct = "sed -i 's/nNonOrthogonalCorrectors 0/nNonOrthogonalCorrectors 1/' system/fvSolution";
  const result = await run(box, `${pitzDaily()} && ${correct} && ${early.replace(/-- (.*)/, "-c '$1 | tee log'")}`);
  const [, first] = /^Time = 6\n.*?for p, Initial residual = ([^,]+)/ms.exec(box.read('log'));
  expect(result).toMatchObject({ ...SAVED, values: { p: { count: 6, last: Number(first) } } });
  expect([lastWritten(box) >= 6, box.read('log')]).toEqual([true, expect.stringMatching(/\nEnd\s+$/)]);
});

test('writes its fields under mpirun, every time', async ({ box }) => {
  await box.bash(`${pitzDaily()} && ${DECOMPOSE}`, { env: SOLVER_ENV });
  for (let round = 0; round < 3; round++) {
    expect(await run(box, `rm -rf processor*/[1-9]*; ${recipe('MPI')[0]}`)).toMatchObject(SAVED);
    for (const part of ['processor0', 'processor1']) expect(lastWritten(box, part)).toBeGreaterThan(10);
  }
});

test('names its switch while the run goes on', async ({ box }) => {
  await box.bash(`${pitzDaily()} && sed -i '/^endTime/s/2000/90000/' system/controlDict`, { env: SOLVER_ENV });
  const running = box.start(['--profile', 'openfoam', 'simpleFoam'], { env: SOLVER_ENV });
  await running.printed('-opt-switch stopAtWriteNowSignal=12', 'stderr');
  running.child.kill('SIGTERM');
  expect((await running.done).signal).toBe('SIGTERM');
});

test('passes a healthy run, and fails one with an error or a crash', async ({ box }) => {
  const line = 'pipewatch --profile openfoam icoFoam';
  expect(await run(box, `${foamCase('/icoFoam/cavity/cavity')} && ${line}`)).toMatchObject({
    exitStatus: 0,
    codes: [],
  });
  const unstable = "sed -i 's/(1 0 0)/(1e9 0 0)/' 0/U; export FOAM_SIGFPE=true";
  expect(await run(box, `${unstable}; ${line}`)).toMatchObject(failedAt('sigFpe'));
  expect(await run(box, `rm 0/p; ${line}`)).toMatchObject(failedAt('FOAM FATAL'));
});
