import { describe, expect } from 'vitest';
import { outputsOf, runnerEnvironment } from '../show/runner.js';
import { textsOf } from '../show/svg.js';
import { codeUnder } from '../support/recipes.js';
import { isLinux, ROOT, until } from '../support/sandbox.js';
import { openShell } from '../support/terminal.js';
import { test } from '../support/test.js';

const PAGE = 'docs/showing.md';
const UTF8 = { LC_ALL: 'C.UTF-8' };
const CONVERGING = ['--stop-if', 'r < 1e-3', '-c', 'printf "r=%s\\n" 1 0.01 1e-4 5; exec sleep 40'];
const ANY_NAME = ['--track', '^(?<name>.*) is (?<value>\\S+)$'];
const rowsOf = (csv) => csv.replace(/^\d+\.\d{3},/gm, '');

describe('the closing summary', () => {
  test('is as the docs show it, just before the status line', async ({ box }) => {
    const [command, shown] = codeUnder(PAGE, 'The closing summary')[0].split('\n');
    const { stderr } = await box.bash(`ln -s ${ROOT}examples; ${command.slice(2)}`, { env: UTF8 });
    expect(stderr.split('\n')).toEqual([shown, expect.stringMatching(/^pipewatch: .*residual < 1e-6/), '']);
  });
});

describe.runIf(isLinux)('the live line', () => {
  test('shows the latest values, fits the terminal, and leaves no trace', async ({ box }) => {
    box.write('solver', 'echo first=2 second=3; until [ -e go ]; do sleep .05; done; echo first=0; sleep 40', 0o755);
    const terminal = await openShell(box);
    await terminal.run('stty cols 30');
    await terminal.type(
      "NO_COLOR=1 pipewatch --no-echo --stop-if 'first < 1 and second > 0' --then 'echo then' sh solver",
    );
    expect(await terminal.shows('first=2\x1b[K')).toMatch(/\rpipewatch: \d+s {2}first=2\x1b\[K$/);
    box.write('go', '');
    expect(await terminal.prompt()).toMatch(/\r\x1b\[Kthen\r\n[^\x1b]*$/);
    await terminal.hangUp();
  });

  test.for([
    ['while output is shown', '', ';'],
    ['under --quiet', '--no-echo -q', ';'],
    ['in the background', '--no-echo', '& wait $!;'],
  ])('is not drawn %s', async ([, options, after], { box }) => {
    const terminal = await openShell(box);
    const solver = 'echo r=2; sleep .5; echo r=0';
    const shown = await terminal.run(`pipewatch ${options} --stop-if 'r < 1' -c '${solver}' ${after} echo $?`);
    expect(shown).toMatch(/^[^\r]*0\n$/);
    await terminal.hangUp();
  });
});

describe('--values and --plot', () => {
  test('end at the deciding sample', async ({ box }) => {
    box.write('r.csv', 'an earlier and longer file\n'.repeat(9));
    expect((await box.run(['--values', 'r.csv', '--plot', 'r.svg', ...CONVERGING])).status).toBe(0);
    expect(rowsOf(box.read('r.csv'))).toBe('seconds,name,value\nr,1\nr,0.01\nr,0.0001\n');
    expect(textsOf(box.read('r.svg'))).toEqual(expect.arrayContaining(['r = 1e-4', 'stop limit 1e-3', 'matched']));
  });

  test('are written while the command runs', async ({ box }) => {
    box.write('r.svg', 'an earlier plot');
    const running = box.start([
      '--values',
      'r.csv',
      '--plot',
      'r.svg',
      ...ANY_NAME,
      '-c',
      'echo r is 7; exec sleep 40',
    ]);
    await running.printed('7');
    await until(() => box.read('r.csv').endsWith(',r,7\n') && box.has('r.svg'));
    expect(textsOf(box.read('r.svg'))).toEqual(expect.arrayContaining(['still running', 'r = 7']));
    running.child.kill('SIGTERM');
    await running.done;
    expect(textsOf(box.read('r.svg'))).toContain('interrupted');
  });

  test('read an old log, as the docs show', async ({ box }) => {
    box.write('run.log', 'residual = 1.5D-2\nresidual = nan\n');
    expect((await box.bash(codeUnder(PAGE, 'An old log')[0])).status).toBe(0);
    expect(rowsOf(box.read('run.csv'))).toBe('seconds,name,value\nresidual,0.015\nresidual,NaN\n');
    expect(textsOf(box.read('run.svg'))).toContain('residual = NaN');
  });

  test.runIf(isLinux).for(['--values', '--plot'])('%s on a full device is one error', async (option, { box }) => {
    const { status, stderr } = await box.run([option, '/dev/full', '--report', 'r.json', ...CONVERGING]);
    expect([status, stderr.match(/no space left on device/g)?.length]).toEqual([125, 1]);
    expect(box.json('r.json').outcome).toBe('error');
  });

  test.for(['/dev/stdout', '/dev/fd/3 3>&1 >/dev/null'])(
    'a slow reader of %s gets every row',
    async (path, { box }) => {
      const script = `pipewatch -q --no-echo --track '(?<n>.+)' --values ${path} seq 50000 | (sleep .5; cat)`;
      const rows = rowsOf((await box.bash(script)).stdout).split('\n');
      expect([rows.length, rows.at(-2)]).toEqual([50_002, 'n,50000']);
    },
  );
});

describe('on GitHub Actions', () => {
  test('a run with values gets outputs, and a summary with a chart', async ({ box }) => {
    await box.run(['-q', ...CONVERGING], { env: runnerEnvironment(box) });
    expect(outputsOf(box)).toEqual({
      'pipewatch-outcome': 'matched',
      'pipewatch-line': 'r=1e-4',
      'pipewatch-group-r': '1e-4',
    });
    expect(box.read('summary.md')).toMatch(/pipewatch: matched\n.*\nr=1e-4\n.*r {2}█▄▁.*line \[0, -2, -4\]/s);
  });
});
