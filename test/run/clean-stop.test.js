import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { test } from '../support/scripted.js';
import { dieOf, exit, hang, onSignal, repeat, sh, sleep } from '../support/steps.js';

const codesOf = ({ notices }) => notices.map(({ code }) => code);
const FAILED = ['stop-request-failed'];

describe('--stop-signal', () => {
  const ASK = '-u GO --stop-signal USR2';

  test.for([
    ['saves for longer than --kill-after', [sleep(12_000)], true, []],
    ['exits 1', [exit(1)], true, ['failed-while-saving']],
    ['dies of it all the same', [dieOf('SIGUSR2')], false, FAILED],
    ['has a shell that tells of its death', [exit(140)], false, FAILED],
    ['goes on', [hang], false, FAILED],
  ])('a solver that %s', async ([, answer, cleanStop, codes], { box }) => {
    const result = await box.run(ASK, [onSignal(answer), 'GO\n', hang]);
    expect([result.status, result.report.cleanStop, codesOf(result)]).toEqual([0, cleanStop, codes]);
    expect(result.stderr.includes('; stopped cleanly')).toBe(codes.length === 0);
  });

  test('the unseen last lines of a solver that fails to save are quoted', async ({ box }) => {
    const command = [onSignal([sleep(500), 'FATAL: no space\n', exit(2)]), 'GO\n', hang];
    const { status, stdout, stderr } = await box.run(`--strict ${ASK}`, command);
    expect([status, stdout, stderr]).toEqual([121, 'GO\n', expect.stringContaining('pipewatch: | FATAL: no space\n')]);
  });

  test('the warning says who was sent it', async ({ box }) => {
    const { stderr } = await box.run(ASK, [onSignal(hang), 'GO\n', hang]);
    expect(stderr).toContain(
      'within --stop-wait, so results may be missing; SIGUSR2 went to sh (pid 2); check the way of asking',
    );
  });

  test('a solver that always exits 1 can be allowed to', async ({ box }) => {
    const { status, stderr } = await box.run(`--strict ${ASK} --allow failed-while-saving`, [
      onSignal(['saved\n', exit(1)]),
      'GO\n',
      hang,
    ]);
    expect([status, stderr]).toEqual([0, expect.stringMatching(/^pipewatch: matched .*; stopped cleanly; .*\n$/)]);
  });

  test.for([
    ['-t 1', 124],
    ['--idle-timeout 1', 124],
    ['--fail-on up', 123],
  ])('acts at %s', async ([rule, status], { box }) => {
    const result = await box.run(`${rule} --stop-signal TERM`, [onSignal([sleep(9000)]), 'up\n', hang]);
    expect(result).toMatchObject({ status, report: { cleanStop: true, stopped: [] } });
  });

  test('is neither sent nor waited for if nothing catches it', async ({ box }) => {
    const result = await box.run(ASK, ['GO\n', hang]);
    expect(result.report).toMatchObject({ cleanStop: false, child: { signal: 'SIGTERM' } });
    expect(result.report.durationMs).toBeLessThan(100);
    expect(codesOf(result)).toEqual(['stop-signal-uncaught', ...FAILED]);
  });

  test.for([
    ['never catches it', ['r=1\n', sleep(9000)], ['stop-signal-uncaught']],
    [
      'catches it after a long start',
      ['banner\n', sleep(40_000), 'r=1\n', sleep(1000), onSignal([]), sleep(90_000)],
      [],
    ],
  ])('warns early of a solver that %s', async ([, steps, codes], { box }) => {
    const result = await box.run("--stop-if 'r < 0' --stop-signal USR2", steps);
    expect([codesOf(result), result.report.cleanStop]).toEqual([codes, null]);
  });

  test('none asks for nothing', async ({ box }) => {
    const result = await box.run('-u GO --stop-signal none', ['GO\n', hang]);
    expect([result.report.cleanStop, result.notices]).toEqual([null, []]);
  });
});

