import { expect } from 'vitest';
import { OPTIONS } from '../../src/cli/definitions.ts';
import { demoSolver, recipe } from '../support/recipes.js';
import { ROOT, until } from '../support/sandbox.js';
import { openShell } from '../support/terminal.js';
import { test } from '../support/test.js';

const COMPLETIONS = `${ROOT}dist/completions`;

test('the man page has every option, and no warnings', async ({ box }) => {
  const { status, stdout, stderr } = await box.bash(`groff -man -ww -Tascii -P-cbou ${ROOT}dist/man/pipewatch.1`);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  for (const { long } of OPTIONS) expect(stdout).toContain(`--${long}`);
});

const TYPED = [
  ['--idle', '--idle-timeout'],
  ['--stream stde', '--stream stderr'],
  ['--profile openf', '--profile openfoam'],
  ['--profile some-f', '--profile some-file'],
  ['-u x --log some-f', '-u x --log some-file'],
];

test.for([
  ['bash', `bash --norc +o history`, `source ${COMPLETIONS}/pipewatch.bash`],
  ['zsh', 'zsh -f', `fpath=(${COMPLETIONS} $fpath); autoload compinit; compinit -u -D`],
])('%s completes at the Tab key', async ([, shell, setup], { box }) => {
  box.write('some-file', '');
  const terminal = await openShell(box);
  terminal.press(`exec ${shell}\n`);
  terminal.press(`${setup}; pipewatch() { echo "$*" >> typed; }; touch ready\n`);
  await until(() => box.has('ready'));
  for (const [index, [start, whole]] of TYPED.entries()) {
    terminal.press(`pipewatch ${start}\t\n`);
    await until(() => box.has('typed') && box.read('typed').split('\n').length > index + 1);
    expect(box.read('typed').split('\n')[index]).toBe(whole);
  }
  await terminal.hangUp();
});

test.for(TYPED)('fish completes %s', async ([start, whole], { box }) => {
  box.write('some-file', '');
  const script = `source ${COMPLETIONS}/pipewatch.fish; complete -C 'pipewatch ${start}'`;
  const { stdout, stderr } = await box.spawn('fish', ['--no-config', '-c', script], { env: { HOME: box.dir } }).done;
  expect({ offered: stdout.split(/\s/)[0], stderr }).toEqual({ offered: whole.split(' ').at(-1), stderr: '' });
});

test.for([
  ['perl', 0],
  ['/usr/bin/python3', 1],
  ['tclsh', 2],
])('the recipe for %s', async ([interpreter, index], { box }) => {
  demoSolver(box);
  box.write('script', recipe('From Perl, Python or Tcl')[index]);
  const { status, stdout } = await box.bash(`${interpreter} script`);
  expect({ status, stdout }).toEqual({
    status: 0,
    stdout: expect.stringMatching(/LENGTH reached\nstopped at the line\n$/),
  });
});
