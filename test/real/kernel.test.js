// Conditions that only root can set up, and the one that is too slow for the main suite.
import { expect } from 'vitest';
import { test } from '../support/test.js';

test('a process that may not be signalled is named, and does not shield the others', async ({ box }) => {
  const other = 'setpriv --reuid 65534 sh -c "echo GO; exec sleep 40"';
  // Without CAP_KILL, root may not signal another user's process.
  const script = `setpriv --bounding-set -kill pipewatch -q -u GO -k 0 --report r.json -c 'sleep 40 & ${other} & sleep 40'`;
  const { status, stderr } = await box.bash(script);
  const { survivors, outcome } = box.json('r.json');
  const left = box.processes();
  await box.killAll();
  expect({ status, outcome, left }).toEqual({ status: 125, outcome: 'error', left: [survivors[0].pid] });
  expect(stderr).toContain(`could not stop sleep (pid ${survivors[0].pid})`);
});

test.for(['', 'portable'])("a bystander that gets the command's pid is spared %s", async (backEnd, { box }) => {
  const command = 'echo $$ > pid; setsid sh -c "until [ -e reused ]; do sleep .3; done; echo GO; sleep 40" &';
  box.write(
    'scene.sh',
    `pipewatch -u GO --linger 1m -c '${command}' & watcher=$!
     until [ -s pid ] && [ ! -e /proc/$(cat pid) ]; do sleep .05; done
     read -r pid < pid
     until [ "$bystander" = $pid ]; do echo $((pid - 1)) > /proc/sys/kernel/ns_last_pid; setsid sleep 40 & bystander=$!; done
     touch reused; wait $watcher; echo status $?; cut -d' ' -f3 /proc/$bystander/stat`,
  );
  const { stdout } = await box.bash('unshare --pid --fork --mount-proc bash scene.sh', {
    env: { PIPEWATCH_BACKEND: backEnd },
  });
  expect(stdout).toBe('GO\nstatus 0\nS\n');
});

test("it works as a container's first process", async ({ box }) => {
  const script = `unshare --pid --fork --mount-proc pipewatch -u never -c '(sleep 40 &); kill -TERM 1; sleep 40'`;
  expect(await box.bash(script)).toMatchObject({
    status: 143,
    stderr: expect.stringContaining('interrupted by SIGTERM'),
  });
});

test('a process whose first thread has ended is still stopped', async ({ box }) => {
  box.write(
    'threads.c',
    `#include <pthread.h>
     #include <stdio.h>
     #include <unistd.h>
     static pthread_t first;
     static void *work(void *unused) { pthread_join(first, 0); dprintf(1, "GO\\n"); sleep(40); return 0; }
     int main(void) { pthread_t other; first = pthread_self(); pthread_create(&other, 0, work, 0); pthread_exit(0); }`,
  );
  const { stderr } = await box.bash('gcc -pthread -o threads threads.c && pipewatch -u GO ./threads');
  expect(stderr).toContain('stopped 1 process; command ended by SIGTERM');
});

test('10,000 orphans leave no pile of zombies', async ({ box }) => {
  const count = 'wc -w < /proc/$PPID/task/$PPID/children';
  const script = `i=0; while [ $i -lt 10000 ]; do (: &); i=$((i+1)); [ $((i % 1000)) = 0 ] && ${count}; done; true`;
  const { stdout } = await box.run(['-t', '0', '-c', script]);
  const children = stdout.trim().split('\n').map(Number);
  expect(children).toHaveLength(10);
  expect(Math.max(...children)).toBeLessThan(500);
});