describe('--save-on', () => {
  const RULES = '-u GO --fail-on BAD -t 10 --idle-timeout 5';
  const busy = repeat(20, ['busy\n', sleep(1000)]);

  test.for([
    ['success', 'GO\n', true],
    ['success,timeout', 'BAD\n', false],
    ['success,timeout', 'GO\nBAD\n', false],
    ['failure', 'BAD\n', true],
    ['failure', 'GO\n', false],
    ["'success, timeout'", busy, true],
    ['idle-timeout', busy, false],
    ['idle-timeout', 'quiet\n', true],
    ['timeout,interrupt', 'quiet\n', false],
  ])('%s, row %#', async ([occasions, output, saves], { box }) => {
    const command = [onSignal(sh('touch saved')), output, hang];
    const { report } = await box.run(`${RULES} --stop-signal TERM --save-on ${occasions}`, command);
    expect([box.has('saved'), report.cleanStop, report.child.signal]).toEqual(
      saves ? [true, true, null] : [false, null, 'SIGKILL'],
    );
  });

  test('leaves out the file, but keeps the script and another plain signal', async ({ box }) => {
    const options = `${RULES} --stop-file STOP --stop-signal USR2 --stop-command look --stop-wait 1 --save-on success`;
    const { report } = await box.run(options, ['BAD\n', hang], { scripts: { look: [sh('ls > seen')] } });
    expect([box.read('seen'), report.child.signal]).toEqual(['seen\n', 'SIGTERM']);
  });

  test.for([
    ['', ['saving-a-failure']],
    ['--save-on failure', []],
  ])('a failure saves, and with "%s" gets %j', async ([option, codes], { box }) => {
    const result = await box.run(`${RULES} --stop-signal USR2 ${option}`, [onSignal([]), 'BAD\n', hang]);
    expect([result.status, result.report.cleanStop, codesOf(result)]).toEqual([123, true, codes]);
  });
});

describe("a profile's comment that a run cannot save", () => {
  const PROFILE =
    '# Cannot save after /^mode: (?:a|b)$/: use a restart file\n# Can save again after /^mode: c$/\n--stop-signal TERM\n';
  const run = (box, options, ...steps) => {
    box.write('own', PROFILE);
    return box.run(`--strict --profile ./own ${options}`, steps);
  };
  const SAVES = onSignal(sh('touch saved'));

  test('is said at once, and keeps the signal from the solver', async ({ box }) => {
    const result = await run(box, '-u GO', SAVES, 'mode: a\nmode: b\n', sleep(9000), 'GO\n', hang);
    expect([result.status, codesOf(result), box.has('saved')]).toEqual([121, ['cannot-save', 'not-saved'], false]);
    expect(result.stderr).toMatch(/^pipewatch: hint: this run cannot be asked to save at a stop: use a restart file\n/);
  });

  test.for([
    ['that ends by itself', '-t 1h', ['mode: a\n', sleep(9000)], ['cannot-save']],
    ['of another kind', '-u GO', [SAVES, 'mode: c\nGO\n', hang], []],
    ['that goes on to another kind', '-u GO', [SAVES, 'mode: a\nmode: c\nGO\n', hang], ['cannot-save']],
    ['with a way of its own', '-u GO --stop-signal USR1', [SAVES, 'mode: a\nGO\n', hang], []],
  ])('is no warning for a run %s', async ([, options, steps, codes], { box }) => {
    const result = await run(box, options, steps);
    expect([result.status, codesOf(result)]).toEqual([0, codes]);
  });

  test('is refused with its line if its pattern is broken', async ({ box }) => {
    box.write('own', '--stop-signal TERM\n# Cannot save after /(/: sorry\n');
    expect((await box.run('-u GO --profile ./own', [])).stderr).toMatch(/^pipewatch: \.\/own:2: /);
  });
});

