import { describe, expect } from 'vitest';
import { test } from '../support/scripted.js';
import { exit, hang, onSignal, sh, sleep } from '../support/steps.js';

const NO_SAMPLE = "--stop-if 'res < 1e-6' --fail-if 'iter > 2'";
const CONVERGES = ['step=900 res=2.5e-9\n', hang];
const levelsOf = ({ report }) => report.warnings.map(({ code, level }) => `${code} ${level}`);

test('a warning alone changes no status, and has its level in the report', async ({ box }) => {
  const result = await box.run(`${NO_SAMPLE} --plot p.png`, CONVERGES);
  expect([result.status, levelsOf(result)]).toEqual([0, ['plot-not-svg hint', 'no-sample warning']]);
});

describe('--strict', () => {
  test('turns 0 into 121, names the code, and keeps the outcome', async ({ box }) => {
    const { status, stderr, report } = await box.run(`--strict ${NO_SAMPLE}`, CONVERGES);
    expect([status, report.exitStatus, report.outcome]).toEqual([121, 121, 'matched']);
    expect(stderr).toMatch(/; --strict fails the run for no-sample\n$/);
  });

  test.for([
    ['a healthy run', "--stop-if 'res < 1e-6'", CONVERGES, 0],
    ['a hint', "--stop-if 'res < 1e-6' --plot p.png", CONVERGES, 0],
    ['a warning under -q', `-q ${NO_SAMPLE}`, CONVERGES, 121],
    ['a command that ends by itself', "--fail-if 'iter > 2'", ['done\n'], 121],
    ['a name that made stalled() succeed', "--stop-if 'stalled(cov) > 1s'", [sleep(2000), 'cov: 1\n'], 121],
    ['such a name during --delay', "--stop-if 'stalled(cov) > 1s' --delay 5", [sleep(2000), 'cov: 1\n', hang], 121],
    ['such a name in count()', "--stop-if 'stalled(count(cov)) > 1s'", [hang], 121],
    ['a name that has come and stalled', "--stop-if 'stalled(count(cov)) > 1s'", ['cov: 1\n', hang], 0],
    ['a --then that passes', `${NO_SAMPLE} --then pass`, CONVERGES, 121],
    ['a --then that fails', `${NO_SAMPLE} --then fail`, CONVERGES, 7],
    ['a command that fails just after the line', '-u GO', ['GO\n', exit(3)], 121],
    ['a command that fails at the plain signal', '-u GO', [onSignal(exit(3)), 'GO\n', hang], 0],
    ['a failure that --preserve-status hides', '--fail-on BAD --preserve-status', ['BAD\n'], 121],
    ['a timeout that it hides', '-u GO -t 1 --preserve-status', [onSignal([]), hang], 121],
    ['an --expect that it skips', "--expect 'r < 1' -t 1 --preserve-status", [onSignal([]), 'r=5\n', hang], 121],
    [
      'a dead rule that it hides',
      "--fail-if 'min(r, 5) > 1' -t 1 --preserve-status",
      [onSignal([]), 'r=5\n', hang],
      121,
    ],
    ['a timeout that is the only rule', '-t 1 --preserve-status', [onSignal([]), hang], 0],
    ["the command's own failure", NO_SAMPLE, [exit(3)], 3],
    ['a timeout', `${NO_SAMPLE} -t 1`, [hang], 124],
    ['an end before the success', '-u GO', ['gave up\n'], 122],
    ['an end where no success is awaited', '--fail-on BAD', ['done\n'], 0],
  ])('with %s', async ([, options, command, status], { box }) => {
    const scripts = { pass: [], fail: [exit(7)] };
    expect((await box.run(`--strict ${options}`, command, { scripts })).status).toBe(status);
  });

  test.for([
    ['a name that comes late', "--stop-if 'res < 1'", ['start\n', sleep(90_000), 'res=0\n', hang], 'no-sample'],
    ['a stop that is not needed', '-t 1h --stop-signal USR2', ['start\n', sleep(9000)], 'stop-signal-uncaught'],
  ])('bears an early warning that does not come true: %s', async ([, options, command, code], { box }) => {
    const result = await box.run(`-q --strict ${options}`, command);
    expect([result.status, levelsOf(result)]).toEqual([0, [`${code} hint`]]);
    expect(result.stderr).toBe(`pipewatch: ${result.report.warnings[0].text}\n`);
  });

  test.for([
    ["-u GO --fail-on 'ERROR\\|FATAL'", 'FATAL\nGO\n', 'escaped-operator'],
    ["-u '[DONE]'", 'NOT YET\n', 'word-in-brackets'],
    ["-u GO --fail-on 'failed$'", 'failed  \nGO\n', 'trailing-blanks'],
    ['-u GO --fail-on BAD --file typo.log', 'GO\n', 'no-file'],
    ["-u GO --fail-if 'count(ERROR) > 0'", 'ERROR: no mesh\nGO\n', 'nothing-counted'],
    ["-u GO --fail-if 'r > 1' --step end", 'r=5\nGO\n', 'step-unmatched'],
    ["-u GO --fail-if 'r > 1'", 'r=0.5\nr=7,5\nGO\n', 'decimal-comma'],
    ["-u GO --fail-if 'min(r, 5) > 1'", 'r=5\nr=6\nGO\n', 'never-known'],
    ["-u GO --fail-if 'r > 9 or min(r, 5) > 1'", 'r=5\nr=6\nGO\n', 'never-known'],
    ["-u GO --fail-if 'r / first(r) > 9'", 'r=0\nr=6\nGO\n', 'never-known'],
    ["--stop-if 'spread(r) < 1'", 'r=5\n', 'spread-without-window'],
    ["--stop-if 'residual < 1e-6'", 'target residual = 1e-9\n', 'first-sample'],
  ])('does not trust %s', async ([options, output, code], { box }) => {
    const result = await box.run(`--strict ${options}`, [output, hang]);
    expect([result.status, levelsOf(result)]).toEqual([121, [`${code} warning`]]);
  });

  test.for([
    ["--stop-if 'res < 1e-6'", 'res = 1e-9\n'],
    ['-u GO --file other.log', 'GO\n'],
    ["-u GO --fail-if 'count(r) >= 5 and min(r, 5) > 1'", 'r=5\nGO\n'],
    ["-u GO --track '(?<e>ERROR)' --fail-if 'count(e) > 0'", 'GO\n'],
    ["-u GO --reset cycle --fail-if 'min(r, 2) > 9'", 'r=5\nr=6\ncycle\nr=1\nGO\n'],
  ])('trusts %s', async ([options, output], { box }) => {
    expect((await box.run(`--strict ${options}`, [output, hang])).status).toBe(0);
  });

  const BLOCK = 'cov: 12345\n'.repeat(400).slice(0, 4096);

  test.for([
    ['a pipe that ends at a block', '', [BLOCK], 121],
    ['a file that does', '--file log', [sh(`printf '${BLOCK}' > log`)], 121],
    ['a pipe that has gone on since', '', [BLOCK, sleep(500), ' 12345\n'], 0],
  ])('with a success by stalled() on %s', async ([, options, steps, status], { box }) => {
    const result = await box.run(`--strict --stop-if 'stalled(cov) > 2s' ${options}`, [steps, hang]);
    expect([result.status, levelsOf(result).includes('stalled-by-buffer warning')]).toEqual([status, status === 121]);
  });

  test('counts an early warning that does come true, and says it once', async ({ box }) => {
    const result = await box.run(`--strict ${NO_SAMPLE}`, ['res=1\n', sleep(90_000), CONVERGES]);
    expect([result.status, levelsOf(result)]).toEqual([121, ['no-sample warning']]);
  });

  test('fails a step on GitHub', async ({ box }) => {
    const { stderr } = await box.run(`--strict ${NO_SAMPLE}`, CONVERGES, { env: { GITHUB_ACTIONS: 'true' } });
    expect(stderr).toMatch(/^::error title=pipewatch::.*no-sample$/m);
  });
});

