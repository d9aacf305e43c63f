// The archive, unpacked by a user who has no root, no Node and nothing on PATH.
import { chownSync } from 'node:fs';
import { afterAll, beforeAll, expect } from 'vitest';
import { SHAPES } from '../fixtures/shapes.js';
import { expectConditionAndPlot, expectListAndProfile, NPM_ENV } from '../show/checkout.js';
import { codeUnder } from '../support/recipes.js';
import { ROOT, Sandbox, until } from '../support/sandbox.js';
import { ONLY_MATCHED, test } from '../support/test.js';

const NOBODY = { uid: 65534, gid: 65534 };
let home;
let pipewatch;

beforeAll(async () => {
  home = new Sandbox();
  chownSync(home.dir, NOBODY.uid, NOBODY.gid);
  const built = await home.bash(`umask 077; node ${ROOT}standalone/build.js . && chmod a+r *.gz`, { env: NPM_ENV });
  expect(built.stdout, built.stderr).toMatch(/\/pipewatch-[\d.]+-linux-\w+\.tar\.gz\n$/);
  const env = { HOME: home.path('my home'), PATH: '/usr/bin:/bin' };
  const unpacked = await home.bash(codeUnder('docs/install.md', 'Without Node')[1], { ...NOBODY, env });
  expect(unpacked).toMatchObject({ status: 0, stdout: expect.stringMatching(/^[\d.]+\n$/), stderr: '' });
  pipewatch = `${env.HOME}/.local/bin/pipewatch`;
}, 300_000);

afterAll(() => home.dispose());

function start(box, args) {
  chownSync(box.dir, NOBODY.uid, NOBODY.gid);
  return box.spawn(pipewatch, args, { ...NOBODY, env: { PATH: '' } });
}

test('it holds the licences and the manual', async () => {
  const files = (await home.bash('tar tzf *.gz | cut -d/ -f2-')).stdout.split('\n');
  const licences = ['LICENSE', 'LICENSE-NODE', 'dist/THIRD-PARTY-NOTICES.txt'];
  const others = ['node_modules/koffi/LICENSE.txt', 'node_modules/re2js/LICENSE', 'dist/man/pipewatch.1'];
  expect(files).toEqual(expect.arrayContaining([...licences, ...others]));
});

test('it runs a condition and draws a plot', async ({ box }) => {
  await expectConditionAndPlot(box, (args) => start(box, args).done);
});

test('it lists names and finds its profiles', async ({ box }) => {
  await expectListAndProfile((args) => start(box, args).done);
});

test.for(Object.keys(SHAPES))('under --pty it stops: %s', async (shape, { box }) => {
  const script = `export PATH=/usr/bin:/bin; [ -t 1 ] || exit 9; ${SHAPES[shape]}`;
  const { stderr } = await start(box, ['--pty', '-k', '1', '-u', 'GO', '--', '/bin/bash', '-c', script]).done;
  expect(stderr).toMatch(ONLY_MATCHED);
});

test('it has the linear engine', async ({ box }) => {
  const { stderr } = await start(box, ['-u', '^(a+)+$', '-c', `echo ${'a'.repeat(60)}!; echo aa`]).done;
  expect(stderr).toMatch(ONLY_MATCHED);
});

test('when it is killed, its guard stops the tree', async ({ box }) => {
  const running = start(box, ['-t', '1m', '-c', '/usr/bin/setsid /bin/sleep 40 & echo GO; wait']);
  await running.printed('GO');
  running.child.kill('SIGKILL');
  await until(() => box.processes().length === 0);
  expect((await running.done).signal).toBe('SIGKILL');
});

test('the command gets what it would from an npm install', async ({ box }) => {
  const look = `/bin/bash -c 'ls /proc/$$/fd; tr "\\0" "\\n" < /proc/$$/environ | grep -v ^PIPEWATCH_RUN; echo "$@"'`;
  const prelude = 'module() { :; }; export -f module; env odd-name=1';
  const seenBy = async (command) =>
    (await box.bash(`${prelude} ${command} -t 1m -- ${look} - --eval x 7</dev/null`)).stdout;
  const seen = await seenBy(`'${pipewatch}'`);
  expect(seen).toMatch(/BASH_FUNC_module.*--eval x\n$/s);
  expect(seen).toBe(await seenBy('pipewatch'));
});

test("it starts under a login node's limit on memory", async ({ box }) => {
  const { stderr } = await box.bash(`ulimit -v 2000000; '${pipewatch}' --pty -u GO -- echo GO`);
  expect(stderr).toMatch(ONLY_MATCHED);
});
