// Every kind of tree, over every awkward shape. What needs no process of its own runs in this one.
import { spawnSync } from 'node:child_process';
import { closeSync, constants, openSync, readSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { describeTree } from '../../src/process/attached/left-tree.ts';
import { attachToPid } from '../../src/process/attached/pid.ts';
import { psTable } from '../../src/process/portable/ps.ts';
import { procTable } from '../../src/process/posix/proc.ts';
import { stopTree } from '../../src/process/stop.ts';
import { stopLine } from '../../src/report/status-line.ts';
import { stopLeftTrees } from '../../src/run/stop-left.ts';
import { MAY_MISS, SHAPES } from '../fixtures/shapes.js';
import { hasLinuxBackEnd, isLinux, until } from '../support/sandbox.js';
import { ONLY_MATCHED, test as sandboxed } from '../support/test.js';
import { IS_THOROUGH } from '../support/thorough.js';

const table = hasLinuxBackEnd ? procTable : psTable;
const POLICY = { signal: 'SIGTERM', killAfterMs: 200 };
const WATCH = ['-u', 'GO', '-k', '200ms'];
const LEAVE = ['-u', 'GO', '--leave-running', '--log', 'log', '--report', 'r.json'];
const CAVEAT = /can go unseen/;
const HOLD = 'exec 3> held';
/** `npm test` gives a command every shape, and the other kinds of tree these. */
const QUICK_SHAPES = ['orphan', 'ignores TERM', 'marked daemon'];

/** A process may slip through any listing, but a named pipe that the whole tree holds closes only when all have gone. */
const test = sandboxed.extend({
  treeIsGone: async ({ box }, use) => {
    spawnSync('mkfifo', [box.path('held')]);
    const fd = openSync(box.path('held'), constants.O_RDONLY | constants.O_NONBLOCK);
    const isGone = () => {
      try {
        return readSync(fd, Buffer.alloc(1)) === 0;
      } catch {
        return false;
      }
    };
    await use(isGone);
    box.write('enough', '');
    closeSync(fd);
  },
});

/** Starts a job that leads its own group. It takes its shape once `grow` is called. */
function startJob(box, script, env) {
  const job = box.spawn('bash', ['-c', `read -r _; ${script}`], { env });
  const grow = () => {
    job.child.stdin.end('\n');
    return job.printed('GO');
  };
  return { pid: job.child.pid, grow };
}

async function stopAttached({ processes }) {
  const result = await stopTree(processes, POLICY);
  expect(result.survivors).toEqual([]);
  return stopLine({ ...result, caveats: processes.caveats() });
}

async function stopByReport(box) {
  const [result] = await stopLeftTrees({ ...POLICY, reportPaths: [box.path('r.json')] }, { platform: { table } });
  expect(result.survivors).toEqual([]);
  return stopLine(result);
}

const bySubreaper = (kind) => (hasLinuxBackEnd ? kind : `${kind}, without a subreaper`);

/** Each starts the script, stops it once it has printed GO, and returns the status line. */
const KINDS = {
  async [bySubreaper('command')](box, script) {
    const { status, stdout, stderr } = await box.run([...WATCH, 'bash', '-c', script]);
    expect({ status, stdout, stderr }).toEqual({
      status: 0,
      stdout: 'GO\n',
      stderr: expect.stringMatching(ONLY_MATCHED),
    });
    return stderr;
  },
  async '--pid, from the start'(box, script) {
    const { pid, grow } = startJob(box, script);
    const attached = attachToPid(table, pid);
    await grow();
    return stopAttached(attached);
  },
  async '--pid, later'(box, script) {
    const { pid, grow } = startJob(box, script);
    await grow();
    return stopAttached(attachToPid(table, pid));
  },
  async pipeline(box, script) {
    box.write('stage', `until [ -s log ]; do echo; sleep .02; done; ${script}`);
    const { status, stderr } = await box.bash(`bash stage 2>/dev/null | pipewatch ${WATCH.join(' ')} --log log`);
    expect(status).toBe(0);
    return stderr;
  },
  async [bySubreaper('--stop')](box, script) {
    expect((await box.run([...LEAVE, 'bash', '-c', script])).status).toBe(0);
    return stopByReport(box);
  },
  async '--stop, grown since the report'(box, script) {
    const marker = `PIPEWATCH_RUN_${process.pid}_${box.dir.slice(-6)}`;
    const { pid, grow } = startJob(box, script, { [marker]: 'command' });
    const tree = describeTree(marker, [table.read(pid)]);
    box.write('r.json', JSON.stringify({ version: 1, outcome: 'matched', child: { pid }, stopped: [], tree }));
    await grow();
    return stopByReport(box);
  },
};

describe.for(Object.keys(KINDS).filter((kind) => hasLinuxBackEnd || kind !== 'pipeline'))('%s', (kind) => {
  const all = IS_THOROUGH || kind.startsWith('command') ? Object.keys(SHAPES) : QUICK_SHAPES;
  const shapes = all.filter((shape) => isLinux || !SHAPES[shape].includes('setsid'));
  const stop = (box, shape) => KINDS[kind](box, `${HOLD}; ${SHAPES[shape]}`);

  test.for(shapes.filter((shape) => !MAY_MISS[kind].includes(shape)))(
    'stops: %s',
    async (shape, { box, treeIsGone }) => {
      expect(await stop(box, shape)).toMatch(/stopped [1-9]/);
      // This one may be ended by KILL to its group, which is not waited for.
      if (shape === 'keeps changing its pid') await until(treeIsGone, 5000);
      expect([treeIsGone(), box.processes()]).toEqual([true, []]);
    },
  );

  test.for(shapes.filter((shape) => MAY_MISS[kind].includes(shape)))(
    'says that it may miss: %s',
    async (shape, { box, treeIsGone }) => {
      const statusLine = await stop(box, shape);
      const left = box.processes();
      box.write('enough', '');
      await box.killAll();
      await until(treeIsGone);
      expect(statusLine).toMatch(
        kind.startsWith('command') ? '; a detached process can go unseen on this system;' : CAVEAT,
      );
      if (shape === 'daemon' && kind.startsWith('command')) expect(left).toHaveLength(1);
    },
  );
});

describe('a whole run of --pid', () => {
  test('stops a group leader whose child then forks and exits every 2 ms', async ({ box, treeIsGone }) => {
    const hopper = 'hop() { sleep .002; ((SECONDS < 35)) && [ ! -e enough ] && hop & exit; }';
    const { pid, grow } = startJob(
      box,
      `${HOLD}; trap 'exit' TERM; ${hopper}; (trap '' TERM; hop); echo GO | tee -a log; sleep 40`,
    );
    box.write('log', 'x=nan\n');
    const watcher = box.start([...WATCH, '--pid', String(pid), '--file', 'log', '--stop-if', 'x < 0']);
    // The warning about this value shows that it has attached.
    await watcher.printed('nan', 'stderr');
    await grow();
    expect(await watcher.done).toMatchObject({ status: 0, stderr: expect.stringMatching(CAVEAT) });
    await until(treeIsGone, 5000);
  });

  test('stops what is forked during the stop', async ({ box }) => {
    const { pid, grow } = startJob(box, "trap 'sleep 40 & exit' TERM; echo GO; while :; do sleep .05; done");
    await grow();
    expect((await box.run(['--pid', String(pid), '-t', '.1'])).status).toBe(124);
  });
});

test
  .runIf(isLinux)
  .for([
    'env -i setsid -f sleep 40; echo GO',
    'echo GO; until [ -e r.json ]; do sleep .02; done; (env -i sleep 40 &); setsid -f sleep 40; touch grown; sleep 40',
  ])('the --stop that --leave-running advises leaves nothing of: %s', async (script, { box }) => {
  // The portable back end never sees a daemon with no environment.
  const env = { PIPEWATCH_BACKEND: script.startsWith('env -i') ? '' : process.env.PIPEWATCH_BACKEND };
  const { stderr } = await box.run([...LEAVE, '-c', script], { env });
  await until(() => box.has('grown') || !script.includes('grown'));
  const advice = /to stop it, run: (.*?)(;|$)/m.exec(stderr)[1];
  expect(await box.bash(`${advice} -k .2`, { env })).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^pipewatch: stopped \d/),
  });
  expect(box.processes()).toEqual([]);
  expect(await box.run(['--stop', 'r.json'], { env })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('nothing of that run is still running'),
  });
});