describe('--allow', () => {
  test('neither prints nor counts its codes', async ({ box }) => {
    const allowed = '--allow no-sample --allow plot-not-svg';
    const { status, stderr, report } = await box.run(`--strict ${NO_SAMPLE} --plot p.png ${allowed}`, CONVERGES);
    expect([status, report.warnings, /no sample|SVG/.test(stderr)]).toEqual([0, [], false]);
  });

  test('leaves the other codes, and may stand in a profile', async ({ box }) => {
    box.write('own', '--strict\n--allow nan-sample\n');
    const result = await box.run(`--profile ./own ${NO_SAMPLE}`, ['res=nan\n', CONVERGES]);
    expect([result.status, levelsOf(result)]).toEqual([121, ['no-sample warning']]);
  });

  test.for([
    ['no-samples', 'did you mean no-sample?'],
    ['NO_SAMPLE', 'did you mean no-sample?'],
    ['no-sample,nan-sample', 'give each code its own --allow'],
    ['constructor', 'no warning or hint has that code'],
    ["''", 'is a shell variable unset?'],
  ])('%s is refused', async ([code, fix], { box }) => {
    const result = await box.run(`-u GO --allow ${code}`, ['GO\n']);
    expect(result).toMatchObject({ status: 125, hasStarted: false, stderr: expect.stringContaining(fix) });
  });
});
