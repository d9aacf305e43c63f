import { describe, expect } from 'vitest';
import { test } from '../support/test.js';

const stop = (condition) => ['--stop-if', condition];
const fail = (condition) => ['--fail-if', condition];

test.for([
  [stop('r < 1'), 0, 'r=5\nr=0\n'],
  [fail('r > 6'), 123, 'r=5\nr=0\nr=9\n'],
])('%j gives %i', async ([options, status, stdout], { box }) => {
  const result = await box.run(['-q', ...options, '-c', 'cat; sleep 40'], { input: 'r=5\nr=0\nr=9\n' });
  expect(result).toMatchObject({ status, stdout, stderr: '' });
});

test('a name with no sample gives 122 and a warning, under -q too', async ({ box }) => {
  const options = ['-q', '--require-match', ...stop('x < 1'), '--report', 'r.json'];
  const { status, stderr } = await box.run([...options, 'echo', 'y=0']);
  const { warnings } = box.json('r.json');
  expect([status, warnings]).toMatchObject([122, [{ code: 'no-sample' }]]);
  expect(stderr).toBe(`pipewatch: ${warnings[0].text}\n`);
});

describe('the clock', () => {
  test('decides with no line', async ({ box }) => {
    expect((await box.run([...stop('elapsed() > 200ms'), '--report', 'r.json', 'sleep', '40'])).status).toBe(0);
    expect(box.json('r.json').match).toEqual({ pattern: 'elapsed() > 200ms', source: 'clock', line: '', groups: {} });
  });

  test('stands still for stalled() while the reader does', async ({ box }) => {
    const line = `pipewatch --fail-if 'stalled(step) > 2' -c 'echo step 1; seq 500000; echo step 2'`;
    expect((await box.bash(`${line} | (sleep 3; cat > /dev/null); echo \${PIPESTATUS[0]}`)).stdout).toBe('0\n');
  });
});

describe('what the user is told', () => {
  const input = 'Total force = 3 Ry\nE = nan\nE = inf\nTotal force = 1.0D-3 Ry\n';

  test('the deciding values reach the status line, the report and the scripts', async ({ box }) => {
    const condition = '"Total force" < 1 and count(E) > 0';
    const script = 'echo "$PIPEWATCH_OUTCOME $PIPEWATCH_GROUP_Total_force" > seen';
    const { stderr } = await box.run(
      [...stop(condition), '--then', script, '--report', 'r.json', '-c', 'cat; sleep 40'],
      { input },
    );
    expect(stderr).toContain(`matched '${condition}' on stdout`);
    expect(stderr).toContain(': Total force = 1.0D-3, E = inf, count(E) = 2;');
    expect(box.read('seen')).toBe('matched 1.0D-3\n');
    expect(box.json('r.json')).toMatchObject({
      version: 1,
      outcome: 'matched',
      match: {
        pattern: condition,
        source: 'stdout',
        line: 'Total force = 1.0D-3 Ry',
        groups: { 'Total force': '1.0D-3', E: 'inf' },
      },
      values: {
        'Total force': { count: 2, first: 3, last: 0.001, min: 0.001, max: 3, minAt: 2, maxAt: 1 },
        E: { count: 2, first: 'NaN', last: 'Infinity', min: 'Infinity', max: 'Infinity', minAt: 2, maxAt: 2 },
      },
    });
  });

  test('under --all, scripts get the groups of every pattern', async ({ box }) => {
    const options = [
      '--all',
      '-u',
      'db (?<db>\\d+)',
      '-u',
      'api (?<api>\\d+)',
      '--then',
      'echo $PIPEWATCH_GROUP_db $PIPEWATCH_GROUP_api',
    ];
    expect((await box.run(['--no-echo', ...options, '-c', 'echo db 1; echo api 2; sleep 40'])).stdout).toBe('1 2\n');
  });

  test('a mistake is marked, and nothing is started', async ({ box }) => {
    expect(await box.run([...stop('0 < x < 1'), 'touch', 'started'])).toMatchObject({
      status: 125,
      stderr: [
        "pipewatch: --stop-if '0 < x < 1': at character 7, comparisons cannot be chained; write 0 < x and x < 1\n",
        'pipewatch:   0 < x < 1\n',
        'pipewatch:         ^\n',
      ].join(''),
    });
    expect(box.has('started')).toBe(false);
  });
});

describe('in a --file', () => {
  test('of a command that is left running', async ({ box }) => {
    const { status } = await box.run([
      ...stop('r < 1'),
      '--leave-running',
      '--log',
      'log',
      '-c',
      'echo r=0; exec sleep 40',
    ]);
    expect([status, box.processes().length]).toEqual([0, 1]);
    await box.killAll();
  });
});
