import { readFileSync, statSync, utimesSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { isLinux, ROOT, until } from '../support/sandbox.js';
import { test } from '../support/test.js';

const UP = ['-u', 'UP'];
const LEAVE = [...UP, '--leave-running', '--log', 'z', '--report', 'r.json'];

describe('a launcher that returns at once', () => {
  const FILE = [...UP, '--file', 's.log'];
  test.for([
    [
      'ends nothing while success is required',
      [...FILE, '--require-match', '--linger', '.1'],
      '(sleep .5; echo UP; sleep 40) > s.log 2>&1 &',
      'matched',
    ],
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

test('--tail quotes what a server said while --then failed', async ({ box }) => {
  const server = 'echo UP; until [ -e asked ]; do sleep .02; done; echo Traceback >&2; touch told; sleep 40';
  const ask = 'touch asked; until [ -e told ]; do sleep .02; done; exit 1';
  expect((await box.run([...UP, '--then', ask, '-c', server])).stderr).toContain('\npipewatch: | Traceback\n');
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

  describe('with an old report, which has a pid and no tree', () => {
    const writeOldReport = (box, pid) =>
      box.write(
        'r.json',
        readFileSync(`${ROOT}test/fixtures/report-without-tree.json`, 'utf8').replace(/"pid": \d+/, `"pid": ${pid}`),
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

  test('refuses a report that is not there', async ({ box }) => {
    expect(await box.run(STOP)).toMatchObject({ status: 125, stderr: expect.stringContaining('no such file') });
  });

  test('refuses what it would not obey', async ({ box }) => {
    expect((await box.run([...STOP, '-u', 'GO'])).stderr).toContain('only -s, -k and -q, not --until');
  });
});

test.for([
  ['--report out/r.json', 'report'],
  ["--stop-if 'x < 0' --plot out/p.svg --report r.json", 'plot'],
])('a --leave-running that cannot write at the end leaves nothing: %s', async ([options, purpose], { box }) => {
  const run = `pipewatch -u UP --leave-running --log z ${options} -c 'rmdir out; echo UP; exec sleep 40'`;
  const { status, stderr } = await box.bash(`mkdir out; ${run}`);
  expect([status, box.processes()]).toEqual([125, []]);
  expect(stderr).toMatch(new RegExp(`cannot write the ${purpose}.*stopped 1 process`, 's'));
  if (purpose === 'plot') expect(box.json('r.json')).not.toHaveProperty('tree');
});

test.runIf(isLinux)('nor does one whose status line cannot be written', async ({ box }) => {
  const { status } = await box.bash("pipewatch -u UP --leave-running --log z -c 'echo UP; exec sleep 40' 2> /dev/full");
  expect([status, box.processes()]).toEqual([125, []]);
});

test.runIf(isLinux)('--stop refuses a file with no end, also with little memory', async ({ box }) => {
  expect(await box.bash('ulimit -v 2000000; pipewatch --stop /dev/zero')).toMatchObject({
    status: 125,
    stderr: expect.stringContaining('16 MiB'),
  });
});

test('a second --leave-running with the same report is refused until the first is stopped', async ({ box }) => {
  const start = () =>
    box.run([...UP, '--leave-running', '--log', 'z', '--report', 's.json', '-c', 'echo UP $$; exec sleep 40']);
  await start();
  const before = [box.read('z'), box.read('s.json'), box.processes()];
  const { status, stderr } = await start();
  expect([status, box.read('z'), box.read('s.json'), box.processes()]).toEqual([125, ...before]);
  await box.bash(/run: (.*)/.exec(stderr)[1]);
  expect([box.processes(), (await start()).status]).toEqual([[], 0]);
  await box.killAll();
});
