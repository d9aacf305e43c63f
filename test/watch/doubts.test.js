import { describe, expect } from 'vitest';
import { test } from '../support/scripted.js';
import { hang, sh, sleep } from '../support/steps.js';

const warningsOf = ({ report }) => report.warnings.flatMap(({ code, level }) => (level === 'warning' ? code : []));

describe('a success on a progress bar', () => {
  const PATIENCE = "--stop-if 'min(v) >= prev(min(v), 5)'";
  const bar = (numbers, back = '\r') => `${numbers.map((v, at) => `${back}${at}/9 v=${v}`).join('')}\n`;
  const SAME = Array(8).fill(40);

  test.for([
    [PATIENCE, bar(SAME)],
    [PATIENCE, bar(SAME, '\x1b[2K\x1b[1G')],
    ["--stop-if 'spread(v, 3) < 1'", bar(SAME)],
    ["--stop-if 'count(v) >= 5'", bar(SAME)],
    ["--stop-if 'abs(v - prev(v)) < 1e-8'", bar([9, 8, 7, 7])],
    ["--stop-if 'v < 50' --count 3", bar(SAME)],
    ["--stop-if 'max(v, 6) < 50'", bar([40, 40, 40, 40, 40, 39])],
    ["-u GO --expect 'count(v) >= 5'", `${bar(SAME)}GO\n`],
  ])('is warned of with %s', async ([options, output], { box }) => {
    const result = await box.run(options, [output, hang]);
    expect([result.status, warningsOf(result)]).toEqual([0, ['redrawn-samples']]);
  });

  test.for([
    [PATIENCE, 'v=40\n'.repeat(8)],
    [PATIENCE, 'v=40\r\n'.repeat(8)],
    [PATIENCE, bar([40, 41, 42, 43, 44, 45])],
    ["--stop-if 'v < 40'", bar([...SAME, 39])],
    ["--stop-if 'min(v) < first(v)'", bar([...SAME, 39])],
    [`${PATIENCE} --step 7/9 --per-step last`, bar([...SAME, 40]).repeat(6)],
  ])('is trusted with %s on %j', async ([options, output], { box }) => {
    expect((await box.run(`--strict ${options}`, [output, hang])).status).toBe(0);
  });
});

test('an echo of the input is warned of though more samples come during --delay', async ({ box }) => {
  const result = await box.run("--stop-if 'res < 1e-6' --delay 1", ['tolerance res = 1e-9\nres = 5\nres = 4\n', hang]);
  expect(warningsOf(result)).toContain('first-sample');
});

describe('a number at the end of an unfinished line of a file', () => {
  const write = (text) => [sh(`printf '${text}' > log`), sleep(500)];

  test.for([': > log', 'mv log log.1', 'mv log log.1; : > log', 'cp log log.1; : > log', 'rm log'])(
    'gives no success after %s',
    async (rotation, { box }) => {
      const command = [write('res = 5\\nres = 0.'), sh(rotation), sleep(500)];
      const { status, notices } = await box.run("--require-match --file log --stop-if 'res < 1e-6'", command);
      expect([status, notices]).toMatchObject([122, [{ code: 'cut-number', name: 'res' }]]);
    },
  );

  test('nor does it through --when, or at a later tick of the clock', async ({ box }) => {
    const rules = "-u 'res = (?<r>\\S+)$' --when 'r < 1e-6' --stop-if 'res < 1e-6 and elapsed() > 0'";
    const command = [write('res = 5\\nres = 0.'), write(''), sleep(1000)];
    expect((await box.run(`--require-match --file log ${rules}`, command)).status).toBe(122);
  });

  test('nor does a window remember it', async ({ box }) => {
    const command = [write('res = 5\\nres = 0.'), write('res = 4\\n')];
    expect((await box.run("--require-match --file log --stop-if 'min(res) < 1e-6'", command)).status).toBe(122);
  });

  test('still fails the run', async ({ box }) => {
    const command = [write('res = 5\\nres = 99'), write(''), hang];
    expect((await box.run("--file log --fail-if 'res > 9'", command)).status).toBe(123);
  });

  test('counts, with a warning, if the file is written anew at each step', async ({ box }) => {
    const result = await box.run("--file log --stop-if 'res < 1'", [
      write('res=55'),
      write('res=0.5'),
      write('x'),
      hang,
    ]);
    expect([result.status, warningsOf(result)]).toEqual([0, ['unfinished-number']]);
  });
});
