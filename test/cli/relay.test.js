import { randomBytes } from 'node:crypto';
import { describe, expect } from 'vitest';
import { hasLinuxBackEnd, isLinux } from '../support/sandbox.js';
import { ONLY_MATCHED, test } from '../support/test.js';
import { IS_THOROUGH, ifThorough } from '../support/thorough.js';

describe('passing through', () => {
  test.for(['--no-pty', '--pty'])('random bytes, from stdin to stdout, with %s', async (flag, { box }) => {
    const input = randomBytes(IS_THOROUGH ? 3_000_000 : 300_000);
    const { status, bytes } = await box.run(['-u', 'no such line here', flag, 'cat'], { input });
    expect({ status, same: bytes.equals(input) }).toEqual({ status: 0, same: true });
  });

  test('arguments, untouched by any shell', async ({ box }) => {
    const args = ['a b', '$HOME', '*', '', '--', '-q', '--color', 'é'];
    const { stdout, stderr } = await box.run(['-t', '20', 'printf', '<%s>', ...args]);
    expect(stdout).toBe(args.map((arg) => `<${arg}>`).join(''));
    expect(stderr).not.toContain('\x1b');
  });

  test('the working directory and the environment, with buffering turned off unless the user chose', async ({
    box,
  }) => {
    const script = 'pwd; echo $MINE $PYTHONUNBUFFERED $GFORTRAN_UNBUFFERED_PRECONNECTED';
    expect((await box.run(['-t', '20', '-c', script], { env: { MINE: 'x' } })).stdout).toBe(`${box.dir}\nx 1 y\n`);
    const env = { PYTHONUNBUFFERED: '', GFORTRAN_UNBUFFERED_PRECONNECTED: 'n' };
    expect((await box.run(['-t', '20', '-c', script], { env })).stdout).toBe(`${box.dir}\nn\n`);
  });

  test('an unfinished line, as it arrives', async ({ box }) => {
    const running = box.start(['-u', 'GO', '-c', 'printf wait; read -r _; echo GO']);
    await running.printed('wait');
    running.child.stdin.end('\n');
    expect((await running.done).stdout).toBe('waitGO\n');
  });

  test('stdin that the command left unread', async ({ box }) => {
    const { stdout } = await box.bash(`printf 'a\\nb\\n' | { pipewatch -q -t 20 -c 'read -r x; echo got $x'; cat; }`);
    expect(stdout).toBe('got a\nb\n');
  });

  test.runIf(hasLinuxBackEnd)('/dev/stdout', async ({ box }) => {
    expect(await box.run(['-u', 'GO', '-c', 'echo GO > /dev/stdout && sleep 40'])).toMatchObject({
      status: 0,
      stdout: 'GO\n',
    });
  });

  test.runIf(hasLinuxBackEnd).for(['--no-pty', '--pty'])(
    "the caller's descriptors, and none of its own: %s",
    async (flag, { box }) => {
      const list = `sh -c 'echo three >&3; ls /proc/$$/fd' 3>extra 5</dev/null 6> >(cat) 7>&1 40>/dev/null`;
      const direct = await box.bash(list);
      const wrapped = await box.bash(
        `pipewatch -q -t 20 ${flag} --log log -u never --file log2 ${list.replace('ls ', 'ls -1 ')}`,
      );
      expect(wrapped.stdout).toBe(direct.stdout);
      expect(box.read('extra')).toBe('three\n');
    },
  );

  test.runIf(isLinux)('a shared pipe stays blocking for others, on each standard stream', async ({ box }) => {
    const { stdout } = await box.bash(`: | pipewatch -q -t 20 -c 'grep -h flags /proc/$PPID/fdinfo/[012]' 2>&1 | cat`);
    expect(stdout).toMatch(/^(flags:\t\d+\n){3}$/);
    expect(stdout.match(/\d+/g).map((flags) => Number.parseInt(flags, 8) & 0o4000)).toEqual([0, 0, 0]);
  });
});

