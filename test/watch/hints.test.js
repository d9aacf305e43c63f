// A message must be true, and its advice must work. A hint must go under -q, and a warning must not.

import { describe, expect } from 'vitest';
import { test } from '../support/scripted.js';
import { closeStdout, hang, repeat, sh, sleep } from '../support/steps.js';

const PRINT = ['a=0\nb=5\nb=0\nBAD\nBAD\nReady\n'];
/** A rule that is wrong in some other way often leaves a name without a sample as well. */
const hintsOf = ({ notices }) => notices.filter(({ code }) => code !== 'no-sample');

async function expectOnlyWarningsUnderQuiet(box, options, command) {
  const { stderr, report } = await box.run(`-q ${options}`, command);
  const warnings = report.warnings.filter(({ level }) => level === 'warning');
  expect(stderr).toBe(warnings.map(({ text }) => `pipewatch: ${text}\n`).join(''));
}

describe('advice that is a command line', () => {
  test.for([
    [`-u 'a=(?<a>\\S+)' -u 'b=(?<b>\\S+)' --when 'a < 1' --when 'b < 1'`, /write (.*)/, 0, 'a=0\nb=5\nb=0\n'],
    [`-u 'b=(?<b>\\S+)' --when 'abs(b) < 1'`, /write (.*)/, 0, 'a=0\nb=5\nb=0\n'],
    [`-u never --when 'b < 1'`, /write (--stop-if) or --fail-if (.*) in place/, 0, 'a=0\nb=5\nb=0\n'],
    [`-u 'b < 1'`, /write (.*)/, 0, 'a=0\nb=5\nb=0\n'],
    ['-u never -m 2 --fail-on BAD', /write (.*) instead/, 123],
    ['-m 2 --fail-on BAD', /write (.*) instead/, 123],
  ])('%s', async ([options, advice, status, stdout], { box }) => {
    const proposal = advice
      .exec((await box.run(options, PRINT)).stderr)
      .slice(1)
      .join(' ');
    const result = await box.run(proposal, PRINT);
    expect(result).toMatchObject({ status, notices: [], ...(stdout && { stdout }) });
  });
});

test.for([
  [
    `-u 'b=(?<r>.)' --fail-on 'b=(?<r>.)' --when 'r < 1e-6' --when 'r > 10'`,
    { code: 'impossible-tests', sharedGroup: 'r' },
    `-u 'b=(?<r>.)' --fail-on 'b=(?<s>.)' --when 'r < 1e-6' --when 's > 10'`,
  ],
  ['-u ready', { code: 'wrong-case', pattern: 'ready', line: 'Ready' }, '-u ready -i'],
  ['--after Ready -u BAD', { code: 'line-too-early', line: 'BAD' }, '--after a= -u BAD'],
  ["--stop-if 'b < 1' --step end", { code: 'step-unmatched', pattern: 'end' }, "--stop-if 'b < 1' --step Ready"],
  ["--stop-if 'b > 5m'", { code: 'duration-as-unit', written: '5m', seconds: 300 }, "--stop-if 'b >= 5'"],
  ["--stop-if 'spread(b) < 1'", { code: 'spread-without-window', call: 'spread(b)' }, "--stop-if 'spread(b, 2) < 9'"],
  [
    "--stop-if 'max(b, 9) < 9'",
    { code: 'still-unknown', expression: 'max(b, 9)', samples: 2 },
    "--stop-if 'max(b, 2) < 9'",
  ],
  [
    "--stop-if 'count(BAD) > 1'",
    { code: 'nothing-counted', name: 'BAD' },
    "--stop-if 'count(BAD) > 1' --track '(?<BAD>\\bBAD\\b)'",
  ],
  [
    "--stop-if 'b < 1' --track '(?<key>.)=(?<value>.)'",
    { code: 'unread-groups', fix: '(?<name>.)=(?<value>.)' },
    "--stop-if 'b < 1' --track '(?<name>.)=(?<value>.)'",
  ],
  ["--stop-if 'b < 1' --plot p.png", { code: 'plot-not-svg' }, "--stop-if 'b < 1' --plot p.svg"],
  ['-u never --file nothing.log', { code: 'no-file', path: 'nothing.log' }, '-u Ready --file old.log'],
  ["-u never --file 'rank.*'", { code: 'no-file', path: 'rank.*' }, "-u Ready --file 'old.*'"],
  ['-u DONE --file old.log', { code: 'line-before-launch', source: 'old.log', line: 'DONE' }],
])('%s gets one message', async ([options, hint, mended], { box }) => {
  box.write('old.log', 'DONE\n');
  expect(hintsOf(await box.run(options, PRINT))).toMatchObject([hint]);
  await expectOnlyWarningsUnderQuiet(box, options, PRINT);
  const result = await (mended ? box.run(`--require-match ${mended}`, PRINT) : box.run(options));
  expect({ status: result.status, hints: hintsOf(result) }).toEqual({ status: 0, hints: [] });
});

test("the -i that is advised for a profile's pattern goes in the profile", async ({ box }) => {
  box.write('own', '--until ready\n');
  expect((await box.run('-i --profile ./own', PRINT)).stderr).toContain('add -i to the profile');
  box.write('own', '--until ready\n-i\n');
  expect((await box.run('--require-match --profile ./own', PRINT)).status).toBe(0);
});

test('the --track that is advised for counting words works', async ({ box }) => {
  const [, track] = /add (--track .*)/.exec((await box.run("--stop-if 'count(BAD) > 1'", PRINT)).stderr);
  expect((await box.run(`--require-match --stop-if 'count(BAD) > 1' ${track}`, PRINT)).status).toBe(0);
});

test.for([
  ['-u GO', { code: 'block-buffered', cure: 'pty' }, repeat(2, [Buffer.alloc(4096), sleep(1000)])],
  ['-u GO -t .1', { code: 'no-output', source: 'stdout' }, [hang]],
  ['-u /GO/', { code: 'slashes-in-pattern', pattern: '/GO/' }, ['GO\n']],
  ["-u GO echo --fail-on 'a b'", { code: 'options-after-command', fix: "pipewatch -u GO --fail-on 'a b' -- echo" }],
  ["-u 'r=(?<r>\\S+)' --when 'r<1'", { code: 'decimal-comma', text: '0,5' }, ['r=0,5\nr=0,4\n']],
])('%s gets its message once', async ([options, hint, command], { box }) => {
  expect(hintsOf(await box.run(options, command))).toMatchObject([hint]);
  await expectOnlyWarningsUnderQuiet(box, options, command);
});

test.for([
  ['--fail-on ready', PRINT],
  ['-u ready --ignore Ready', PRINT],
  ["-u 'a=(?<r>.)' -u 'b=(?<r>.)' --when 'r < 1' --when 'r > -1'", PRINT],
  ["--fail-if 'stalled(b) > 10m'", PRINT],
  ['-t .2', [hang]],
  ['-t .2 -u GO', [closeStdout, hang]],
  ['-t 1 -u GO --file log', [sh('echo step > log'), hang]],
  ['-u GO -- echo --until x'],
  ['-F -u /tmp/', []],
])('%s gets none', async ([options, command], { box }) => {
  const result = await box.run(options, command);
  expect([result.hasStarted, hintsOf(result)]).toEqual([true, []]);
});

test('a function that is written as a name is told its brackets', async ({ box }) => {
  expect((await box.run("--stop-if 'elapsed > 0'", [])).notices).toMatchObject([
    { code: 'no-sample', signature: 'elapsed()' },
  ]);
  expect((await box.run("--stop-if 'elapsed() > 0'", [hang])).report.outcome).toBe('matched');
});
