import { describe, expect } from 'vitest';
import { ROOT, until } from '../support/sandbox.js';
import { ONLY_MATCHED, test } from '../support/test.js';
import { ifThorough } from '../support/thorough.js';

const SERVER = ['node', `${ROOT}test/fixtures/server.js`];
const READY = ['-u', 'listening on port (?<port>\\d+)'];
const GET = `node -e 'fetch("http://127.0.0.1:" + process.env.PIPEWATCH_GROUP_port).then((r) => r.text()).then(console.log)'`;
const WAITS = ['-c', 'echo GO; sleep 40'];

describe('--then', () => {
  test('runs against the live server, whose later output is dropped', async ({ box }) => {
    const { status, stdout, stderr } = await box.run([...READY, '--then', GET, ...SERVER]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^listening on port \d+\nhello\n$/);
    expect(stderr).toMatch(/; --then exited with status 0; stopped 1 process; command ended by SIGTERM\n$/);
  });

  test("gives the script's status", async ({ box }) => {
    const { status } = await box.run(['-u', 'GO', '--then', 'exit 7', '--report', 'r.json', ...WAITS]);
    expect(status).toBe(7);
    expect(box.json('r.json')).toMatchObject({ outcome: 'matched', exitStatus: 7 });
  });

  test("gets the command's text as text", async ({ box }) => {
    const line = 'port $(touch bad) `touch bad` "; touch bad';
    const script =
      'printf "%s\\n" "$PIPEWATCH_LINE" "$PIPEWATCH_GROUP_port" "$PIPEWATCH_GROUP_old" $PIPEWATCH_PID > seen';
    const args = ['-u', 'port (?<port>.*)', '--then', script, '--report', 'r.json', 'echo', line];
    await box.run(args, { env: { PIPEWATCH_GROUP_old: 'stale' } });
    expect(box.read('seen')).toBe(`${line}\n${line.slice(5)}\n\n${box.json('r.json').child.pid}\n`);
    expect(box.has('bad')).toBe(false);
  });

  test('starts even when the line is too long for the environment, or has a NUL', async ({ box }) => {
    const input = `GO\0${'é'.repeat(400_000)}\n`;
    expect((await box.run(['-u', 'GO(?<rest>.*)', '--no-echo', '--then', 'exit 7', 'cat'], { input })).status).toBe(7);
  });

  test('is overruled by a failure line, which is shown', async ({ box }) => {
    const args = [...READY, '--fail-on', '^GET', '--then', `${GET} >/dev/null; sleep 40`, ...SERVER];
    const { status, stdout } = await box.run(args);
    expect(status).toBe(123);
    expect(stdout).toMatch(/\nGET \/\n$/);
  });

  test('is stopped at the timeout', async ({ box }) => {
    expect((await box.run(['-u', 'GO', '-t', '.5', '--then', 'sleep 40', ...WAITS])).status).toBe(124);
  });

  test('is stopped by an interrupt', async ({ box }) => {
    const running = box.start(['-u', 'GO', '--then', 'echo testing; sleep 40', ...WAITS]);
    await running.printed('testing');
    running.child.kill('SIGTERM');
    expect((await running.done).signal).toBe('SIGTERM');
  });

  test('leaves nothing running', async ({ box }) => {
    expect((await box.run(['-u', 'GO', '--then', '(sleep 40 &)', ...WAITS])).status).toBe(0);
  });
});

describe('--stop-command', () => {
  const OBEYS = ['-c', 'echo GO; until [ -e stop ]; do sleep .02; done; echo ok > saved'];

  test.for(['touch stop', 'sleep 40 & touch stop'])('lets the command end by itself: %s', async (script, { box }) => {
    const { status, stderr } = await box.run(['-u', 'GO', '--stop-command', script, '--stop-wait', '1h', ...OBEYS]);
    expect({ status, saved: box.read('saved') }).toEqual({ status: 0, saved: 'ok\n' });
    expect(stderr).toMatch(ONLY_MATCHED);
    expect(stderr).toContain('command exited with status 0');
  });

  test('is stopped with the rest if it outlasts --stop-wait', async ({ box }) => {
    const options = ['-u', 'GO', '--stop-command', 'sleep 40', '--stop-wait', '.1', '--report', 'r.json'];
    expect((await box.run([...options, ...WAITS])).status).toBe(0);
    expect(box.json('r.json').warnings).toMatchObject([{ code: 'stop-request-failed' }]);
  });

  test('runs at a timeout too, and keeps off stdout', async ({ box }) => {
    const { status, stdout } = await box.run(['-t', '.2', '--stop-command', 'echo chatter; touch stop', ...OBEYS]);
    expect({ status, stdout, saved: box.has('saved') }).toEqual({ status: 124, stdout: 'GO\n', saved: true });
  });

  test('runs at an interrupt, and a second one cuts it short', async ({ box }) => {
    const running = box.start([
      '-u',
      'never',
      '--stop-command',
      'echo asking; sleep 40',
      '--stop-wait',
      '1h',
      ...WAITS,
    ]);
    await running.printed('GO');
    running.child.kill('SIGINT');
    await running.printed('asking', 'stderr');
    running.child.kill('SIGINT');
    expect((await running.done).signal).toBe('SIGINT');
  });
});

describe('--leave-running', () => {
  const LEAVE = ['--leave-running', '--log', 'server.log', '--report', 'r.json'];

  test('leaves a server that goes on answering and logging', async ({ box }) => {
    const { status, stdout, stderr } = await box.run([...READY, ...LEAVE, ...SERVER]);
    const { match, child, stopped } = box.json('r.json');
    expect({ status, stdout, stopped }).toEqual({ status: 0, stdout: `${match.line}\n`, stopped: [] });
    expect(stderr).toContain(`left running as pid ${child.pid}`);
    expect(await (await fetch(`http://127.0.0.1:${match.groups.port}/later`)).text()).toBe('hello');
    await until(() => box.read('server.log').includes('GET /later'));
    expect(box.processes()).toEqual([child.pid]);
    await box.killAll();
  });

  test('leaves what a launcher started when it exits 0', async ({ box }) => {
    expect((await box.run(['-u', 'GO', ...LEAVE, '-c', 'sleep 40 &'])).status).toBe(0);
    expect(box.processes()).toHaveLength(1);
    await box.killAll();
  });

  test.for([
    [['--fail-on', 'BAD'], 'echo BAD >&2; sleep 40', 123],
    [[], 'sleep 40 & exit 3', 3],
    [['--require-match'], 'sleep .3 &', 122],
    ...ifThorough([['-t', '.2'], 'sleep 40', 124]),
  ])('still stops the tree at a failure: %j %s', async ([options, script, status], { box }) => {
    expect((await box.run(['-u', 'GO', ...LEAVE, ...options, '-c', script])).status).toBe(status);
  });
});

test('--then with --preserve-status gives the status of a command that did not last', async ({ box }) => {
  const script = 'while kill -0 $PIPEWATCH_PID 2> /dev/null; do sleep .02; done';
  expect((await box.run(['-u', 'UP', '--then', script, '--preserve-status', '-c', 'echo UP; exit 7'])).status).toBe(7);
});
