// What a run does with a line, a reader or a descriptor that is not finished when something else is.
import { json } from 'node:stream/consumers';
import { expect } from 'vitest';
import { isLinux } from '../support/sandbox.js';
import { test } from '../support/test.js';
import { ifThorough } from '../support/thorough.js';

test('a last number does not count when the command crashes', async ({ box }) => {
  const script = 'printf "res = 0.53\\nres = 0."; ulimit -c 0; kill -SEGV $$';
  expect((await box.run(['--stop-if', 'res < 1e-6', '-c', script])).status).toBe(139);
});

test('the rest of an old log waits for a late reader', async ({ box }) => {
  const late = 'until [ -s copy ]; do sleep .02; done; sleep .3; cat > shown';
  const run = `pipewatch -q -u '^5$' --keep-output --log copy < old | (${late})`;
  expect(await box.bash(`seq 1000000 > old; ${run}; cmp old copy && cmp old shown`)).toMatchObject({ status: 0 });
});

test.runIf(isLinux)('a stalled reader costs --leave-running neither memory nor the match', async ({ box }) => {
  const server = 'echo $PPID > pid; yes 123456789 | head -c 200000000; echo UP; exec sleep 40';
  const hasReadAll = '[ -s pid ] && [ $(sed -n "s/rchar: //p" /proc/$(cat pid)/io) -gt 200000000 ]';
  const reader = `until ${hasReadAll}; do sleep .05; done; grep VmHWM /proc/$(cat pid)/status; cmp - log && echo whole`;
  const { stdout } = await box.bash(
    `pipewatch -q -u UP --leave-running --log log -c '${server}' | (${reader}); echo \${PIPESTATUS[0]}`,
  );
  await box.killAll();
  expect(stdout).toMatch(/ kB\nwhole\n0\n$/);
  expect(Number(/\d+/.exec(stdout))).toBeLessThan(180_000);
});

test('--leave-running does not claim a command that has died by the end', async ({ box }) => {
  // The reader keeps pipewatch from ending until then.
  const reader = 'until [ -s pid ] && ! kill -0 $(cat pid) 2> /dev/null; do sleep .02; done; cat > /dev/null';
  const run =
    "pipewatch -u UP --leave-running --log log --report r.json -c 'echo $$ > pid; seq 400000; echo UP; exit 3'";
  const { stderr } = await box.bash(`${run} | (${reader})`);
  expect(stderr).not.toMatch(/left running (as|whatever)|to stop it/);
  expect(box.json('r.json')).toMatchObject({
    child: { code: 3 },
    tree: { members: [] },
    warnings: [{ code: 'command-died' }],
  });
});

test.for(['log', ...ifThorough('report', 'values', 'plot')])(
  '--%s to a pipe that nobody opens ends at the timeout',
  async (name, { box }) => {
    const { status, stderr } = await box.bash(`mkfifo fifo; pipewatch -t .1 --stop-if 'x < 0' --${name} fifo sleep 40`);
    expect([status, stderr]).toEqual([125, expect.stringContaining(`cannot write the ${name} fifo`)]);
  },
);

test('a pipe whose reader comes late gets a hint, and then all of the log', async ({ box }) => {
  await box.bash('mkfifo fifo');
  const running = box.start(['-u', 'GO', '--log', 'fifo', '--report', 'r.json', 'echo', 'GO']);
  await running.printed('fifo', 'stderr');
  expect([(await box.bash('cat fifo')).stdout, (await running.done).status]).toEqual(['GO\n', 0]);
  expect(box.json('r.json').warnings).toMatchObject([{ code: 'no-reader' }]);
});

test.for([1, 3])('a report reaches a socket on descriptor %i', async (fd, { box }) => {
  const path = fd === 1 ? '/dev/stdout' : '/dev/fd/3';
  const running = box.start(['-u', 'GO', '--no-echo', '--report', path, 'echo', 'GO'], {
    stdio: Array(4).fill('pipe'),
  });
  expect(await json(running.child.stdio[fd])).toMatchObject({ outcome: 'matched' });
  expect((await running.done).status).toBe(0);
});

test.runIf(isLinux)('a named pipe on stdin is left blocking', async ({ box }) => {
  const { stdout } = await box.bash(
    'mkfifo fifo; exec 3<> fifo; echo GO >&3; pipewatch -q -u GO <&3; grep flags /proc/$$/fdinfo/3',
  );
  expect(stdout).toMatch(/^GO\nflags:\t\d+\n$/);
  expect(Number.parseInt(stdout.split('\t')[1], 8) & 0o4000).toBe(0);
});
