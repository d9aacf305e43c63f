import { readFileSync, statSync, utimesSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { isLinux, ROOT, until } from '../support/sandbox.js';
import { test } from '../support/test.js';

const UP = ['-u', 'UP'];
const WAITS = ['-c', 'echo UP; sleep 40'];
const LEAVE = [...UP, '--leave-running', '--log', 'z', '--report', 'r.json'];
const quoted = ({ stderr }) => [...stderr.matchAll(/^pipewatch: \| (.*)$/gm)].map(([, line]) => line);

describe('a launcher that returns at once', () => {
  const FILE = [...UP, '--file', 's.log'];
  test.for([
    [
      'ends nothing while success is required',
      [...FILE, '--require-match', '--linger', '.1'],
      '(sleep 1; echo UP; sleep 40) > s.log 2>&1 &',
      'matched',
    ],
    ['is watched until its tree ends', [...FILE, '--require-match'], 'sleep .5 > s.log 2>&1 &', 'exited'],
    [
      'is watched until a timeout',
      [...FILE, '--match-timeout', '.5', '--linger', '.1'],
      'sleep 40 > s.log 2>&1 &',
      'timeout',
    ],
    [
      'is not waited for if it fails',
      [...FILE, '--require-match', '--linger', '.1'],
      'sleep 40 > s.log 2>&1 & exit 3',
      'exited',
    ],
    [
      'is watched while the file grows',
      [...FILE, '--linger', '1.5'],
      '(for i in $(seq 9); do echo $i; sleep .2; done; echo UP; sleep 40) > s.log 2>&1 &',
      'matched',
    ],
    ['is stopped once the file is quiet', [...FILE, '--linger', '.2'], 'sleep 40 > s.log 2>&1 &', 'exited'],
    [
      'is watched through the log that it is left with',
      [...UP, '--require-match', '--leave-running', '--log', 'z'],
      '(sleep .5; echo UP) &',
      'matched',
    ],
  ])('%s', async ([, options, script, outcome], { box }) => {
    await box.run([...options, '--report', 'r.json', '-c', script]);
    expect(box.json('r.json').outcome).toBe(outcome);
    await until(() => outcome !== 'matched' || box.processes().length === 0);
  });
});

test.for([
  [['--match-timeout', '1.5', '--then', 'sleep 2', ...WAITS], 0],
  [['--match-timeout', '1.5', '--delay', '2', ...WAITS], 0],
  [['--match-timeout', '.1', 'sleep', '40'], 124],
  [['--match-timeout', '1m', 'true'], 122],
])('%j gives %i', async ([options, status], { box }) => {
  expect((await box.run([...UP, ...options])).status).toBe(status);
});

test.for([
  [
    ['--then', 'until [ -e dead ]; do sleep .02; done; sleep .5'],
    'the command exited with status 3 before --then was over',
  ],
  [['--delay', '1h'], 'the command exited with status 3 before --delay was over'],
])('a command that dies gets a warning: %j', async ([options, warning], { box }) => {
  expect((await box.run([...UP, '-q', ...options, '-c', 'echo UP; touch dead; exit 3'])).stderr).toBe(
    `pipewatch: ${warning}\n`,
  );
});

test('an --idle-timeout during --then names --match-timeout', async ({ box }) => {
  expect((await box.run([...UP, '--idle-timeout', '1', '--then', 'sleep 40', ...WAITS])).stderr).toContain(
    'use --match-timeout',
  );
});

describe('--tail', () => {
  const SERVER =
    "trap 'echo dying; exit' TERM; echo UP; until [ -e asked ]; do sleep .02; done; echo Traceback >&2; touch told; sleep 40 & wait";
  const ASK = 'touch asked; until [ -e told ]; do sleep .02; done';
  const numbers = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => String(from + index));

  test.for([
    ['what a server said while --then failed', [...UP, '--then', `${ASK}; exit 1`], SERVER, ['Traceback']],
    ['nothing if it succeeded', [...UP, '--then', ASK], SERVER, []],
    ['20 lines of a file', ['--file', 'log', '--fail-on', '^30$'], 'seq 30 > log; sleep 40', numbers(11, 30)],
    [
      'the failing line, whatever follows it',
      ['--file', 'log', '--fail-on', '^30$', '--tail', '4'],
      'seq 900 > log; sleep 40',
      numbers(29, 32),
    ],
    [
      'the end of a long output under --no-echo',
      [...UP, '--no-echo', '--tail', '2'],
      'seq 200000; exit 1',
      numbers(199_999, 200_000),
    ],
    [
      'both streams',
      [...UP, '--no-echo', '--tail', '3'],
      'echo cause >&2; sleep .3; seq 9; exit 1',
      ['cause', '8', '9'],
    ],
    ['nothing under --no-echo alone', [...UP, '--no-echo'], 'seq 9; exit 1', []],
    ['nothing under -q alone', [...UP, '-q', '--file', 'log'], 'seq 9 > log; exit 1', []],
    ['nothing that was shown', UP, 'seq 9; exit 1', []],
    [
      'text as text',
      [...UP, '-q', '--no-echo', '--tail', '1'],
      "printf '::error::\\033[31m\\001##[x]\\n'; exit 1",
      ['::error::\\x01#\\x23[x]'],
    ],
  ])('quotes %s', async ([, options, script, lines], { box }) => {
    expect(quoted(await box.run([...options, '-c', script]))).toEqual(lines);
  });
});

test("an earlier run's report is gone before the command starts", async ({ box }) => {
  box.write('r.json', '{"outcome": "matched"}');
  expect((await box.run(['-t', '20', '--report', 'r.json', '-c', 'test -e r.json'])).status).toBe(1);
});