describe('what is shown', () => {
  const DYING = "trap 'echo dying; echo words >&2; exit' TERM; echo before; echo GO; while :; do sleep .05; done";

  test('the output ends with the matching line', async ({ box }) => {
    const { stdout, stderr } = await box.run(['-u', 'GO', '-c', DYING]);
    expect(stdout).toBe('before\nGO\n');
    expect(stderr).toMatch(ONLY_MATCHED);
  });

  test.for(['--no-pty', '--pty'])('what the other stream had by then is shown: %s', async (flag, { box }) => {
    const { stderr } = await box.run([
      '-q',
      flag,
      '-u',
      'GO',
      '-c',
      'seq 20000 >&2; echo warning >&2; echo GO; sleep 40',
    ]);
    expect(stderr.endsWith('\n20000\nwarning\n')).toBe(true);
  });

  test('--no-echo shows nothing, and --log has everything', async ({ box }) => {
    box.write('log', 'from the last run, and longer than this one will be\n'.repeat(9));
    const { stdout, stderr } = await box.run(['-u', 'GO', '--no-echo', '--log', 'log', '-c', DYING]);
    expect(stdout).toBe('');
    expect(stderr).toMatch(ONLY_MATCHED);
    expect(
      box
        .read('log')
        .split('\n')
        .filter((line) => !line.includes('Terminated'))
        .sort(),
    ).toEqual(['', 'GO', 'before', 'dying', 'words']);
  });

  test('the status line starts on a line of its own', async ({ box }) => {
    expect((await box.bash('pipewatch -u GO printf GO 2>&1')).stdout).toMatch(/^GO\npipewatch: matched/);
  });

  test('a terminal loses nothing when the command exits at once', async ({ box }) => {
    const times = IS_THOROUGH ? 5 : 1;
    const runs = await box.bash(`for i in $(seq ${times}); do pipewatch -q -t 20 --pty seq 30000 | tail -1; done`);
    expect(runs.stdout).toBe('30000\n'.repeat(times));
  });
});

describe('readers', () => {
  test('one that goes away gives 141 and silence', async ({ box }) => {
    const script = 'pipewatch -u never --report r.json yes | head -1; echo ${PIPESTATUS[0]}';
    expect(await box.bash(script)).toMatchObject({ stdout: 'y\n141\n', stderr: '' });
    expect(box.json('r.json')).toMatchObject({
      outcome: 'output-closed',
      exitStatus: 141,
      child: { signal: 'SIGTERM' },
    });
  });

  test('one that goes away after the match changes nothing', async ({ box }) => {
    const script = "trap 'seq 200000; exit' TERM; echo GO; while :; do sleep .05; done";
    const { stdout } = await box.bash(`pipewatch -u GO --keep-output -c "${script}" | head -1; echo \${PIPESTATUS[0]}`);
    expect(stdout).toBe('GO\n0\n');
  });

  test('one that starts late gets exactly the lines up to the match', async ({ box }) => {
    const { stdout } = await box.bash(`pipewatch -u '^200000$' seq 300000 | (sleep 1; wc -l)`);
    expect(Number(stdout)).toBe(200_000);
  });

  test('one that stalls does not hold up --timeout', async ({ box }) => {
    const command = `trap 'touch signalled; exit' TERM; yes & wait`;
    const reader = 'until [ -e signalled ]; do sleep .05; done; wc -c';
    const { stdout } = await box.bash(`pipewatch -t 1 -c "${command}" | (${reader}); echo \${PIPESTATUS[0]}`);
    const [bytes, status] = stdout.trim().split(/\s+/).map(Number);
    expect(status).toBe(124);
    // The command was slowed, not buffered for. What waits for the reader, what the timeout may read to catch up, and
    // what is left in the pipe come to about 1, 3 and 1 MiB, where a second of `yes` is hundreds.
    expect(bytes).toBeLessThan(6 * 2 ** 20);
  });

  test('one that stalls is not idle time', async ({ box }) => {
    const { stdout } = await box.bash(
      'pipewatch --idle-timeout 1 head -c 15000000 /dev/zero | (sleep 2.5; wc -c); echo ${PIPESTATUS[0]}',
    );
    expect(stdout.trimStart()).toBe('15000000\n0\n');
  });

  test
    .runIf(isLinux)
    .for([
      ['echo GO >/dev/full', 'cannot write to stdout: no space left on device'],
      ['--log /dev/full yes >/dev/null', 'cannot write the log /dev/full: no space left on device'],
      ...ifThorough(['yes >/dev/full', 'cannot write to stdout: no space left on device']),
    ])('a full disk gives 125: %s', async ([rest, message], { box }) => {
    const { status, stderr } = await box.bash(`pipewatch -q -u GO --report r.json ${rest}`);
    expect({ status, stderr }).toEqual({ status: 125, stderr: `pipewatch: ${message}\n` });
    expect(box.json('r.json')).toMatchObject({ outcome: 'error', exitStatus: 125, error: message });
  });
});
