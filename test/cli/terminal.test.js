import { describe, expect } from 'vitest';
import { hasLinuxBackEnd, isLinux, ROOT, until } from '../support/sandbox.js';
import { test } from '../support/terminal-test.js';

const COUNTER = `${ROOT}test/fixtures/signal-counter.js`;
const CTRL_C = '\x03';
const CTRL_Z = '\x1a';

describe.runIf(isLinux)('at a terminal', () => {
  test('the command reads the keyboard', async ({ terminal }) => {
    await terminal.type(`pipewatch -u 'hello Ada' -c 'printf "name? "; read -r name; echo "hello $name"; sleep 40'`);
    await terminal.shows('name? ');
    terminal.press('Ada\n');
    expect(await terminal.prompt()).toMatch(/^Ada\r\nhello Ada\r\n.*pipewatch:.* matched/);
  });

  test.for(['', '</dev/null >out 2>&1'])(
    'a password prompt works, and echo comes back: %s',
    async (redirect, { box, terminal }) => {
      box.write(
        'ask.sh',
        'exec </dev/tty; stty -echo; printf Password: >/dev/tty; read -r word; echo "length ${#word}"; sleep 40',
      );
      const before = await terminal.run('stty -g');
      await terminal.type(`pipewatch -u 'length 6' sh ask.sh ${redirect}; echo status $?`);
      await terminal.shows('Password:');
      terminal.press('secret\n');
      const screen = await terminal.prompt();
      expect(screen).toContain('status 0');
      expect(screen).not.toContain('secret');
      expect(await terminal.run('stty -g')).toBe(before);
    },
  );

  test('Ctrl-C arrives once, inside and outside the group', async ({ box, terminal }) => {
    box.write('two.sh', `setsid -f node ${COUNTER}; exec node ${COUNTER} stubborn`);
    await terminal.type('pipewatch -u never -k 1 sh two.sh');
    await terminal.shows('counting');
    await terminal.shows('counting');
    terminal.press(CTRL_C);
    expect((await terminal.prompt()).match(/got \w+/g)).toEqual(['got SIGINT', 'got SIGINT', 'got SIGTERM']);
    expect(await terminal.run('echo $?')).toBe('130\n');
  });

  test('an INT sent to pipewatch alone is passed on', async ({ box, terminal }) => {
    await terminal.type(`pipewatch -u never -c 'echo $PPID > pid; exec node ${COUNTER}'`);
    await terminal.shows('counting');
    process.kill(Number(box.read('pid')), 'SIGINT');
    expect((await terminal.prompt()).match(/got \w+/g)).toEqual(['got SIGINT']);
  });

  test('a second Ctrl-C kills at once', async ({ terminal }) => {
    await terminal.type(`pipewatch -u never -k 0 node ${COUNTER} stubborn`);
    await terminal.shows('counting');
    terminal.press(CTRL_C);
    await terminal.shows('got SIGINT');
    terminal.press(CTRL_C);
    expect(await terminal.prompt()).toContain('command ended by SIGKILL');
  });

  test('Ctrl-C ends a loop of runs', async ({ terminal }) => {
    await terminal.type(`bash -c 'for i in 1 2; do pipewatch -u never -c "echo run $i; exec sleep 40"; done'`);
    await terminal.shows('run 1');
    terminal.press(CTRL_C);
    expect(await terminal.prompt()).not.toContain('run 2');
  });

  test("Ctrl-C interrupts the run even if the command's death is seen first", async ({ box, terminal }) => {
    box.write('late.sh', '(while kill -0 $$; do :; done; sleep .05; kill -INT $PPID) > /dev/null 2>&1 & kill -INT $$');
    await terminal.run('pipewatch -u never --report r.json sh late.sh');
    expect(box.json('r.json')).toMatchObject({ outcome: 'interrupted', exitStatus: 130 });
  });

  test('Ctrl-Z suspends the command, and fg resumes it', async ({ box, terminal }) => {
    await terminal.type(`pipewatch -u GO -c 'echo $$ > pid; echo up; read -r word; echo $word; sleep 40'`);
    await terminal.shows('up');
    terminal.press(CTRL_Z);
    expect(await terminal.prompt()).toContain('Stopped');
    await until(async () => (await box.bash('cat /proc/$(cat pid)/stat')).stdout.includes(') T'));
    await terminal.type('fg');
    await terminal.shows('sleep 40');
    terminal.press('GO\n');
    expect(await terminal.prompt()).toContain('matched /GO/');
  });

  test('a run in the background is not suspended at its end', async ({ terminal }) => {
    expect(await terminal.run(`pipewatch -u GO -c 'echo GO; sleep 40' & wait $!; echo status $?`)).toContain(
      'status 0',
    );
  });

  test('a hang-up stops the tree', async ({ box, terminal }) => {
    await terminal.type(`pipewatch -u never --report r.json -c 'setsid sleep 40 & echo up; wait'`);
    await terminal.shows('up');
    await terminal.hangUp();
    await until(() => box.processes().length === 0);
    expect(box.json('r.json')).toMatchObject({ outcome: 'interrupted', exitStatus: 129 });
  });

  test('a hang-up under nohup disturbs nobody', async ({ box, terminal }) => {
    const command = 'touch up; until [ -e gone ]; do sleep .02; done; echo GO; sleep 40';
    await terminal.run(`nohup pipewatch -u GO --report r.json -c '${command}' &`);
    await until(() => box.has('up'));
    await terminal.hangUp();
    box.write('gone', '');
    await until(() => box.processes().length === 0);
    expect(box.json('r.json')).toMatchObject({ outcome: 'matched', child: { signal: 'SIGTERM' } });
  });

  test("under nohup the command still gets bash's exported functions", async ({ box, terminal }) => {
    await terminal.run('module() { echo loaded; }; export -f module');
    await terminal.run('nohup pipewatch -q -t 20 bash -c module > out 2>&1');
    expect(box.read('out')).toMatch(/^loaded$/m);
  });

  test("under nohup the command gets macOS's DYLD_ variables", async ({ box, terminal }) => {
    await terminal.run(
      `DYLD_LIBRARY_PATH='a b' DYLD_X= nohup pipewatch -q -t 20 printenv DYLD_LIBRARY_PATH > out 2>&1`,
    );
    expect(box.read('out')).toMatch(/^a b$/m);
  });

  test('if pipewatch is killed, the tree goes too', async ({ box, terminal }) => {
    await terminal.type(`pipewatch -u never -c 'echo $PPID > pid; (sleep 40 &); echo up; exec env -i sleep 40'`);
    await terminal.shows('up');
    process.kill(Number(box.read('pid')), 'SIGKILL');
    expect(await terminal.prompt()).toContain('Killed');
    await until(() => box.processes().length === 1);
  });

  test.for([
    ['', '', 'out err'],
    ['--no-pty', '', ''],
    ['', '| cat', 'err'],
  ])('each stream gets a terminal if its own is one: "%s" "%s"', async ([flag, pipe, expected], { box, terminal }) => {
    await terminal.run(
      `pipewatch -q -t 20 ${flag} -c '[ -t 1 ] && a=out; [ -t 2 ] && b=err; echo $a $b > seen' ${pipe}`,
    );
    expect(box.read('seen').trim()).toBe(expected);
  });

  test('the window size is passed on, and so is a change to it', async ({ box, terminal }) => {
    box.write(
      'size.sh',
      "trap 'stty size <&2' WINCH; stty size <&2; stty cols 77 </dev/tty; while :; do sleep .05; done",
    );
    await terminal.run('stty rows 31 cols 101');
    expect(await terminal.run(`pipewatch -u '31 77' sh size.sh`)).toMatch(/^31 101\n[\s\S]*matched/);
  });

  test('an orphan is stopped though its environment shows no marker, as on macOS', async ({ box, terminal }) => {
    await terminal.run(`pipewatch -u GO -c 'env -i sh -c "sleep 40 &"; echo GO; sleep 40'`);
    expect(box.processes()).toHaveLength(1);
  });

  test("the orphans of a script that shares pipewatch's group are spared", async ({ box, terminal }) => {
    box.write('other.sh', 'until [ -e up ]; do sleep .02; done; env -i sh -c "sleep 40 &"; touch orphaned');
    const command = 'touch up; until [ -e orphaned ]; do sleep .02; done; echo GO; sleep 40';
    box.write('both.sh', `sh other.sh & exec pipewatch -u GO -c '${command}'`);
    const screen = await terminal.run('sh both.sh');
    expect(box.processes()).toHaveLength(2);
    expect(screen).toContain(hasLinuxBackEnd ? "which may not be the command's" : 'can go unseen');
    await box.killAll();
  });

  test('stdout and stderr keep their order', async ({ terminal }) => {
    const script = 'for i in $(seq 1 2 99); do echo $i; echo $((i + 1)) >&2; done';
    const screen = await terminal.run(`pipewatch -u '^100$' -c '${script}'`);
    expect(screen.match(/^\d+$/gm).map(Number)).toEqual(Array.from({ length: 100 }, (_, index) => index + 1));
    expect(screen).toContain('matched /^100$/ on the terminal');
  });

  test('the streams stay apart where it matters which is which', async ({ box, terminal }) => {
    await terminal.run(`pipewatch -u GO --report r.json -c 'echo GO >&2'`);
    expect(box.json('r.json').match.source).toBe('stderr');
    expect(await terminal.run(`pipewatch -q --fail-on BAD --stream stdout -c 'echo BAD >&2'; echo $?`)).toBe(
      'BAD\n0\n',
    );
  });

  test('modes that are set through stdout reach the keyboard, and are put back', async ({ box, terminal }) => {
    box.write('key.sh', 'stty -icanon -echo <&1; echo press; echo "got $(head -c 1)"; sleep 40');
    const before = await terminal.run('stty -g');
    await terminal.type('pipewatch -q -u got sh key.sh');
    await terminal.shows('press\r\n');
    terminal.press('x');
    expect(await terminal.prompt()).toMatch(/^got x\r\n/);
    expect(await terminal.run('stty -g')).toBe(before);
  });

  test('keys that the command does not read are left for the shell', async ({ terminal }) => {
    await terminal.type(`pipewatch -q -u GO -c 'echo up; sleep .5; echo GO'`);
    await terminal.shows('up\r\n');
    terminal.press('echo $((6 * 7))\n');
    await terminal.shows('42\r\n');
  });

  test('the screen, cursor and colours are put back after a stop', async ({ box, terminal }) => {
    box.write('draw.sh', String.raw`printf '\33[?1049h\33[?25l\33[?1;1000h\33[31mGO\n'; sleep 40`);
    const screen = await terminal.run('pipewatch -q -u GO sh draw.sh');
    expect(screen).toContain('GO\n\x1b[0m');
    expect(await terminal.emulated()).toMatchObject({
      screen: 'normal',
      cursorIsHidden: false,
      modes: { applicationCursorKeysMode: false, mouseTrackingMode: 'none' },
    });
  });

  test('what a command that ends by itself has switched on stays on', async ({ terminal }) => {
    expect(await terminal.run(String.raw`pipewatch -q -t 20 printf '\33[?25l'`)).toBe('\x1b[?25l');
  });

  test.runIf(!hasLinuxBackEnd)(
    'the pty is held open, since macOS drops what is unread at its close',
    async ({ terminal }) => {
      const held = 'sleep .3; ls -l /proc/$PPID/fd | grep -c "$(tty <&2)$"';
      expect(await terminal.run(`pipewatch -q -t 20 --linger 1m -c '${held}'`)).toBe('1\n');
    },
  );

  test('the status line is coloured, unless NO_COLOR is set', async ({ terminal }) => {
    expect(await terminal.run('pipewatch -u x echo x')).toContain('\x1b[32mpipewatch:');
    expect(await terminal.run('NO_COLOR=1 pipewatch -u x echo x')).not.toContain('\x1b');
  });
});
