import { mkdirSync, readFileSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { builtInProfiles } from '../../../src/built-ins.ts';
import { test } from '../../support/scripted.js';
import { hang, onSignal, sh, sleep } from '../../support/steps.js';

const LINES = ['one\n', 'r = 5\n', 'all done\n', 'last\n'];
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.for([
  '--until all done',
  '--until=all done',
  '-u \t all done  ',
  "  --until 'all done' \\\n",
  '# why\r\n\r\n\t--until all done\r\n',
  '# why\r--until all done\r',
  '\ufeff--until all done',
  '--until\u00a0all done',
  '--until all done|\\\\',
  utf16('\ufeff--until all done\r\n'),
  utf16('\ufeff--until all done\r\n').swap16(),
  utf16('--until all done'),
  Buffer.from('# größe\n--until all done', 'latin1'),
])('reads %j', async (text, { box }) => {
  box.write('p', text);
  expect(await box.run('--profile p', LINES)).toMatchObject({ notices: [], report: { match: { line: 'all done' } } });
});

test.for([
  ['--fail-on FATAL #why', 'comment'],
  ['--fail-on FATAL # why', 'comment'],
  ["--fail-on 'FATAL' # why", 'comment'],
  ["--fail-on 'FATAL'#why", 'comment'],
  ['--fail-on FATAL -i', 'second option'],
  ['--fail-on FATAL -iF', 'second option'],
  ['--fail-on FATAL -- ./solver', 'the command'],
  ["--fail-on 'FATAL' -- solver", 'the command'],
  ["--fail-on 'FATAL' --timeout 5", 'second option'],
  ['--fail-on= FATAL', 'one blank or one ='],
  ['--fail-on = FATAL', 'one blank or one ='],
  ["--fail-on 'FATAL", 'quotes'],
  ["--fail-on FATAL'", 'quotes'],
  ['--fail-on "FATAL"', 'quotes'],
  ['--fail-on ‘FATAL’', 'quotes'],
  ['--fail-on FATAL\u00a0ERROR', 'no-break space'],
  ["--fail-on 'FATAL\u200b'", 'invisible'],
  ['--stop-file "EXIT"', 'quotes'],
  ['--stop-file EXIT # CP2K', 'comment'],
  ['--stop-file $NAME.EXIT', 'no shell'],
])('warns of %j, and quotes it', async ([line, why], { box }) => {
  box.write('p', `--until done\n${line}\n`);
  const { status, notices } = await box.run('--strict --profile p', LINES);
  expect([status, notices]).toEqual([
    121,
    [{ code: 'shell-in-profile', place: 'p:2', line, why: expect.stringContaining(why) }],
  ]);
});

test.for([
  "--fail-on 'FATAL #1 -i'",
  `--fail-on '"FATAL"'`,
  '--fail-on "status": 500',
  "--fail-on can't go on",
  '--fail-on exit code -9',
  '--fail-on energy -inf',
  '--fail-on Error -- out of memory',
  '--fail-on ^#\\d+ failed',
  '--fail-if "r" > 9',
  "--stop-command ask -q 'now' # why",
])('trusts %j', async (line, { box }) => {
  box.write('p', `--until done\n${line}\n`);
  const scripts = { "ask -q 'now' # why": [] };
  expect(await box.run('--strict --profile p', LINES, { scripts })).toMatchObject({ status: 0, notices: [] });
});

test('refuses a chain of profiles that has no end in sight', async ({ box }) => {
  for (let index = 0; index < 600; index++) box.write(`p${index}`, `--profile p${index + 1}`);
  const result = await box.run('-u done --profile p0', LINES);
  expect(result).toMatchObject({ status: 125, stderr: expect.stringContaining('more than 500 deep') });
});

test.for([
  ['--untill x', 'did you mean --until'],
  ['--until', 'needs a value'],
  ['--until (', '--until'],
  ['--stop-if r <', '--stop-if'],
  ['--when n < 1', 'no pattern has that group'],
  ['--timeout soon', '--timeout soon'],
  ['--pty yes', 'takes no value'],
  ['--no-pty', 'opposites'],
  ['./solver', 'is no option'],
  ['-- ./solver', 'is no option'],
  ['-c ./solver', 'belongs on the command line'],
  ['--pid 5', 'belongs on the command line'],
  ['--stop r.json', 'belongs on the command line'],
  ['--profile p', 'includes itself'],
  ['--profile openfom', 'cp2k, gromacs'],
  ['--profile .', 'directory'],
  ['--profile /dev/zero', '64 KiB'],
])('refuses %s, with its file and line', async ([line, cause], { box }) => {
  box.write('p', `--pty\n\n${line}\n`);
  const { status, hasStarted, stderr } = await box.run('-u x -t 5 --profile p', LINES);
  expect([status, hasStarted, stderr.split(' ')[1], stderr]).toEqual([
    125,
    false,
    'p:3:',
    expect.stringContaining(cause),
  ]);
});

describe('with other options', () => {
  test.for([
    ['-t 1 --profile a', 1],
    ['--profile a --profile b', 3],
    ['--profile b --profile a', 2],
    ['--profile team/outer', 4],
  ])('%s ends after %i s', async ([args, seconds], { box }) => {
    mkdirSync(box.path('team'));
    const files = { a: '-t 2', b: '-t 3', 'team/outer': '-t 4\n--profile inner', 'team/inner': '-t 5' };
    for (const [name, text] of Object.entries(files)) box.write(name, text);
    expect(Math.round((await box.run(args, [hang])).report.durationMs / 1000)).toBe(seconds);
  });

  test.for([
    ['--after one', '-u "one|done"', 'all done'],
    ['--after one', '--profile p -u "r =|done"', 'r = 5'],
    ['--until ONE', '-i -u LAST', 'last'],
    ['-i\n--until LAST', '-u ONE', 'last'],
    ['--until d.ne', '-F -u o.e', 'all done'],
    ['-F\n--until o.e', '-u d.ne', 'all done'],
    ['--pty\n--keep-output', '--no-pty --no-echo -u one', 'one'],
    ['--require-match\n--step x\n--stop-wait 1\n--track (?<never>x)', '--fail-on last', 'last'],
  ])('%j and %s stop at "%s"', async ([text, args, line], { box }) => {
    box.write('p', text);
    expect(await box.run(`--profile p ${args}`, LINES)).toMatchObject({ notices: [], report: { match: { line } } });
  });

  test.for([
    ['', 'A', ['stop-needs']],
    ['--stop-file B', 'B', []],
    ['--stop-signal none', undefined, []],
  ])('the way of stopping with %j', async ([args, file, codes], { box }) => {
    box.write('p', '# To stop cleanly: look for A\n--stop-file A\n--stop-wait 1m');
    const { notices } = await box.run(`--profile p -u GO ${args}`, ['GO\n', sleep(1000), sh('echo [AB] > seen')]);
    expect([box.has('seen') ? box.read('seen').trim() : undefined, notices.map(({ code }) => code)]).toEqual([
      file,
      codes,
    ]);
  });

  test("with no command, a file that is named replaces the profile's glob", async ({ box }) => {
    box.write('old.log', 'Fatal error:\n');
    box.write('new.log', 'GO\n');
    expect((await box.run('--profile gromacs --file new.log -u GO')).status).toBe(0);
  });
});

describe('the built-ins', () => {
  const run = (box, name, args, steps) => box.run(`--no-pty --profile ${name} ${args}`, steps);

  test.for([...builtInProfiles()])(
    '%s has an example that works, and leaves the stop to the user',
    async ([name, path], { box }) => {
      const text = readFileSync(path, 'utf8');
      const [, example] = /^# Example: (--stop-if '.*?')/m.exec(text);
      expect((await run(box, name, example, [])).status).toBe(0);
      expect(text).not.toMatch(/^--(?:stop-if|until)/m);
      const { notices } = await run(box, name, '', ['nothing that it knows\n']);
      expect(notices.filter(({ code }) => code !== 'stop-needs' && code !== 'no-file')).toEqual([]);
    },
  );

  test.for([
    ['openfoam', 'trapFpe: Floating point exception trapping enabled (FOAM_SIGFPE).', 0],
    ['openfoam', '[1] --> FOAM FATAL IO ERROR: ', 123],
    ['gromacs', 'step 25: One or more water molecules can not be settled.', 123],
    ['gromacs', 'Steepest Descents:\nstep 25: One or more water molecules can not be settled.', 0],
    ['su2', 'SU2 has diverged (NaN detected).', 123],
    ['lammps', 'print "ERROR: too hot"', 0],
    ['lammps', '0: ERROR on proc 0: Bond atoms missing', 123],
    ['cp2k', ' *** SCF run NOT converged ***', 0],
    ['vasp', '|  ---->  I REFUSE TO CONTINUE WITH THIS SICK JOB ... BYE!!! <----  |', 123],
  ])('%s: %j gives %i', async ([name, line, status], { box }) => {
    expect((await run(box, name, '--stop-signal none', [`${line}\n`])).status).toBe(status);
  });

  test('openfoam gives the largest residual of a step', async ({ box }) => {
    const solving = (field, value) => `GAMG:  Solving for ${field}, Initial residual = ${value}, Final residual = 0\n`;
    const step = (time, p) => [
      `Time = ${time}\n`,
      solving('Ux', 1e-5),
      solving('p', p),
      solving('p', 1e-9),
      'ExecutionTime = 1 s\n',
    ];
    const { report } = await run(box, 'openfoam', "--stop-if 'residual < 1e-3'", [
      onSignal([]),
      step(1, 0.5),
      step(2, 1e-4),
      hang,
    ]);
    expect(report.values).toMatchObject({ Time: { last: 2 }, p: { count: 2, last: 1e-4 }, residual: { first: 0.5 } });
  });

  test('a name with no sample is told which profile has it', async ({ box }) => {
    const line = 'GAMG:  Solving for p, Initial residual = 0.5, Final residual = 0\n';
    for (const name of ['p', 'residual']) {
      const { notices } = await box.run(`--stop-if '${name} < 0'`, [line]);
      expect(notices.at(-1)).toMatchObject({ code: 'no-sample', name, profile: 'openfoam' });
    }
  });
});
