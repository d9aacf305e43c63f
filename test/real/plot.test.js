// Plots of real solvers, and files that meet a disk that is really full.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { render, textsOf } from '../show/svg.js';
import { endlessMelt } from '../support/packages.js';
import { codeUnder } from '../support/recipes.js';
import { ROOT } from '../support/sandbox.js';
import { test } from '../support/test.js';

test("the documented command draws the README's plot again", async ({ box }) => {
  const command = codeUnder('docs/showing.md', 'The plot')[0].trim();
  const { status, stdout } = await box.bash(`${ROOT}${command} again.svg`, { env: { TMPDIR: box.dir } });
  expect([status, stdout]).toEqual([0, expect.stringContaining('\nTime = 282\n')]);

  // The last digits of the values depend on the processor.
  const labels = (svg) => textsOf(svg).filter((text) => !/ = |after|SIGTERM|\d{5}/.test(text));
  expect(labels(box.read('again.svg'))).toEqual(labels(readFileSync(`${ROOT}docs/pitzdaily.svg`, 'utf8')));
  expect(labels(box.read('again.svg'))).toEqual(
    expect.arrayContaining(['1e-4', 'matched', 'stop limit 1e-3 (residual)']),
  );
  expect(render(box.read('again.svg')).curvePixels.length).toBeGreaterThan(1000);
});

test('the columns of a LAMMPS table get a panel each', async ({ box }) => {
  box.write('in.melt', endlessMelt());
  const conditions = ['--stop-if', 'Temp < 1.65', '--fail-if', 'Press > 1e4 or TotEng > 0'];
  const files = ['--plot', 'melt.svg', '--values', 'melt.csv'];
  const { status } = await box.run(['--pty', ...conditions, ...files, '--', 'lmp', '-log', 'none', '-in', 'in.melt']);
  expect([status, box.read('melt.csv').match(/,Temp,/g).length]).toEqual([0, 4]);
  expect(textsOf(box.read('melt.svg'))).toEqual(
    expect.arrayContaining(['Temp', 'Press', 'TotEng', 'stop limit 1.65', 'fail limit 10000, above this scale']),
  );
});

/** Runs a script with a disk of 16 KB at `disk`, and keeps what is on it at the end. */
function withSmallDisk(box, script) {
  box.write('scene.sh', `mkdir disk; mount -t tmpfs -o size=16k none disk; ${script}; s=$?; cp -R disk kept; exit $s`);
  return box.bash('unshare --mount bash scene.sh');
}

test('a disk that fills keeps the last whole plot, and the run says how it ended', async ({ box }) => {
  const fill = 'until [ -e disk/r.svg ]; do sleep .05; done; cat /dev/zero > disk/rest 2>/dev/null';
  const solver = `echo r=2; ${fill}; echo r=1; until grep -q "goes on" err; do sleep .05; done; echo r=0; sleep 40`;
  const { status } = await withSmallDisk(box, `pipewatch --stop-if 'r < 1' --plot disk/r.svg -c '${solver}' 2> err`);
  expect([status, (await box.bash('ls -A kept')).stdout]).toEqual([125, 'r.svg\nrest\n']);
  expect(box.read('err')).toMatch(/no space left on device; the run goes on\n.*no space left on device\n.*r < 1/s);
  expect(textsOf(box.read('kept/r.svg'))).toEqual(expect.arrayContaining(['still running', 'r = 2']));
});

test('a disk that fills leaves only whole rows of CSV', async ({ box }) => {
  const script = `pipewatch --no-echo --stop-if 'r < 1' --values disk/r.csv -c 'echo r=12345; sleep .2; yes r=12345'`;
  const { status, stderr } = await withSmallDisk(box, script);
  expect([status, stderr.match(/cannot write the values.*no space/g).length]).toEqual([125, 1]);
  expect(box.read('kept/r.csv')).toMatch(/^seconds,name,value\n([\d.]+,r,12345\n)+$/);
});
