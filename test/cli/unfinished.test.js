// What a run does with a line, a reader or a descriptor that is not finished when something else is.
import { expect } from 'vitest';
import { isLinux } from '../support/sandbox.js';
import { test } from '../support/test.js';

const CONVERGED = ['--stop-if', 'res < 1e-6'];
const CUT = 'printf "res = 0.53\\nres = 0."';

test.for([
  [[], `${CUT}; ulimit -c 0; kill -SEGV $$`, 139],
  [['--file', 'log'], `${CUT} > log; exit 3`, 3],
  [[], CUT, 0],
  [[], `${CUT}; exec sleep 40 >&-`, 0],
])('a last number counts unless the command fails: %j %s', async ([options, script, status], { box }) => {
  expect((await box.run([...CONVERGED, '--require-match', ...options, '-c', script])).status).toBe(status);
});

test.for([
  ['sleep .4; echo 80', '8080', []],
  ['true', '80', ['unfinished-group']],
])('a group at the end of an unfinished line waits: %s', async ([rest, p, codes], { box }) => {
  await box.run(['-u', 'port (?<p>\\d+)', '--report', 'r.json', '-c', `printf 'port 80'; ${rest}; sleep 40`]);
  const { match, warnings } = box.json('r.json');
  expect([match.groups, warnings.map(({ code }) => code)]).toEqual([{ p }, codes]);
});

test('the rest of an old log waits for a late reader', async ({ box }) => {
  const late = 'until [ -s copy ]; do sleep .02; done; sleep .3; cat > shown';
  const run = `pipewatch -q -u '^5$' --keep-output --log copy < old | (${late})`;
  expect(await box.bash(`seq 1000000 > old; ${run}; cmp old copy && cmp old shown`)).toMatchObject({ status: 0 });
});

test.runIf(isLinux)('a stalled reader costs --leave-running neither memory nor the match', async ({ box }) => {
  const server = 'echo $PPID > pid; yes 123456789 | head -c 200000000; echo UP; exec sleep 40';
  // pipewatch dismisses its guard once it has decided, which leaves the server as its only child.
  const decided = '[ -s pid ] && [ "$(wc -w < /proc/$(cat pid)/task/$(cat pid)/children)" = 1 ]';
  const reader = `until ${decided}; do sleep .05; done; grep VmHWM /proc/$(cat pid)/status; cmp - log && echo whole`;
  const { stdout } = await box.bash(
    `pipewatch -q -u UP --leave-running --log log -c '${server}' | (${reader}); echo \${PIPESTATUS[0]}`,
  );
  await box.killAll();
  expect(stdout).toMatch(/ kB\nwhole\n0\n$/);
  expect(Number(/\d+/.exec(stdout))).toBeLessThan(180_000);
});

test.runIf(isLinux)('a named pipe on stdin is left blocking', async ({ box }) => {
  const { stdout } = await box.bash(
    'mkfifo fifo; exec 3<> fifo; echo GO >&3; pipewatch -q -u GO <&3; grep flags /proc/$$/fdinfo/3',
  );
  expect(stdout).toMatch(/^GO\nflags:\t\d+\n$/);
  expect(Number.parseInt(stdout.split('\t')[1], 8) & 0o4000).toBe(0);
});
