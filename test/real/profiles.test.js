// Each built-in profile on its real program, by the lines that the manual shows.
import { rmSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { useConda } from '../support/conda.js';
import { endlessMelt } from '../support/packages.js';
import { DECOMPOSE, FOAM_ENV, foamCase, hardKnapsack, lastWritten, pitzDaily } from '../support/programs.js';
import { codeUnder, recipe } from '../support/recipes.js';
import { ROOT } from '../support/sandbox.js';
import { MPI_ON_LOOPBACK } from '../support/slurm.js';
import { test } from '../support/test.js';

const FIXTURES = `${ROOT}test/fixtures`;
const [EXAMPLES, AROUND_THE_RUN] = codeUnder('docs/profiles.md', 'The built-in profiles');
const example = (name) => EXAMPLES.split('\n').find((line) => line.includes(`--profile ${name} `));
const env = { ...FOAM_ENV, ...MPI_ON_LOOPBACK, OMP_NUM_THREADS: '1' };

/** Returns what the script printed, and its pipewatch's report with the codes of the warnings. */
async function run(box, script) {
  rmSync(box.path('r.json'), { force: true });
  const { stdout, stderr } = await box.bash(script.replace('pipewatch --', 'pipewatch --report r.json --'), { env });
  expect(box.has('r.json'), stderr).toBe(true);
  const report = box.json('r.json');
  return { ...report, stdout, stderr, codes: report.warnings.map(({ code }) => code) };
}

const SAVED = { exitStatus: 0, outcome: 'matched', cleanStop: true, stopped: [], codes: [] };
const failedAt = (text) => ({ exitStatus: 123, match: { line: expect.stringContaining(text) } });

describe('openfoam', () => {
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
    await box.bash(`${pitzDaily()} && ${DECOMPOSE}`, { env });
    for (let round = 0; round < 3; round++) {
      expect(await run(box, `rm -rf processor*/[1-9]*; ${recipe('MPI')[0]}`)).toMatchObject(SAVED);
      for (const part of ['processor0', 'processor1']) expect(lastWritten(box, part)).toBeGreaterThan(10);
    }
  });

  test('names its switch while the run goes on', async ({ box }) => {
    await box.bash(`${pitzDaily()} && sed -i '/^endTime/s/2000/90000/' system/controlDict`, { env });
    const running = box.start(['--profile', 'openfoam', 'simpleFoam'], { env });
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
});

describe('su2', () => {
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
});

describe('gromacs', () => {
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
});

describe('lammps', () => {
  test('writes a restart file at a timeout, and goes on from it', async ({ box }) => {
    box.write('in.melt', endlessMelt().replace(/^run .*/m, AROUND_THE_RUN));
    const result = await run(box, example('lammps').replace("'Temp < 1.65'", "'Temp < 0' --timeout 3"));
    expect(result).toMatchObject({ exitStatus: 124, cleanStop: true, codes: ['stop-needs'] });
    box.write('in.melt', `read_restart melt.restart\nfix 1 all nve\nthermo 50\n${AROUND_THE_RUN}`);
    const again = await run(box, example('lammps').replace('Temp < 1.65', 'Step > 0'));
    expect([again.cleanStop, again.values.Step.first % 100, box.has('EXIT')]).toEqual([true, 0, false]);
  });

  test('fails at an error', async ({ box }) => {
    box.write('in.melt', 'nonsense\n');
    expect(await run(box, example('lammps'))).toMatchObject(failedAt('ERROR'));
  });
});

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
