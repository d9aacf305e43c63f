import { describe, expect } from 'vitest';
import { debianFile, endlessMelt } from '../support/packages.js';
import { ROOT } from '../support/sandbox.js';
import { ONLY_MATCHED, test } from '../support/test.js';

async function prepare(box, script) {
  expect(await box.bash(script)).toMatchObject({ status: 0, stderr: '' });
}

describe('a gfortran solver', () => {
  const BUILD = `gfortran -o solver ${ROOT}test/fixtures/solver.f90 && echo 1d-10 > input-1.scr`;
  const SOLVE = './solver 15 < input-1.scr';

  test('stops at the line, with only the status line on stderr', async ({ box }) => {
    await prepare(box, BUILD);
    const { status, stdout, stderr } = await box.run(['--until', 'MIN +STEP +LENGTH', '-c', SOLVE]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^( step .*\n){15} \*\*\* MIN {3}STEP {2}LENGTH reached\n$/);
    expect(stderr).toMatch(ONLY_MATCHED);
  });

  test('control: without pipewatch it dies of the broken pipe', async ({ box }) => {
    await prepare(box, BUILD);
    expect((await box.bash(`${SOLVE} | sed /MIN/q >/dev/null; echo \${PIPESTATUS[0]}`)).stdout).toBe('141\n');
  });

  test('has its three-digit exponents read', async ({ box }) => {
    await prepare(box, BUILD);
    const { stdout } = await box.run(['-u', 'residual = +(?<r>\\S+)', '--when', 'r < 5e-110', '-c', SOLVE]);
    expect(stdout).toMatch(/step +11 {2}residual = +0\.100-109\n$/);
  });
});

describe('CalculiX', () => {
  const unpack = (box) =>
    prepare(box, `gunzip < ${debianFile('calculix-ccx-test', '/beamnldyp.inp.gz')} > beamnldyp.inp`);

  test('stops at an increment', async ({ box }) => {
    await unpack(box);
    const { status, stdout, stderr } = await box.run(['--until', '^ increment 3 attempt', 'ccx', 'beamnldyp']);
    expect(status).toBe(0);
    expect(stdout).toMatch(/\n increment 3 attempt 1 *\n$/);
    expect(stderr).toMatch(ONLY_MATCHED);
  });

  test('stops at a line of its .sta file', async ({ box }) => {
    await unpack(box);
    const { status, stderr } = await box.run(['--file', 'beamnldyp.sta', '--until', '^ +1 +3 +1 ', 'ccx', 'beamnldyp']);
    expect(status).toBe(0);
    expect(stderr).toContain(' on beamnldyp.sta ');
  });

  test('exits 0 after an error, which --fail-on makes 123', async ({ box }) => {
    expect((await box.bash('ccx missing')).status).toBe(0);
    expect((await box.run(['--fail-on', '\\*ERROR', 'ccx', 'missing'])).status).toBe(123);
  });
});

test('LAMMPS stops at step 150, by its temperature', async ({ box }) => {
  box.write('in.melt', endlessMelt());
  const options = [
    '--pty',
    '--until',
    '^ +(?<step>\\d+) +(?<temp>\\S+) +-',
    '--when',
    'temp < 1.65',
    '--report',
    'r.json',
  ];
  const { status, stderr } = await box.run([...options, 'lmp', '-log', 'none', '-in', 'in.melt']);
  expect(status).toBe(0);
  expect(stderr).toMatch(ONLY_MATCHED);
  expect(box.json('r.json').match.groups).toEqual({ step: '150', temp: '1.6444751' });
});

describe('programs that buffer when piped', () => {
  const C = '#include <stdio.h>\n#include <unistd.h>\nint main(void) { puts("GO"); sleep(40); }\n';

  test.for([
    ['static C', ['./static']],
    ['Perl', ['perl', '-e', 'print "GO\\n"; sleep 40']],
  ])('%s needs --pty, and gets the hint', async ([, command], { box }) => {
    box.write('static.c', C);
    await prepare(box, 'gcc -static -o static static.c');
    const piped = await box.run(['-u', 'GO', '-t', '1', ...command]);
    expect(piped).toMatchObject({ status: 124, stderr: expect.stringContaining('try --pty') });
    expect(await box.run(['-u', 'GO', '-t', '30', '--pty', ...command])).toMatchObject({ status: 0, stdout: 'GO\n' });
  });

  test('Python needs nothing', async ({ box }) => {
    const command = ['/usr/bin/python3', '-c', 'import time; print("GO"); time.sleep(40)'];
    expect((await box.run(['-u', 'GO', '-t', '30', ...command])).status).toBe(0);
    expect((await box.run(['-u', 'GO', '-t', '1', ...command], { env: { PYTHONUNBUFFERED: '' } })).status).toBe(124);
  });
});