describe('--stop-file', () => {
  const ASK = '-u GO --stop-file STOP';
  const later = (script) => ['GO\n', sleep(1000), sh(script)];

  test.for([
    ['reads it', later('[ -f STOP -a ! -s STOP ]'), true],
    ['removes it', later('rm STOP'), true],
    ['ignores it', ['GO\n', hang], false],
  ])('is gone after a solver that %s', async ([, steps, cleanStop], { box }) => {
    const { status, report } = await box.run(ASK, steps);
    expect([status, report.cleanStop, box.has('STOP')]).toEqual([0, cleanStop, false]);
  });

  test.for([
    ['before the stop', [sh('echo theirs > STOP'), 'GO\n', sleep(1000)]],
    ['in place of ours', later('rm STOP; echo theirs > STOP')],
  ])('one that another made %s is left as it is', async ([, steps], { box }) => {
    const { report } = await box.run(ASK, steps);
    expect([report.cleanStop, box.read('STOP')]).toEqual([true, 'theirs\n']);
  });

  test('is still waited for if --stop-command fails beside it', async ({ box }) => {
    const result = await box.run(`${ASK} --stop-command bad`, later('touch saved'), { scripts: { bad: [exit(1)] } });
    expect([box.has('saved'), result.report.cleanStop, codesOf(result)]).toEqual([true, true, FAILED]);
  });

  test('holds its --stop-text and a line end, and leaves no draft', async ({ box }) => {
    await box.run(`${ASK} --stop-text 'LSTOP = .TRUE.'`, later('cp STOP seen'));
    expect([box.read('seen'), readdirSync(box.dir)]).toEqual(['LSTOP = .TRUE.\n', ['seen']]);
  });

  test.for([
    ['', 'STOP', 'theirs\n'],
    ['--stop-text mine', 'STOP', 'mine\n'],
    ['--stop-file OTHER', 'OTHER', ''],
  ])("a profile's text goes with its file: %s", async ([options, name, text], { box }) => {
    box.write('own', '--stop-file STOP\n--stop-text theirs\n');
    await box.run(`-u GO --profile ./own ${options}`, later(`cp ${name} seen`));
    expect(box.read('seen')).toBe(text);
  });

  test('can be filled by --stop-command', async ({ box }) => {
    const scripts = { fill: [sh('echo now > STOP')] };
    await box.run(`${ASK} --stop-command fill`, later('cp STOP seen'), { scripts });
    expect([box.read('seen'), box.has('STOP')]).toEqual(['now\n', false]);
  });

  test('is not waited for if its folder has gone', async ({ box }) => {
    mkdirSync(box.path('out'));
    const result = await box.run('-u GO --stop-file out/STOP', [sh('rmdir out'), 'GO\n', hang]);
    expect([result.report.cleanStop, codesOf(result), result.report.durationMs < 1000]).toEqual([false, FAILED, true]);
  });

  test('stays with --file alone', async ({ box }) => {
    box.write('log', 'GO\n');
    const { status, report } = await box.run(`${ASK} --file log`);
    expect([status, report.cleanStop, box.read('STOP')]).toEqual([0, null, '']);
  });
});

test.for([
  ['--stop-file stale', 'exists already'],
  ['--stop-file link', 'exists already'],
  ['--stop-file missing/STOP', 'no such file'],
  ['--stop-file stale/STOP', 'not a directory'],
  ['--stop-file new/', 'names a folder'],
  ['--stop-file new --log new', 'the same file'],
  ['--stop-signal KILL', 'no program can catch'],
  ['--stop-file STOP --save-on success,timout', 'did you mean timeout?'],
  ['--stop-file STOP --save-on success,', 'write some of success,failure,timeout,idle-timeout,interrupt'],
  ['--stop-text now', '--stop-text needs --stop-file'],
  ['--save-on success', 'needs --stop-signal or --stop-file'],
  ['--stop-signal USR3', 'unknown signal'],
])('%s is refused', async ([options, cause], { box }) => {
  box.write('stale', 'old');
  symlinkSync('nowhere', box.path('link'));
  const result = await box.run(`-u GO ${options}`, ['GO\n']);
  expect(result).toMatchObject({ status: 125, hasStarted: false, stderr: expect.stringContaining(cause) });
  expect(box.read('stale')).toBe('old');
});

test('with no way to ask, a solver that is killed while it saves gets a hint', async ({ box }) => {
  const { notices, report } = await box.run('-u GO', [onSignal([sleep(12_000)]), 'GO\n', hang]);
  expect([notices, report.cleanStop]).toMatchObject([[{ code: 'killed-while-stopping', signal: 'SIGTERM' }], null]);
});