test("--leave-running does not read an earlier server's lines", async ({ box }) => {
  box.write('z', '', 0o600);
  const earlier = box.spawn('sh', ['-c', 'exec 3>> z; echo started; while :; do echo UP >&3; sleep .02; done']);
  await earlier.printed('started');
  expect((await box.run([...LEAVE, '-t', '.5', '-c', 'echo new; sleep 40'])).status).toBe(124);
  expect([box.read('z').split('\n')[0], statSync(box.path('z')).mode & 0o777]).toEqual(['new', 0o600]);
  await box.killAll();
});

test('without a report, the way to stop it that --leave-running shows works in sh', async ({ box }) => {
  const { stderr } = await box.run([...UP, '--leave-running', '--log', 'z', '-c', 'sleep 40 & echo UP; wait']);
  expect((await box.spawn('sh', ['-c', /run: (kill .*?) \(/.exec(stderr)[1]]).done).status).toBe(0);
  await until(() => box.processes().length === 0);
});

test.runIf(isLinux)('at a terminal, what is typed after --leave-running goes to the shell', async ({ box }) => {
  const terminal = await (await import('../support/terminal.js')).openShell(box);
  await terminal.run("pipewatch -u UP --leave-running --log z -c 'echo UP; cat > stolen; touch ended'");
  await until(() => box.has('ended'));
  expect([await terminal.run('echo mine'), box.read('stolen')]).toEqual(['mine\n', '']);
  await terminal.hangUp();
});

describe('--stop', () => {
  const STOP = ['--stop', 'r.json'];

  test('sends the chosen signal, and spares another run', async ({ box }) => {
    await box.run([...UP, '--leave-running', '--log', 'other', '-c', 'echo UP; exec sleep 40']);
    await box.run([...LEAVE, '-c', "trap 'touch saved; exit' USR1; echo UP; while :; do sleep .05; done"]);
    expect((await box.run([...STOP, '-s', 'USR1'])).status).toBe(0);
    expect([box.has('saved'), box.processes().length]).toEqual([true, 1]);
    await box.killAll();
  });

  test('spares a process that only has the pid', async ({ box }) => {
    await box.run([...LEAVE, 'echo', 'UP']);
    const { pid } = box.spawn('sleep', ['40']).child;
    const report = box.json('r.json');
    box.write('r.json', JSON.stringify({ ...report, child: { pid }, tree: { ...report.tree, members: [`${pid}@1`] } }));
    expect([(await box.run(STOP)).status, box.processes()]).toEqual([0, [pid]]);
    await box.killAll();
  });

  describe("with version 0.1.0's report, which has only a pid", () => {
    const writeOldReport = (box, pid) =>
      box.write(
        'r.json',
        readFileSync(`${ROOT}test/fixtures/report-0.1.0.json`, 'utf8').replace(/"pid": \d+/, `"pid": ${pid}`),
      );

    test.for(['(sleep 40 &); echo UP; sleep 40', 'sleep 40 & echo UP'])('stops: %s', async (script, { box }) => {
      await box.run([...LEAVE, '-c', script]);
      writeOldReport(box, box.json('r.json').child.pid);
      expect([(await box.run(STOP)).status, box.processes()]).toEqual([0, []]);
    });

    test('spares a process with no marker', async ({ box }) => {
      const { pid } = box.spawn('sleep', ['40']).child;
      writeOldReport(box, pid);
      expect([(await box.run(STOP)).status, box.processes()]).toEqual([0, [pid]]);
      await box.killAll();
    });

    test("spares a later run's process", async ({ box }) => {
      await box.run([...LEAVE, '-c', 'echo UP; exec sleep 40']);
      writeOldReport(box, box.json('r.json').child.pid);
      utimesSync(box.path('r.json'), new Date(), new Date(Date.now() - 60_000));
      expect([(await box.run(STOP)).status, box.processes().length]).toEqual([0, 1]);
      await box.killAll();
    });

    test('says so if it cannot tell', async ({ box }) => {
      await box.run([...LEAVE, '-c', "exec env -i /bin/sh -c 'echo UP; /bin/sleep 40; :'"]);
      writeOldReport(box, box.json('r.json').child.pid);
      const { status, stderr } = await box.run(STOP);
      expect({ status, stderr }).toEqual({
        status: 125,
        stderr: expect.stringContaining('cannot be told from a stranger'),
      });
      await box.bash(/run: (.*)/.exec(stderr)[1]);
    });
  });

  const REPORT = { version: 1, outcome: 'matched', child: { pid: 99999999 }, stopped: [] };
  const TREE = { host: 'elsewhere', boot: 'another', namespace: null, marker: 'PIPEWATCH_RUN_5_x', members: [] };
  test.for([
    [undefined, 'no such file'],
    ['', 'it is not a report'],
    ['{"version": 1, "outc', 'cut short'],
    [{ name: 'a package' }, 'it is not a report'],
    [{ ...REPORT, child: { pid: -1 } }, 'it is not a report'],
    [{ ...REPORT, tree: { ...TREE, marker: 'NO_MARKER' } }, 'it is not a report'],
    [{ ...REPORT, version: 2 }, 'version 2'],
    [{ ...REPORT, tree: TREE }, 'it was written on elsewhere'],
  ])('refuses %j', async ([content, message], { box }) => {
    if (content !== undefined) box.write('r.json', typeof content === 'string' ? content : JSON.stringify(content));
    expect(await box.run(STOP)).toMatchObject({ status: 125, stderr: expect.stringContaining(message) });
  });

  test('refuses what it would not obey', async ({ box }) => {
    expect((await box.run([...STOP, '-u', 'GO'])).stderr).toContain('only -s, -k and -q, not --until');
  });
});
