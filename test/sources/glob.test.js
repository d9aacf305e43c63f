import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect } from 'vitest';
import { Glob } from '../../src/sources/glob.ts';
import { test } from '../support/scripted.js';
import { exit, hang, sh, sleep } from '../support/steps.js';

test.for([
  ['*.log', ['a (1).log', 'a.log', 'b.log', 'r[1].log', '{a,b}.log']],
  ['?.log', ['a.log', 'b.log']],
  ['[!a].log', ['b.log']],
  ['./[a-b].log', ['./a.log', './b.log']],
  ['a (?).log', ['a (1).log']],
  ['{a,b}.*', ['{a,b}.log']],
  ['r[1].log', ['r[1].log']],
  ['[a]+.log', []],
  ['[a]{1}.log', []],
  ['[!a]hidden.log', []],
  ['[[:lower:]].log', ['a.log', 'b.log']],
  ['r[[]1[]].log', ['r[1].log']],
  ['r\\[?].log', ['r[1].log']],
  ['.*', ['.hidden.log']],
  ['*/x', ['link/x', 'out/x']],
  ['**/x', ['out/deep/x', 'out/x']],
  ['out/**', ['out/deep/x', 'out/x']],
  ['nowhere/*', []],
])('%s finds %j', ([glob, expected], { box }) => {
  for (const name of [
    'a.log',
    'b.log',
    'a (1).log',
    '{a,b}.log',
    'r[1].log',
    '.hidden.log',
    'out/x',
    'out/deep/x',
    'folder.log/y',
  ]) {
    mkdirSync(dirname(box.path(name)), { recursive: true });
    box.write(name, '');
  }
  symlinkSync('out', box.path('link'));
  expect(new Glob(`${box.dir}/${glob}`).find(100).sort()).toEqual(expected.map((name) => `${box.dir}/${name}`));
});

test.for([
  ['runs on', hang],
  ['exits at once', []],
])('a file that appears later is the source, when the command %s', async ([, rest], { box }) => {
  const command = [sh('mkdir out; echo cfl > out/rank.0007'), rest];
  const { status, report } = await box.run(['--file', 'out/rank.*', '--fail-on', 'cfl'], command);
  expect([status, report.match.source]).toEqual([123, 'out/rank.0007']);
});

test.for([
  ["the last run's lines", '', 'true'],
  ["the last run's lines, under a rotated name", '', 'mv old.log old.log.1'],
  ['a second name for a file', '-m 2', 'ln old.log twin.log; echo GO >> old.log'],
])('%s never count', async ([, options, script], { box }) => {
  box.write('old.log', 'GO\n');
  expect((await box.run(`-u GO --file '*.log*' ${options}`, [sh(script), sleep(500), exit(9)])).status).toBe(9);
});

test('a file that is deleted and made again is read from its start', async ({ box }) => {
  box.write('a.log', 'old\n');
  const command = [sh('rm a.log'), sleep(500), sh('echo GO > a.log'), hang];
  expect((await box.run(['-u', 'GO', '--file', '*.log'], command)).status).toBe(0);
});

test.runIf(process.platform === 'linux')('a file whose name is not UTF-8 is read', async ({ box }) => {
  const command = [sh("d=$(printf 'd\\351'); mkdir $d; echo GO > $d/$(printf 'caf\\351').log"), hang];
  const { status, report } = await box.run(['-u', 'GO', '--file', '*/*.log'], command);
  expect([status, report.match.source]).toEqual([0, 'd\udce9/caf\udce9.log']);
});

test('more than 4,096 files are refused', async ({ box }) => {
  for (let rank = 0; rank <= 4096; rank++) box.write(`rank.${rank}`, '');
  const { status, stderr, hasStarted } = await box.run(['-u', 'GO', '--file', 'rank.*'], []);
  expect({ status, stderr, hasStarted }).toEqual({
    status: 125,
    stderr: expect.stringContaining('more than 4,096 files'),
    hasStarted: false,
  });
});

test.for([
  ['--file rank.* -u GO', 125],
  ['-u GO --file rank.*', 127],
])('a glob that the shell expanded gets the advice to quote it: %s', async ([options, status], { box }) => {
  for (const name of ['rank.0', 'rank.1']) box.write(name, 'GO\n');
  expect(await box.run(options)).toMatchObject({
    status,
    stderr: expect.stringContaining("--file 'rank.*'"),
  });
  expect((await box.run(options.replace('rank.*', "'rank.*'"))).status).toBe(0);
});
