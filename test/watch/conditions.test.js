import { describe, expect } from 'vitest';
import { test } from '../support/scripted.js';
import { exit, hang, repeat, sh, sleep } from '../support/steps.js';
import { linesOf } from '../support/values.js';

const stop = (condition) => ['--stop-if', condition];
const fail = (condition) => ['--fail-if', condition];

/** The output, the options, the status, and the line at which a success ends the output. */
const CASES = [
  ['a=1e-4 / b=0.5 / a=1e-4 / b=2e-4 / more', stop('a < 1e-3 and b < 1e-3'), 0, 4],
  ['a=5 / b=0 / end / a=0 / b=5 / end / a=0 / b=0 / end / more', ['--step', 'end', ...stop('a < 1 and b < 1')], 0, 9],
  ['r=1e-4 / r=0.5 / r=2e-4 / r=3e-4 / more', stop('max(r, 2) < 1e-3'), 0, 4],
  ['cd=0.50 / cd=0.41 / cd=0.41 / cd=0.41 / more', stop('spread(cd, 3) < 1e-3'), 0, 4],
  ['dE=-4e3 / dE=-2e-7 / more', stop('abs(dE) < 1e-6'), 0, 2],
  [
    'val_loss: 3 / val_loss: 2 / val_loss: 2.5 / val_loss: 2 / val_loss: 1',
    stop('min(val_loss) >= prev(min(val_loss), 2)'),
    0,
    4,
  ],
  ['val_loss=0 / train/loss=0 / loss=0 / more', stop('loss < 1'), 0, 3],
  ['[00:07, 6.6it/s, loss=nan]', fail('loss > 10'), 123],
  ['[00:07, 6.6it/s, loss=nan]', ['--fail-on', 'loss=(?<x>\\S+)', '--when', 'x > 10'], 123],
  ['{"step": 7, "loss": 0.01} / more', stop('loss < 0.1'), 0, 1],
  ['Time = 99s / Time = 100s / more', stop('Time >= 100'), 0, 2],
  ['r=1.5e+09', ['--until', 'r=(?<r>[\\d.]+)', '--when', 'r < 2'], 122],
  ['Step Temp / 0 3 / WARNING 1 / 50 1.2 / more', stop('Temp < 1.65'), 0, 4],
  ['"Iter",  "rms[Rho]" / 1, -2.5 / 2, -8.5 / more', stop('"rms[Rho]" < -8'), 0, 3],
  ['warn / done / more', ['--until', 'done', '--track', '(?<w>warn)', ...fail('count(w) >= 3')], 0, 2],
  ['done / more', ['--until', 'done', '--track', '(?<w>warn)', ...fail('count(w) >= 3')], 0, 1],
  ['ERROR 1.2.3 / ERROR b / x', ['--track', '^(?<error>ERROR.*)', ...fail('count(error) >= 2')], 123],
  ['r=0 / r=0', [...fail('r / first(r) > 10'), '--allow', 'never-known'], 0, 2],
  ['r=0 / r=5 / r=0 / r=0', ['-m', '2', ...stop('r < 1')], 0, 3],
  ['# r=0 / r=0 / more', ['--ignore', '^#', ...stop('r < 1')], 0, 2],
  ['a=5 / b=0 / more', [...stop('a < 1'), ...stop('b < 1'), '--track', 'a=(?<a>.*)', '-F'], 0, 2],
  ['r=0 BAD', ['--fail-on', 'BAD', ...stop('r < 1')], 123],
  ['r=9 done', ['--until', 'done', ...fail('r > 1')], 123],
  ['r=0 / r=9', [...stop('r < 1'), ...fail('r > 1'), '--allow', 'late-failure'], 0, 1],
  ['r=0 / r=9', [...stop('r < 1'), ...fail('r > 1'), '--delay', '1h'], 123],

  ['cycle / r=1 / r=1e-9 / cycle / r=0.1', ['--reset', 'cycle', ...fail('r > 1e3 * min(r)')], 0, 5],
  ['cycle / r=1 / r=1e-9 / r=0.1', ['--reset', 'cycle', ...fail('r > 1e3 * min(r)')], 123],
  ['a=0 / cycle / b=0 / a=0 / more', ['--reset', 'cycle', ...stop('a < 1 and b < 1')], 0, 4],
  ['r=1 / A / r=1 / B / r=1 / r=1 / more', ['--reset', 'A', '--reset', 'B', ...stop('count(r) == 2')], 0, 6],
  ['r=9 / cycle / r=2 / r=1 / more', ['--reset', 'cycle', ...stop('r <= first(r) / 2')], 0, 4],
  ['r=9 / r=1 last / r=9', ['--reset', 'last', ...stop('r < prev(r)')], 0, 2],
  ['r=9 last / r=1 / r=0 / more', ['--reset', 'last', ...stop('r < prev(r)')], 0, 3],
  ['r=9 / end / r=0 / end / more', ['--reset', 'end', '--step', 'end', ...stop('max(r) < 1')], 0, 4],
  ['r=0 / cycle / up / r=0 / more', ['--reset', 'cycle', '--all', '-u', 'up', ...stop('r < 1')], 0, 4],
  ['r=1 / # cycle / r=1 / more', ['--reset', 'cycle', '--ignore', '#', ...stop('count(r) == 2')], 0, 3],

  ['target r = 1e-9 / start / r = 1 / r = 1e-8 / more', ['--after', 'start', ...stop('r < 1e-6')], 0, 4],
  ['Step Temp / 0 0 / go / 1 5 / 2 0 / more', ['--after', 'go', ...stop('Temp < 1')], 0, 5],
  ['t = 0 s / go / t = 5 / more', ['--after', 'go', ...stop('t > 1'), ...fail('t > 9')], 0, 3],
  ['C / B / A / C / B C / C / more', ['--after', 'A', '--after', 'B', '--until', 'C'], 0, 6],
  ['A / GO / A / GO / more', ['--after', 'A', '--after', 'A', '--until', 'GO'], 0, 4],
  ['BAD / A', ['--after', 'A', '--until', 'GO', '--fail-on', 'BAD'], 123],
  ['r=9 / A', ['--after', 'A', '--until', 'GO', ...fail('r > 1')], 123],
  ['db up / db up / api up / more', ['--all', '--until', 'db up', '--until', 'api up'], 0, 3],
  ['a b / more', ['--all', '-u', 'a', '-u', 'b'], 0, 1],
  ['a / b / b / b / a / more', ['--all', '-m', '2', '-u', '^a', '-u', '^b'], 0, 5],
  ['r=0 / r=5 / up / r=0 / more', ['--all', '-u', 'up', ...stop('r < 1')], 0, 4],
  ['r=0 / up / more', ['--all', '-u', 'up', ...stop('r < 1')], 0, 2],
];

