// Live programs, read by the names that they print. Each true series is taken from the log in another way.
import { expect } from 'vitest';
import { useConda } from '../support/conda.js';
import { hardKnapsack } from '../support/programs.js';
import { ROOT } from '../support/sandbox.js';
import { test } from '../support/test.js';

const numbersIn = (text, pattern) => [...text.matchAll(pattern)].map(([, number]) => Number(number));
const samplesIn = (box) => numbersIn(box.read('values.csv'), /^[\d.]+,.*,(.*)$/gm);

/** The log may have gone on a little after the deciding line. */
function expectStartOf(truth, samples) {
  expect(samples.length).toBeGreaterThan(1);
  expect(samples).toEqual(truth.slice(0, samples.length));
}

test('GROMACS stops when its water has cooled, and not at the potential energy', async ({ box }) => {
  const { status, stderr } = await box.bash(`
    ${useConda('gromacs')}; sh ${ROOT}test/fixtures/gromacs.sh || exit
    pipewatch --no-echo --file md.log --stop-if 'Temperature < 400' --values values.csv -- gmx mdrun -nt 1 -deffnm md`);
  expect(status, stderr).toBe(0);
  const rows = box.read('md.log').matchAll(/^(.*)Temperature.*\n(.*)/gm);
  const truth = [...rows].map(([, before, row]) => Number(row.slice(before.length - 4, before.length + 11)));
  expectStartOf(truth, samplesIn(box));
  expect(samplesIn(box)[0]).toBeGreaterThan(500);
  expect((await box.bash('pipewatch --list < md.log')).stdout).toMatch(/^Temperature /m);
});

test('HiGHS stops by its gap, in rows with and without a mark', async ({ box }) => {
  box.write('knap.lp', hardKnapsack());
  box.write('often', 'mip_min_logging_interval = 0.05\n');
  const { status, stderr } = await box.bash(`
    ${useConda('highs')}
    pipewatch --pty --no-echo --log run.log --stop-if 'Gap < 4 and count(Gap) > 30' --values values.csv \\
      -- highs --options_file often knap.lp`);
  expect(status, stderr).toBe(0);
  const gaps = box.read('run.log').matchAll(/^.*%.* (inf|[\d.]+(?=%))%?(?: +\d+){4} +[\d.]+s\r?$/gm);
  expectStartOf(
    [...gaps].map(([, gap]) => (gap === 'inf' ? Infinity : Number(gap))),
    samplesIn(box),
  );
});

test('OpenMC stops when its average k has settled', async ({ box }) => {
  const { status, stderr } = await box.bash(`
    ${useConda('openmc')}; python ${ROOT}test/fixtures/openmc-sphere.py || exit
    pipewatch --no-echo --log run.log --stop-if 'spread("Average k", 5) < 0.01' --values values.csv -- openmc -s 1`);
  expect(status, stderr).toBe(0);
  expectStartOf(numbersIn(box.read('run.log'), /^ +\d+\/1 +\S+ +(\S+) \+\/-/gm), samplesIn(box));
});
