import { mkdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect } from 'vitest';
import { SHAPES } from '../fixtures/shapes.js';
import { copyCheckout, expectConditionAndPlot, expectListAndProfile, NPM_ENV } from '../show/checkout.js';
import { npmPackage } from '../support/packages.js';
import { codeUnder } from '../support/recipes.js';
import { ROOT, Sandbox } from '../support/sandbox.js';
import { ONLY_MATCHED, test } from '../support/test.js';

let origin;
let tarball;

async function succeed(box, script, env) {
  const { status, stdout, stderr } = await box.bash(script, { env: { ...NPM_ENV, ...env } });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

/** A repository of the files as they are now, and the tarball that a fresh clone of it packs. */
beforeAll(async () => {
  origin = new Sandbox();
  copyCheckout(origin.path('repo'));
  const commit =
    'git init -q && git add -A && git -c user.name=test -c user.email=test@example.invalid commit -qm test';
  const packed = await succeed(
    origin,
    `(cd repo && ${commit}) && git clone -q repo clone && cd clone && npm pack --silent`,
  );
  tarball = origin.path(`clone/${packed.trim().split('\n').at(-1)}`);
}, 300_000);

afterAll(() => origin.dispose());

async function expectMainJob(box, command) {
  const { status, stdout, stderr } = await box.spawn(box.path(command), [
    '-u',
    'MIN +STEP',
    'node',
    `${ROOT}examples/demo-solver.js`,
  ]).done;
  expect(stderr).toMatch(ONLY_MATCHED);
  expect({ status, stdout }).toEqual({ status: 0, stdout: expect.stringMatching(/reached\n$/) });
  await expectConditionAndPlot(box, (args) => box.spawn(box.path(command), args).done);
  await expectListAndProfile((args) => box.spawn(box.path(command), args).done);
}

/** Without koffi and re2js the command still runs, with fewer guarantees. */
async function expectDependencies(box, command) {
  const args = ['--pty', '-u', '^(a+)+$', 'printf', `${'a'.repeat(60)}!\\naa\\n`];
  expect((await box.spawn(box.path(command), args).done).stderr).toMatch(ONLY_MATCHED);
}

test('the package holds only what runs, the manual and the licences', async ({ box }) => {
  const files = (await succeed(box, `tar tzf ${tarball}`)).trim().replaceAll('package/', '').split('\n');
  expect(
    files.filter(
      (file) => !/^(bin\/|dist\/|profiles\/|docs\/[\w-]+\.(md|svg)$|README\.md$|LICENSE$|package\.json$)/.test(file),
    ),
  ).toEqual([]);
  const notices = await succeed(box, `tar xzOf ${tarball} package/dist/THIRD-PARTY-NOTICES.txt`);
  for (const name of ['commander', 'execa', 'tree-kill', 'chalk', 'd3-array'])
    expect(notices).toMatch(new RegExp(`^${name} \\d`, 'm'));
  expect(readFileSync(`${ROOT}package-lock.json`, 'utf8')).not.toContain('"resolved"');
});

test("the README's commands run the demo and install", async ({ box }) => {
  const [demo, install] = codeUnder('README.md', 'Try it');
  await succeed(box, `git clone -q ${origin.path('repo')} clone`);
  expect(await succeed(box, `cd clone; { ${demo} } 2>&1`)).toMatch(/1\.000D-7\npipewatch: residual .* 7 samples\n/);
  await succeed(box, `cd clone; ${install}`, { npm_config_prefix: box.path('prefix') });
  await succeed(box, 'rm -rf clone');
  await expectMainJob(box, 'prefix/bin/pipewatch');
  const daemon = await box.spawn(box.path('prefix/bin/pipewatch'), ['--pty', '-u', 'GO', 'bash', '-c', SHAPES.daemon])
    .done;
  expect(daemon.status).toBe(0);
});

test('from the tarball, without koffi or scripts', async ({ box }) => {
  await succeed(box, `echo {} > package.json && npm install --omit=optional --ignore-scripts ${tarball}`);
  expect(box.has('node_modules/koffi')).toBe(false);
  await expectMainJob(box, 'node_modules/.bin/pipewatch');

  const run = (args, options) => box.spawn(box.path('node_modules/.bin/pipewatch'), args, options).done;
  for (const [name, script] of Object.entries(SHAPES)) {
    if (['daemon', 'keeps changing its pid'].includes(name)) continue;
    expect([name, (await run(['-u', 'GO', '-k', '1', 'bash', '-c', script])).status, box.processes()]).toEqual([
      name,
      0,
      [],
    ]);
  }
  expect((await run(['-u', 'GO', '-c', 'echo GO > /dev/stdout && sleep 40'])).status).toBe(0);
  expect((await run(['-u', '^(a+)+$', 'printf', `${'a'.repeat(60)}!\\naa\\n`])).stderr).toMatch(ONLY_MATCHED);
  expect(await run(['-u', 'GO', '--pty', 'true'])).toMatchObject({
    status: 125,
    stderr: expect.stringContaining('koffi'),
  });
});

// Node 20 and 22 come with npm 10.
const NPMS = { installed: () => 'npm', 10: () => `node ${npmPackage('npm@10.9.4')}/bin/npm-cli.js` };

test.for(Object.keys(NPMS))('from a git URL, globally, with npm %s', async (npm, { box }) => {
  mkdirSync(box.path('prefix'));
  await succeed(box, `${NPMS[npm]()} install -g --prefix ${box.path('prefix')} git+file://${origin.path('repo')}`);
  await expectMainJob(box, 'prefix/bin/pipewatch');
  await expectDependencies(box, 'prefix/bin/pipewatch');
});

test.for(Object.keys(NPMS))('from a git URL, into a project, with npm %s', async (npm, { box }) => {
  await succeed(box, `echo {} > package.json && ${NPMS[npm]()} install --save-dev git+file://${origin.path('repo')}`);
  await expectMainJob(box, 'node_modules/.bin/pipewatch');
  await expectDependencies(box, 'node_modules/.bin/pipewatch');
});