test.for(CASES)('%s with %j', async ([output, options, expected, line], { box }) => {
  const required = options.some((option) => /^(--stop-if|--until|-u)$/.test(option)) ? ['--require-match'] : [];
  const { status, stdout, stderr } = await box.run(['-q', ...required, ...options], [linesOf(output)]);
  expect({ status, stderr }).toEqual({ status: expected, stderr: '' });
  if (line) expect(stdout).toBe(linesOf(output.split(' / ').slice(0, line).join(' / ')));
});

test.for([
  ['t = 2s / t = 500ms', 't > 100', { code: 'other-unit', name: 't', first: 's', now: 'ms' }],
  [
    'Initial residual = 0.9, Final residual = 1e-9',
    'residual < 1e-6',
    { code: 'name-twice', longer: ['Initial residual', 'Final residual'] },
  ],
  ['Step Temp / 0 3', 'temp < 1', { code: 'no-sample', name: 'temp', similar: ['Temp'] }],
  ['train/loss=0', 'loss < 1', { code: 'no-sample', similar: ['train/loss'] }],
  ['alpha=1 beta=2', 'x < 1', { code: 'no-sample', others: ['alpha', 'beta'] }],
  ['Epoch 3/10', 'Epoch > 2', { code: 'no-sample', text: '3/10' }],
  ['n;r / 1;0 / 2;1.2.3', 'r < 0', { code: 'not-a-number', text: '1.2.3' }],
  ['n\tr / 1\t0 / 2\t1,200', 'r < 0', { code: 'thousands-separator', text: '1,200' }],
  ['r = 0,5', 'r < 1', { code: 'no-sample', mention: expect.objectContaining({ hasDecimalComma: true }) }],
])('%s with --stop-if %j gives 122 and a warning, under -q too', async ([output, condition, notice], { box }) => {
  const result = await box.run(['-q', '--require-match', ...stop(condition)], [linesOf(output)]);
  expect(result).toMatchObject({ status: 122, notices: expect.arrayContaining([expect.objectContaining(notice)]) });
  expect(result.stderr).toContain(result.report.warnings.find(({ code }) => code === notice.code).text);
});

test('only a finished line gives a sample', async ({ box }) => {
  expect((await box.run(stop('r < 2'), ['r=1', sleep(500), '0\n', exit(9)])).status).toBe(9);
});

test('a line that passes --after while unfinished counts for nothing else', async ({ box }) => {
  expect((await box.run(['--after', 'A', '-u', 'GO'], ['A', sleep(500), 'GO\n', exit(9)])).status).toBe(9);
});

