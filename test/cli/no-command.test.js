import { appendFileSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { hasLinuxBackEnd } from '../support/sandbox.js';
import { ONLY_MATCHED, test } from '../support/test.js';
import { ifThorough } from '../support/thorough.js';

const NOT_STOPPED = [{ code: 'writer-not-stopped' }];

test.for([
  ['-u GO', 'no command to run, and nothing to read'],
  ['-u GO -- < log', 'no command to run; put it after the options'],
  ['-t 1 --pid 1', 'the first process of the system'],
  ['-t 1 --pid $$; exit', 'a process that started it'],
  ['-t 1 --pid 99999999', 'there is no such process'],
])('refuses %s', async ([options, message], { box }) => {
  box.write('log', 'GO\n');
  expect(await box.bash(`pipewatch ${options}`)).toMatchObject({
    status: 125,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

describe('an old log on stdin', () => {
  test.for([
    ['-u GO', 0, 'one\nGO\n'],
    ["--stop-if 'r < 1'", 0, 'one\nGO\nr=0'],
    ['-u never', 122, 'one\nGO\nr=0'],
    ['-u GO --keep-output', 0, 'one\nGO\nr=0'],
    ["-u GO --then 'echo $PIPEWATCH_OUTCOME; exit 7'", 7, 'one\nGO\nmatched\n'],
    ...ifThorough(['--fail-on GO', 123, 'one\nGO\n'], ['--fail-on never', 0, 'one\nGO\nr=0']),
  ])('%s gives %i', async ([options, status, stdout], { box }) => {
    box.write('log', 'one\nGO\nr=0');
    expect(await box.bash(`pipewatch ${options} --report r.json < log`)).toMatchObject({ status, stdout });
    expect(box.json('r.json')).toMatchObject({ exitStatus: status, command: [], child: null, stopped: [] });
  });

  test('a long one ends at the line, and --log still gets all of it', async ({ box }) => {
    const { stdout } = await box.bash(
      "seq 900000 > log; pipewatch -u '^500000$' --log copy < log | tail -1; cmp log copy",
    );
    expect(stdout).toBe('500000\n');
  });
});

describe('a pipeline', () => {
  test.for([
    ['echo GO | pipewatch -u GO', 0],
    ['echo no | pipewatch -u GO', 122],
    ['seq 300000 | pipewatch --fail-on BAD', 0],
    ...ifThorough(['true | pipewatch -u GO', 122]),
  ])('that ends by itself: %s', async ([line, status], { box }) => {
    expect((await box.bash(line)).status).toBe(status);
  });

  test('that a parent feeds through its own socket is left alone, with a hint', async ({ box }) => {
    const running = box.start(['-u', 'GO', '--report', 'r.json']);
    running.child.stdin.write('GO\n');
    expect([(await running.done).status, box.json('r.json').warnings]).toMatchObject([0, NOT_STOPPED]);
  });

  describe.runIf(hasLinuxBackEnd)('on Linux', () => {
    test.for([['-u GO', 0], ['-u never -t .3', 124], ...ifThorough(['--fail-on GO', 123])])(
      'has its earlier stages stopped: %s',
      async ([options, status], { box }) => {
        const result = await box.bash(`sh -c 'echo GO; sleep 40' | cat | pipewatch -q ${options} --report r.json`);
        expect(result).toMatchObject({ status, stdout: 'GO\n', stderr: '' });
        expect(box.json('r.json').stopped.map(({ name }) => name)).toContain('sleep');
      },
    );

    test('lets the first stage say its dying words through the others', async ({ box }) => {
      const solver = "trap 'seq 50000 && echo saved; exit' TERM; echo GO; while :; do sleep .05; done 2>/dev/null";
      const { stderr } = await box.bash(`sh -c "${solver}" | tee log | pipewatch -u GO`);
      expect(stderr).toMatch(ONLY_MATCHED);
      expect(box.read('log')).toMatch(/\n50000\nsaved\n$/);
    });

    test('spares the shell, a background job and the later stages', async ({ box }) => {
      const line = '(echo GO; sleep 40) | pipewatch -q -u GO | (cat; sleep .2; echo whole)';
      const { stdout } = await box.bash(`sleep 40 >/dev/null 2>&1 & ${line}; kill $! && echo alive; wait`);
      expect(stdout).toBe('GO\nwhole\nalive\n');
    });

    test('spares whoever feeds the loop around it', async ({ box }) => {
      const cases = 'echo 1; until [ -e done.1 ]; do sleep .02; done; echo 2';
      const loop = 'while read -r n; do (echo GO $n; sleep 40) | pipewatch -q -u GO; touch done.$n; done';
      expect((await box.bash(`(${cases}) | ${loop}`)).stdout).toBe('GO 1\nGO 2\n');
    });

    test("spares all who write to a pipe of its parent's making", async ({ box }) => {
      const script =
        'exec 3> >(exec pipewatch -u GO --report r.json); watcher=$!; sleep 40 >/dev/null 2>&1 & echo GO >&3; wait $watcher; kill $! && echo alive; wait';
      expect([(await box.bash(script)).stdout, box.json('r.json').warnings]).toMatchObject([
        'GO\nalive\n',
        NOT_STOPPED,
      ]);
    });

    test('stays blocking for whoever reads it next', async ({ box }) => {
      const { stdout } = await box.bash('echo GO | { pipewatch -q --no-echo -u GO; grep flags /proc/self/fdinfo/0; }');
      expect(stdout).toMatch(/^flags:\t0+\n$/);
    });

    test('says so when a writer is in another group', async ({ box }) => {
      await box.bash(
        "setsid sh -c 'echo GO; while echo more; do sleep .05; done' 2>/dev/null | pipewatch -u GO --report r.json",
      );
      expect(box.json('r.json').warnings).toMatchObject(NOT_STOPPED);
    });

    test('does not stop a stage that has only closed its output', async ({ box }) => {
      await box.bash("sh -c 'exec >&-; sleep 1; touch saved' | pipewatch -u GO");
      expect(box.has('saved')).toBe(true);
    });

    test('is not read beside --file, with a hint', async ({ box }) => {
      await box.bash(
        'echo GO > log; until [ -e r.json ]; do sleep .05; done | pipewatch -u GO --file log --report r.json',
      );
      expect(box.json('r.json').warnings).toMatchObject([{ code: 'stdin-unread' }]);
    });
  });
});

describe('--file alone', () => {
  const CANCEL = ['--stop-command', 'echo $PIPEWATCH_OUTCOME > cancelled'];

  test('stops the job through --stop-command', async ({ box }) => {
    const running = box.start(['--fail-if', 'r > 1', '--file', 'job.out', ...CANCEL]);
    box.write('job.out', 'r=5\n');
    expect([(await running.done).status, box.read('cancelled')]).toEqual([123, 'failed\n']);
  });

  test('leaves the job alone when it is interrupted', async ({ box }) => {
    box.write('job.out', 'x=nan\n');
    const running = box.start([
      '-u',
      'END',
      '--stop-if',
      'x < 0',
      '--file',
      'job.out',
      '--report',
      'r.json',
      ...CANCEL,
    ]);
    await running.printed('nan', 'stderr');
    running.child.kill('SIGINT');
    await running.done;
    expect([box.json('r.json').exitStatus, box.has('cancelled')]).toEqual([130, false]);
  });
});

describe('--pid', () => {
  async function startJob(box, script = 'sleep 40 & echo up; wait') {
    const job = box.spawn('sh', ['-c', script]);
    await job.printed('up');
    return job;
  }
  /** Resolves once the watcher has shown that it reads the log. */
  async function startWatcher(box, job, options) {
    box.write('log', 'x=nan\n');
    const watcher = box.start([
      '--pid',
      String(job.child.pid),
      '--file',
      'log',
      '--stop-if',
      'x < 0',
      '--report',
      'r.json',
      ...options,
    ]);
    await watcher.printed('nan', 'stderr');
    return watcher;
  }

  test('stops the process and its descendants at a line, and no other', async ({ box }) => {
    const [job, bystander] = [await startJob(box), await startJob(box, 'echo up; exec sleep 40')];
    const watcher = await startWatcher(box, job, ['-u', 'GO', '--stop-command', 'echo $PIPEWATCH_PID > seen; exit 1']);
    appendFileSync(box.path('log'), 'GO\n');
    expect((await watcher.done).status).toBe(0);
    expect(box.json('r.json')).toMatchObject({
      child: null,
      stopped: [{ pid: job.child.pid }, { name: expect.any(String) }],
    });
    expect([box.read('seen'), box.processes()]).toEqual([`${job.child.pid}\n`, [bystander.child.pid]]);
    await box.killAll();
  });

  test('spares the rest of its group', async ({ box }) => {
    const { stdout } = await box.bash(
      'sleep 40 & other=$!; sleep 40 & pipewatch --pid $! -t .1; kill $other && echo alive; wait',
    );
    expect(stdout).toBe('alive\n');
  });

  test('needs no file for a timeout', async ({ box }) => {
    const job = await startJob(box);
    expect((await box.run(['--pid', String(job.child.pid), '-t', '.1'])).status).toBe(124);
    expect((await job.done).signal).toBe('SIGTERM');
  });

  test.for([
    ['x=-1', 0],
    ['x=1', 122],
  ])('reads the last line of a process that ends: %s', async ([line, status], { box }) => {
    const job = await startJob(box, `echo up; read -r _; printf ${line} >> log`);
    const watcher = await startWatcher(box, job, []);
    job.child.stdin.end('\n');
    expect((await watcher.done).status).toBe(status);
  });

  test('leaves the process alone when it is interrupted', async ({ box }) => {
    const job = await startJob(box);
    const watcher = await startWatcher(box, job, ['--stop-command', 'touch cancelled']);
    watcher.child.kill('SIGTERM');
    await watcher.done;
    expect([box.processes().length, box.has('cancelled')]).toEqual([2, false]);
    await box.killAll();
  });
});
