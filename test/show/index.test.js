import { describe, expect } from 'vitest';
import { test } from '../support/scripted.js';
import { hang } from '../support/steps.js';
import { outputsOf, runnerEnvironment } from './runner.js';
import { textsOf } from './svg.js';

const STOP = ['--stop-if', 'r < 1e-3'];
const CONVERGING = ['r=1\nr=0.01\nr=1e-4\nr=5\n', hang];
const ANY_NAME = ['--track', '^(?<name>.*) is (?<value>\\S+)$'];
const UTF8 = { LC_ALL: 'C.UTF-8' };
const rowsOf = (csv) => csv.replace(/^\d+\.\d{3},/gm, '');

test('the closing summary is ASCII outside UTF-8, coloured when asked, and silent under --quiet', async ({ box }) => {
  expect((await box.run(STOP, CONVERGING, { env: { LC_ALL: 'C' } })).stderr).toMatch(
    /^pipewatch: r {2}#-_ {2}1 -> 1e-4 /,
  );
  expect((await box.run(STOP, CONVERGING, { env: { ...UTF8, FORCE_COLOR: '1' } })).stderr).toContain(
    '\x1b[36m█▄▁\x1b[39m',
  );
  expect((await box.run(['-q', ...STOP], CONVERGING)).stderr).toBe('');
});

test("--values and --plot keep the command's text as text", async ({ box }) => {
  await box.run([...ANY_NAME, '--values', 'r.csv', '--plot', 'r.svg'], ['<script>& is 1\n=1+1 is 2\n']);
  expect(rowsOf(box.read('r.csv'))).toBe("seconds,name,value\n<script>&,1\n'=1+1,2\n");
  expect(box.read('r.svg')).not.toContain('<script');
  expect(textsOf(box.read('r.svg'))).toContain('<script>& = 1');
});

test.for([
  ['--values', 'missing/r.csv', '--plot', 'earlier'],
  ['--plot', '.', '--values', 'earlier'],
])('%s %s is refused, and nothing is started or lost', async (args, { box }) => {
  box.write('earlier', 'kept');
  const { status, stderr, hasStarted } = await box.run([...args, ...ANY_NAME], []);
  expect([status, hasStarted, box.read('earlier')]).toEqual([125, false, 'kept']);
  expect(stderr).toContain(`cannot write the ${args[0].slice(2)} ${args[1]}: `);
});

describe('on GitHub Actions', () => {
  test('without values, only a failure gets a summary', async ({ box }) => {
    const env = runnerEnvironment(box);
    await box.run(['-u', 'port (?<port>\\d+)'], ['port 80\n'], { env });
    expect([box.read('summary.md'), outputsOf(box)['pipewatch-group-port']]).toEqual(['', '80']);
    await box.run(['--fail-on', 'ERROR'], ['ERROR ``` <b>\n'], { env });
    expect(box.read('summary.md')).toMatch(/^\n### ❌ pipewatch: failed\n\n````text\n.*\nERROR ``` <b>\n.*\n````\n$/);
  });

  test('a name is no workflow command', async ({ box }) => {
    const command = ['::stop-commands::x is 1\n##[error]x is 2\n'];
    const { stderr } = await box.run(['--no-echo', '-t', '1m', ...ANY_NAME], command, {
      env: runnerEnvironment(box),
    });
    expect(stderr).toMatch(/^(pipewatch: .*\n){3}$/);
    expect(stderr).not.toContain('##[');
  });

  test('trouble with either file is a hint', async ({ box }) => {
    const env = { ...runnerEnvironment(box), GITHUB_OUTPUT: box.dir };
    const nearlyFull = 'x'.repeat(1024 * 1024 - 10);
    box.write('summary.md', nearlyFull);
    const { status, notices } = await box.run(STOP, CONVERGING, { env });
    expect([status, box.read('summary.md') === nearlyFull]).toEqual([0, true]);
    expect(notices).toMatchObject([
      { code: 'github-not-written', variable: 'GITHUB_OUTPUT' },
      { code: 'github-not-written', variable: 'GITHUB_STEP_SUMMARY', cause: expect.stringContaining('1 MiB') },
    ]);
  });
});