describe('the clock', () => {
  test('a value that has stalled fails the run', async ({ box }) => {
    const command = ['step 1\n', repeat(100, ['waiting\n', 'step 1\n', sleep(200)])];
    const result = await box.run(fail('stalled(step) > 1'), command);
    expect(result.status).toBe(123);
    expect(result.stderr).toMatch(/failed: 'stalled\(step\) > 1' held.*: step = 1, stalled\(step\) = 1\b/);
    expect(result.report.durationMs).toBeGreaterThan(1000);
  });

  const CLOCKS = [
    [(n) => `time=00:00:${10 + n}.00 speed=1`, []],
    [(n) => `time=00:00:${10 + n}.00 speed=1`, ['--track', 'time=(?<time>\\S+)']],
    [(n) => `time: 2026-12-25 10:00:${10 + n}`, []],
    [(n) => `time: Fri Dec 25 10:00:${10 + n} UTC 2026`, []],
    [(n) => `time ${n}/9000`, []],
    [(n) => `time = ${n === 0 ? '59s' : `${n}m`}`, []],
    [(n) => `  n      time    r\n  1  00:00:${10 + n}  0.5`, []],
  ];

  test.for(CLOCKS.map(([lineAt, options]) => [lineAt(1), options, lineAt]))(
    'stalled() goes by the text of %j, with %j',
    async ([, options, lineAt], { box }) => {
      const run = async (countAt) => {
        const command = Array.from({ length: 20 }, (_, at) => [`${lineAt(countAt(at))}\n`, sleep(200)]);
        const { status, notices } = await box.run([...options, ...fail('stalled(time) > 1')], command);
        return { status, notices };
      };
      expect(await run((at) => at)).toEqual({ status: 0, notices: [] });
      expect(await run(() => 1)).toEqual({ status: 123, notices: [] });
    },
  );

  test.for([
    ['stalled(x) > 1', 123],
    ['elapsed() > 1', 123],
    ['stalled(count(x)) > 1', 0],
  ])('runs on through --reset: %s gives %i', async ([condition, status], { box }) => {
    const command = repeat(10, ['cycle\n', sleep(150), 'x=1\n', sleep(150)]);
    expect((await box.run(['--reset', 'cycle', ...fail(condition)], command)).status).toBe(status);
  });

  test.for([
    [10_000, { exitStatus: 123, durationMs: expect.toSatisfy((ms) => ms < 1500) }],
    [100, { exitStatus: 0 }],
  ])('eta of %i at ten steps a second', async ([target, report], { box }) => {
    const command = Array.from({ length: 120 }, (_, at) => [`t=${at + 1}\n`, sleep(100)]);
    expect(await box.run(fail(`eta(t, ${target}) > 5m`), command)).toMatchObject({ report, notices: [] });
  });

  test('eta takes its target from the output', async ({ box }) => {
    const command = ['total=50\n', ...Array.from({ length: 50 }, (_, at) => [`t=${at + 1}\n`, sleep(1000)])];
    expect((await box.run(stop('eta(t, total) < 10.5'), command)).report.match.line).toBe('t=40');
  });

  test.for([
    'a < 1 and b < 1 and elapsed() > 0.1',
    'abs(a + b + 0 * elapsed()) < 1',
    'min(a) + max(b) < 1 and stalled(b) > 0.1',
    'count(a) > count(b) and elapsed() > 0',
  ])('never sees half a step in %s', async (condition, { box }) => {
    const command = [linesOf('a=5 b=0 / end / a=0'), sleep(1000), linesOf('b=5 / end'), sleep(1000)];
    expect((await box.run(['--require-match', '--step', 'end', ...stop(condition)], command)).status).toBe(122);
  });

  test('catches a hang in the middle of a step, and quotes the last whole one', async ({ box }) => {
    const { report } = await box.run(['--step', 'end', ...fail('x > 0 and stalled(x) > 5')], ['x=1\nend\nx=2\n', hang]);
    expect(report).toMatchObject({ exitStatus: 123, match: { source: 'clock', groups: { x: '1' } } });
  });

  test('does not take a long step, in which the value moves, for a stall', async ({ box }) => {
    const command = ['x=0\nend\n', ...[1, 2, 3, 4].map((x) => [sleep(3000), `x=${x}\n`]), 'end\n'];
    expect((await box.run(['--step', 'end', ...fail('stalled(x) > 5')], command)).status).toBe(0);
  });

  test('gives no success before --after', async ({ box }) => {
    expect((await box.run(['--after', 'never', ...stop('elapsed() > 0'), '-t', '.6'], [hang])).status).toBe(124);
  });
});

