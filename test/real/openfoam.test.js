// The profile for OpenFOAM, on the real program.
import { readFileSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { useConda } from '../support/conda.js';
import { debianFile } from '../support/packages.js';
import { example, failedAt, run, SAVED, SOLVER_ENV, strictly } from '../support/profiles.js';
import { DECOMPOSE, foamCase, lastWritten, pitzDaily } from '../support/programs.js';
import { codeUnder, recipe } from '../support/recipes.js';
import { ROOT } from '../support/sandbox.js';
import { test } from '../support/terminal-test.js';

const README_COMMAND = readFileSync(`${ROOT}README.md`, 'utf8').match(/^pipewatch .*--profile openfoam .*/m)[0];
const IN_CONTROL_DICT = 'OptimisationSwitches { stopAtWriteNowSignal 12; }';
const early = example('openfoam').replace('residual < 1e-3', 'Time > 5');

test("the guide's first real solver stops at the step that it names, with its fields written", async ({ box }) => {
  const [script] = codeUnder('docs/guide.md', 'Stop a real solver with its results saved');
  const { status, stderr } = await box.bash(strictly(script));
  expect({ status, stderr }).toEqual({ status: 0, stderr: expect.stringMatching(/Time .* 12 samples/) });
  expect(lastWritten(box, 'pitzDaily')).toBeGreaterThanOrEqual(12);
});

test('pitzDaily stops where its own control would, and goes on from the fields', async ({ box }) => {
  expect(await run(box, `${pitzDaily()} && ${README_COMMAND}`)).toMatchObject({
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
  const running = box.start(['--strict', '--profile', 'openfoam', 'simpleFoam'], { env: SOLVER_ENV });
  await running.printed('-opt-switch stopAtWriteNowSignal=12', 'stderr');
  await running.printed(IN_CONTROL_DICT, 'stderr');
  running.child.kill('SIGTERM');
  expect((await running.done).signal).toBe('SIGTERM');
});

test('passes a healthy run, and fails one with an error or a crash', async ({ box }) => {
  const line = 'pipewatch --profile openfoam icoFoam';
  expect(await run(box, `${foamCase('/icoFoam/cavity/cavity')} && ${line}`)).toMatchObject({
    exitStatus: 0,
    codes: [],
  });
  const unstable = "sed -i 's/(1 0 0)/(1e300 0 0)/' 0/U; export FOAM_SIGFPE=true";
  expect(await run(box, `${unstable}; ${line}`)).toMatchObject(failedAt('sigFpe'));
  expect(await run(box, `rm 0/p; ${line}`)).toMatchObject(failedAt('FOAM FATAL'));
});

test('the switch also works from controlDict, where OpenFOAM.org needs it', async ({ box }) => {
  const withoutArguments = early.replace(/ -opt-switch .*/, '');
  const result = await run(
    box,
    `${pitzDaily()} && echo '${IN_CONTROL_DICT}' >> system/controlDict && ${withoutArguments}`,
  );
  expect([result, lastWritten(box) >= 6]).toMatchObject([SAVED, true]);
});

/** Scripts that choose a build. The newer one runs the cases of the older, which it still reads. */
const BUILDS = [
  ['Debian', () => ':'],
  [
    'conda-forge',
    () => `${useConda('openfoam')}; export WM_PROJECT_DIR=$(dirname $(dirname $(command -v simpleFoam)))`,
  ],
];

describe.for(BUILDS)("%s's build", ([, useBuild]) => {
  test('stops with its fields written', async ({ box }) => {
    const result = await run(box, `${useBuild()}; ${pitzDaily()} && ${early}`);
    expect([result, lastWritten(box) >= 6]).toMatchObject([{ ...SAVED, values: { residual: { count: 6 } } }, true]);
  });

  test("the README's command fails a run that blows up, before its residuals collapse", async ({ box }) => {
    const coarsen =
      'perl -pi -e \'s/\\((\\d+) (\\d+) 1\\)/sprintf "(%d %d 1)", $1 \\/ 2, $2 \\/ 2/e\' system/blockMeshDict';
    const destabilise = "sed -i 's/consistent .*/consistent no;/; s/0\\.9;/0.7;/' system/fvSolution";
    const script = `${pitzDaily()} && ${coarsen} && blockMesh | grep nCells && ${destabilise} && ${README_COMMAND}`;
    expect(await run(box, `${useBuild()}; ${script}`)).toMatchObject({
      ...failedAt('continuity errors'),
      stdout: expect.stringContaining('nCells: 2991'),
    });
  });

  test("the zeros of an explicit solver are no success for the README's command", async ({ box }) => {
    const shorten = "sed -i 's/^endTime .*/endTime 0.1;/' system/controlDict";
    const command = README_COMMAND.replace('simpleFoam', 'rhoCentralFoam');
    const result = await run(
      box,
      `${useBuild()}; ${foamCase('/rhoCentralFoam/obliqueShock')} && ${shorten} && ${command}`,
    );
    expect(result).toMatchObject({ exitStatus: 122, match: null, values: { residual: { count: 0 } } });
    expect([result.values.Time.count > 20, result.codes]).toEqual([true, ['no-sample']]);
  });
});

test('reads the Time of a solver that indents it', async ({ box }) => {
  const command = early.replace('simpleFoam', 'shallowWaterFoam').replace('Time > 5', 'Time > 0.25');
  const prepare = `${foamCase('/shallowWaterFoam/squareBump')} && { [ -d 0 ] || cp -r 0.orig 0; } && setFields > fields.log`;
  expect(await run(box, `${prepare} && ${command}`)).toMatchObject({ ...SAVED, values: { Time: { last: 0.3 } } });
});

test('adjointOptimisationFoam, which would run on when asked, says so and is stopped at once', async ({ box }) => {
  const examples = debianFile('openfoam-examples', '/incompressible/adjointOptimisationFoam');
  const prepare = `cp -r ${examples}/sensitivityMaps/sbend/laminar/. . && cp -r ${examples}/resources/meshes/sbend/polyMesh constant`;
  const command = early.replace('simpleFoam', 'adjointOptimisationFoam');
  expect(await run(box, `${prepare} && find . -name '*.gz' -exec gunzip {} + && ${command}`)).toMatchObject({
    exitStatus: 121,
    codes: ['cannot-save', 'not-saved'],
  });
});

test('writes its fields though a stalled reader has blocked it in a write, which the signal would break', async ({
  box,
}) => {
  const endless = "sed -i 's/^endTime .*/endTime 1e4;/; s/^writeInterval .*/writeInterval 1e8;/' system/controlDict";
  const command = early.replace('simpleFoam', 'icoFoam').replace("--stop-if 'Time > 5'", '--timeout 3');
  const stalledReader = '{ until [ -n "$(ls -d */p | grep -vx 0/p)" -o -e ended ]; do sleep .1; done; cat > log; }';
  const prepare = `${foamCase('/icoFoam/cavity/cavity')} && ${endless}`;
  const result = await run(box, `${prepare} && { ${command}; touch ended; } | ${stalledReader}`);
  expect([result, lastWritten(box) > 0]).toMatchObject([{ exitStatus: 124, cleanStop: true, codes: [] }, true]);
});

test('Ctrl-C at a terminal leaves fields, from which it goes on', async ({ box, terminal }) => {
  await box.bash(pitzDaily(), { env: SOLVER_ENV });
  await terminal.run(`export WM_PROJECT_DIR=${SOLVER_ENV.WM_PROJECT_DIR}`);
  await terminal.type(strictly(README_COMMAND));
  await terminal.shows('\nTime = 3');
  terminal.press('\x03');
  expect(await terminal.prompt()).toContain('stopped cleanly');
  expect(await terminal.run('echo $?')).toBe('130\n');

  // The case itself writes only at each hundredth step.
  const written = lastWritten(box);
  expect(written).toSatisfy((time) => time >= 3 && time < 100);
  const again = await run(box, `sed -i '/^startFrom/s/startTime/latestTime/' system/controlDict; ${early}`);
  expect(again).toMatchObject({ ...SAVED, values: { Time: { first: written + 1 } } });
});
