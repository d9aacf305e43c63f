import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { Survey } from '../../src/values/list/survey.ts';
import { test } from '../support/scripted.js';
import { exit, hang } from '../support/steps.js';

const LOG = `threads = 4
 step   residual   Heat (K)
    1    1.0e+00      300.5
    2    1.0e-02      301.5
Solving for p, first error = 0.5, last error = 0.1
    3    1.0e-04      300.0
`;
const rowsOf = (stdout) =>
  stdout
    .trimEnd()
    .split('\n')
    .slice(1)
    .map((line) => line.split(/ {2,}/));
const wordOf = (number) => `w${number.toString(16).replace(/\d/g, (digit) => 'ghijklmnop'[digit])}`;

test('--list shows the names in place of the output, the watched ones first', async ({ box }) => {
  const { status, stdout, report } = await box.run('--list', [LOG]);
  expect(status).toBe(0);
  expect(rowsOf(stdout).map((row) => [row[0], ...row.slice(-3)])).toEqual([
    ['residual', '3', '1', '1e-4'],
    ['"Heat (K)"', '3', '300.5', '300'],
    ['step', '3', '1', '3'],
    ['threads', '1', '4', '4'],
    ['"p, first error"', '1', '0.5', '0.5'],
    ['"last error"', '1', '0.1', '0.1'],
  ]);
  expect(report.values.residual).toMatchObject({ count: 3, first: 1, last: 1e-4 });
});

test.for([
  ['--list -t 5', [LOG, hang], 124, '3'],
  ['--list', [LOG, exit(3)], 3, '3'],
  ["--list --stop-if 'residual < 0.1'", [LOG, hang], 0, '2'],
  ["--list --ignore '^ +2 '", [LOG], 0, '2'],
  ["--list --track 'threads = (?<residual>.*)'", [LOG], 0, '1'],
])('%s lists what came before the end', async ([args, command, status, count], { box }) => {
  const result = await box.run(args, command);
  const rows = rowsOf(result.stdout).filter(([name]) => name === 'residual');
  expect([result.status, rows.map((row) => row.at(-3))]).toEqual([status, [count]]);
});

test('--list reads a file', async ({ box }) => {
  box.write('run.log', LOG);
  expect(rowsOf((await box.run('--list --file run.log -t 1')).stdout)[0][0]).toBe('residual');
});

test('--list shows 40 names, and the report has 256', async ({ box }) => {
  const { stdout, report } = await box.run('--list', [Array.from({ length: 300 }, (_, at) => `${wordOf(at)} = 1\n`)]);
  expect([rowsOf(stdout).length, rowsOf(stdout).at(-1), Object.keys(report.values).length]).toEqual([
    41,
    ['and 260 more names'],
    256,
  ]);
});

test('with a new word in every line, few names are kept, and a late series is whole', () => {
  const survey = new Survey(false);
  const reader = survey.newReader();
  for (let line = 0; line < 10_000; line++) {
    reader.read(`${wordOf(line)} = 1`);
    if (line >= 5000 && line % 100 === 0) reader.read(`loss = ${1 / line}`);
  }
  expect(survey.listed.length).toBeLessThanOrEqual(1000);
  expect(survey.listed.length + survey.dropped).toBeGreaterThan(9990);
  expect(survey.listed[0]).toMatchObject({ name: 'loss', count: 50 });
});

test('--plot and --values take their names from the list if no rule gives any', async ({ box }) => {
  const { stdout } = await box.run('--plot run.svg --values run.csv', [LOG]);
  expect(stdout).toBe(LOG);
  expect(box.read('run.csv').match(/(?<=,residual,).*/g)).toEqual(['1', '0.01', '0.0001']);
  expect(box.read('run.svg')).toContain('residual');
  expect(box.read('run.svg')).not.toContain('threads');
});

test('--list says once that it could not read a number, but not of a date or a fraction', async ({ box }) => {
  const { notices } = await box.run('--list', ['Epoch 1/30 at 12:30\nn\tr\n1\t0,5\n2\t0,4\n']);
  expect(notices).toEqual([{ code: 'decimal-comma', name: 'r', text: '0,5' }]);
});

test.for([
  ['a series', 'r = 1\nr = 2x3\nr = 3\n', ['not-a-number']],
  ['a series with digits of another script', 'n,r\n1,1\n2,２\n3,3\n', ['not-a-number']],
  ['a name that came once', 'k = 1\nk = 0.3-0.3-0.3\nk = 0.1-0.1-0.1\n', []],
  ['a setting with a comma', 'r = 1\nmask = 1,2\nmask = 1,2\n', []],
])('--list warns only of a gap in a series: %s', async ([, output, codes], { box }) => {
  expect((await box.run('--list', [output])).notices.map(({ code }) => code)).toEqual(codes);
});

test('a line that groups the columns does not hide their names', async ({ box }) => {
  expect((await box.run('--list', ['Values,\nn,loss\n1,0.5\n'])).report.values).toHaveProperty('loss');
});

test.for([
  ['| rollout/  |     |\n|   reward  | 1.5 |\n', 'reward'],
  ['   Convergence      accuracy\n   Change of energy : 0.5 eV\n', 'Change of energy'],
  ['Charge   (target) : 0.5\n', 'Charge (target)'],
])('a label is listed by its whole name, and is no row under a title: %j', async ([output, name], { box }) => {
  expect(Object.keys((await box.run('--list', [output])).report.values)).toEqual([name]);
});

test('output with no names gets a warning', async ({ box }) => {
  expect(await box.run('--list', ['hello\n'])).toMatchObject({ stdout: '', notices: [{ code: 'no-names' }] });
});

test('with --per-step, the warning names the step line that never came', async ({ box }) => {
  const { report } = await box.run('--list --step end --per-step last', ['a=1\n']);
  expect(report.warnings).toMatchObject([{ code: 'no-names', text: expect.stringContaining('matches --step') }]);
});

test('a compressed file is named as such, with the program that reads it', async ({ box }) => {
  box.write('run.log.gz', gzipSync(LOG));
  const { notices } = await box.run('--until x --file run.log.gz -t 1');
  expect(notices).toContainEqual({ code: 'compressed-input', source: 'run.log.gz', program: 'zcat' });
});

test('--list shows no names from compressed bytes, and fails', async ({ box }) => {
  box.write('run.log.gz', gzipSync(LOG, { level: 0 }));
  expect(await box.run('--list --file run.log.gz -t 1')).toMatchObject({ status: 125, stdout: '' });
});

test('each name that the warning for a missing one offers works', async ({ box }) => {
  for (const wrong of ['Residual', 'p', 'nothing']) {
    const [{ similar, others }] = (await box.run(['--stop-if', `${wrong} < 0`], [LOG])).notices;
    expect(similar.length > 0).toBe(wrong !== 'nothing');
    for (const name of [...similar, ...others]) {
      expect((await box.run(['--fail-if', `"${name}" > 0`], [LOG])).status, name).toBe(123);
    }
  }
});

test.for([
  ['', 'residual = 1e-9\n', true],
  ['', 'target residual = 2.5e-9\n', true],
  ['', 'residual = 1.234e-9\n', false],
  ['', 'residual = 1\nresidual = 1e-9\n', false],
  ['--after go', 'go\nresidual = 1e-9\n', false],
])('a first sample that may be an echo gets a hint: %s %j', async ([options, output, isEcho], { box }) => {
  const { status, notices } = await box.run(`${options} --stop-if 'residual < 1e-6'`, [output, hang]);
  expect([status, notices.map(({ code }) => code)]).toEqual([0, isEcho ? ['first-sample'] : []]);
});