describe('what the user is told', () => {
  const input = 'Total force = 3 Ry\nE = nan\nE = inf\nTotal force = 1.0D-3 Ry\n';

  test.for([
    [stop('"Total force" < 0'), 'without a match; last values: Total force = 1.0D-3'],
    [['-u', 'force = (?<f>\\S+)', '--when', 'f < 1'], ': f = 1.0D-3;'],
    [['--after', 'nan', '--after', 'go', '-u', 'end'], 'without a match; seen: /nan/; not seen: /go/, /end/'],
    [['--all', '-m', '3', '-u', 'E', '-u', 'end'], 'seen: /E/ (2 of 3 times); not seen: /end/'],
  ])('%j ends with %j', async ([options, words], { box }) => {
    expect((await box.run(options, [input])).stderr).toContain(words);
  });

  test.for([
    ['v=3 / v=1 / v=4 / v=1 / v=4', { minAt: 2, maxAt: 3 }],
    ['v=nan / v=nan', { minAt: 1, maxAt: 1 }],
    ['v=3 / cycle / v=nan / v=4', { count: 3, minAt: 1, maxAt: 3 }],
    ['nothing', { minAt: null, maxAt: null }],
  ])('the report of %s has %j', async ([output, expected], { box }) => {
    const { report } = await box.run(['--reset', 'cycle', ...stop('v < 0')], [linesOf(output)]);
    expect(report.values.v).toMatchObject(expected);
  });

  test('a script gets the latest values, also at a timeout', async ({ box }) => {
    const options = [
      ...stop('"Total force" + n + never < 0'),
      '--track',
      'E = (?<E>.*)',
      '-t',
      '1',
      '--stop-command',
      'ask',
    ];
    const scripts = { ask: [sh('env | grep ^PIPEWATCH_VALUE_ | LC_ALL=C sort > seen')] };
    await box.run(options, [input, 'n = 999\nn = 1,000\n', hang], { scripts, env: { PIPEWATCH_VALUE_outer: '1' } });
    expect(box.read('seen').replaceAll('PIPEWATCH_VALUE_', '')).toBe(
      linesOf('E=inf / Total_force=1.0D-3 / n= / never='),
    );
  });

  test('a banner before --after is in no value of the report', async ({ box }) => {
    const options = ['--after', 'go', '--track', 'r=(?<r>.*)', ...stop('r < 2'), '--report', 'r.json'];
    await box.run(options, ['r=0\ngo\nr=1\n']);
    expect(box.json('r.json').values.r).toMatchObject({ count: 1, first: 1 });
  });
});

test.for([
  ['takes its header from the top', 'Step,Temp\n0,1\n', 'echo 1,5 >> t; echo 2,0.5 >> t', '2,0.5'],
  ['passes over the end of a half-written row', 'Temp\n1', 'echo 0.0 >> t; echo 0.7 >> t', '0.7'],
  [
    'forgets the header of a file that is written anew',
    'Step Temp\n0 1\n',
    "printf '1 0\\nTemp Step\\n0.3 9\\n' > t",
    '0.3 9',
  ],
])('a table in a --file %s', async ([, before, script, line], { box }) => {
  box.write('t', before);
  await box.run(['--file', 't', ...stop('Temp < 1.5'), '--report', 'r.json'], [sh(script), hang]);
  expect(box.json('r.json').match).toMatchObject({ source: 't', line });
});

test.for([
  ['two files feed one name', 'stalled(step) > 1m', 'step=1', ['mixed-samples']],
  ['two files feed two names', 'step + t < 0', 'step=1 t=1', ['mixed-samples']],
  ['each file feeds a name of its own', 'step + other < 0', 'other=1', []],
  ['their lines are only counted', 'count(step) > 99', 'step=1', []],
])('when %s, %s with %s gets the hints %j', async ([, condition, line, codes], { box }) => {
  const write = sh(`echo step=1 t=1 >> rank0.log; echo ${line} >> rank1.log`);
  const { notices } = await box.run(['--file', 'rank*.log', ...fail(condition)], repeat(3, [write, sleep(1000)]));
  expect(notices.map(({ code }) => code)).toEqual(codes);
});

test.for([
  ['renamed', 'mv run.log run.old'],
  ['emptied', ': > run.log'],
])('a table goes on when its file is %s', async ([, rotate], { box }) => {
  const command = [sh('printf "Step Temp\\n1 300\\n" > run.log'), sleep(1000), sh(rotate), sleep(1000)];
  const { status, report } = await box.run(
    ['--file', 'run.log', ...fail('Temp > 1000')],
    [...command, sh('echo 2 9999 >> run.log'), sleep(1000)],
  );
  expect([status, report.values.Temp]).toMatchObject([123, { count: 2, first: 300, last: 9999 }]);
});
