import { describe, expect } from 'vitest';
import { program } from '../support/recipes.js';
import { hasLinuxBackEnd } from '../support/sandbox.js';
import { test } from '../support/test.js';

const OSZICAR =
  'DAV:   1    -0.10E+02   -0.25E+00   -0.1E+01  96  0.1E+01\n   1 F= -.10E+02 E0= -.105E+02  d E =-.1E+02\n';

test.for(['@ < old', ...(hasLinuxBackEnd ? ['cat old | @'] : [])])(
  'a profile asks nothing of an old log: %s',
  async (form, { box }) => {
    box.write('old', `${OSZICAR}more\n`);
    box.write('STOPCAR', '');
    const { status, stdout } = await box.bash(
      form.replace('@', "pipewatch --profile vasp --stop-if 'E0 < -10 and dE < 0'"),
    );
    expect([status, stdout, box.read('STOPCAR')]).toEqual([0, OSZICAR, '']);
  },
);

test("vasp's stop file has its text when it appears, and is removed", async ({ box }) => {
  box.write('old', OSZICAR);
  program(box, 'vasp', 'cat old; until [ -e STOPCAR ]; do sleep .02; done; cp STOPCAR seen');
  const { status } = await box.run(['--strict', '--profile', 'vasp', '--stop-if', 'E0 < -10', './vasp']);
  expect([status, box.read('seen'), box.has('STOPCAR')]).toEqual([0, 'LSTOP = .TRUE.\n', false]);
});

/** Reads these lines as an old log, and returns the report. */
async function read(box, profile, condition, lines) {
  box.write('old', `${lines.join('\n')}\n`);
  await box.bash(`pipewatch --profile ${profile} --stop-if '${condition}' --report r.json < old`);
  return box.json('r.json');
}

describe('openfoam', () => {
  const END_OF_STEP = 'ExecutionTime = 0.1 s  ClockTime = 0 s';
  const solved = (solver, field, residual) =>
    `${solver}:  Solving for ${field}, Initial residual = ${residual}, Final residual = 0, No Iterations 1`;
  const continuity = (error) => `time step continuity errors : sum local = ${error}, global = 0, cumulative = 0`;

  test.for(['2.5e+107', '1.1e+15', '-nan', 'inf'])(
    'small residuals beside a continuity error of %s are a failure',
    async (error, { box }) => {
      const lines = ['Time = 9', solved('GAMG', 'p', '4e-09'), continuity(error), END_OF_STEP];
      expect(await read(box, 'openfoam', 'residual < 1e-3', lines)).toMatchObject({ exitStatus: 123 });
    },
  );

  test('a continuity error that is only large is none, since a small mesh has one at the start', async ({ box }) => {
    const lines = ['Time = 1', solved('GAMG', 'p', '4e-09'), continuity('3.5e+08'), END_OF_STEP];
    expect(await read(box, 'openfoam', 'residual < 1e-3', lines)).toMatchObject({ outcome: 'matched' });
  });

  test("a field at rest has the residual 0, which is not the step's, and the diagonal solver has none", async ({
    box,
  }) => {
    const step = (residual) => [solved('diagonal', 'rho', 0), solved('diagonalPCG', 'p', residual), END_OF_STEP];
    const { values } = await read(box, 'openfoam', 'residual < 1e-3', [0, 1, 0.05, 0.0005, 0.0001].flatMap(step));
    expect(values).toMatchObject({ residual: { count: 3, first: 1, last: 0.0005 }, p: { count: 4, first: 0 } });
    expect(values.rho).toBeUndefined();
  });

  // OpenFOAM.org's foamMultiRun starts each line with the name of its region, or with as many blanks.
  test.for(['s', 'CAD'])('reads the regions of foamMultiRun, with a Time in %s', async (unit, { box }) => {
    const step = (time) => [
      `      Time = ${time}${unit}`,
      `fluid ${solved('diagonal', 'rho', 0)}`,
      `fluid ${solved('GAMG', 'p_rgh', 0.5 / time)}`,
      `fluid ${continuity('1e-08')}`,
      `solid ${solved('DICPCG', 'e', 0.1)}`,
      `      ${END_OF_STEP}`,
    ];
    expect(await read(box, 'openfoam', 'Time > 1', [1, 2, 3].flatMap(step))).toMatchObject({
      outcome: 'matched',
      values: { Time: { count: 2, last: 2 }, residual: { first: 0.5, last: 0.25 }, e: { last: 0.1 } },
      warnings: [],
    });
  });
});

test.for(['1e+50', '-1e+50'])("cbc's %s before its first solution is no sample", async (none, { box }) => {
  const progress = (best) =>
    `Cbc0010I After 100 nodes, 9 on tree, ${best} best solution, best possible 80 (0.1 seconds)`;
  const { values } = await read(box, 'cbc', 'spread(best, 2) < 1', [none, none, 95, 90, 90].map(progress));
  expect(values).toMatchObject({ best: { count: 3, first: 95, last: 90 }, bound: { count: 5 }, nodes: { last: 100 } });
});

test('vasp counts the ionic steps of a relaxation and of dynamics', async ({ box }) => {
  const dynamics = '     2 T=   300. E= -.10E+02 F= -.11E+02 E0= -.106E+02  EK= 0.1E+00';
  const { values } = await read(box, 'vasp', 'step > 1', [OSZICAR, dynamics]);
  expect(values).toMatchObject({ step: { count: 2, last: 2 }, E0: { last: -10.6 } });
});

test("a solver that catches TERM only to abort, as Intel Fortran's runtime does, is not taken for saved", async ({
  box,
}) => {
  const abort = 'echo "forrtl: error (78): process killed (SIGTERM)" >&2; exit 1';
  program(box, 'solver', `trap '${abort}' TERM; echo res = 0; while :; do sleep .02; done`);
  const options = ['--strict', '--stop-if', 'res < 1', '--stop-signal', 'TERM', '--report', 'r.json'];
  const { status, stderr } = await box.run([...options, './solver']);
  expect([status, box.json('r.json').warnings]).toMatchObject([121, [{ code: 'failed-while-saving' }]]);
  expect(stderr).toContain('forrtl: error (78)');
});

test("quantum-espresso's runtime error while saving is warned of, though it has the status of a good stop", async ({
  box,
}) => {
  const save = 'echo "Fortran runtime error: No space left on device" >&2; exit 2';
  program(box, 'pw.x', `echo "Total force = 0.01"; until [ -e pwscf.EXIT ]; do sleep .02; done; ${save}`);
  const { status, stderr } = await box.run([
    '--strict',
    '--profile',
    'quantum-espresso',
    '--stop-if',
    'force < 1',
    './pw.x',
  ]);
  expect([status, stderr]).toEqual([121, expect.stringContaining('late-failure')]);
});
