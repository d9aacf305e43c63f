// The sections on what a run costs besides its throughput.
import { BIN, ROOT } from '../test/support/sandbox.js';
import { FEW_RUNS, fileLineMs, idleCpuPercent, medians, peakMegabytes, RUNS, runMs, stopMs } from './measures.js';
import { loneRow, row } from './table.js';

const NEVER = "-u 'never matches'";
const QUIET_FILES = "--file 'ranks/*.log'";
const MAKE_QUIET_FILES = 'mkdir -p ranks; for rank in $(seq 1000); do echo started > ranks/$rank.log; done';

function bareNode(box) {
  box.write('empty.js', '');
  return () => runMs(box, process.execPath, ['empty.js']);
}

export const COSTS = {
  async start(box) {
    const start = () => runMs(box, process.execPath, [BIN, '--until', 'x', '--', 'echo', 'x']);
    const [ours, bare] = await medians([start, bareNode(box)], 8 * RUNS);
    row('`pipewatch --until x -- echo x`', ours, "Node's start", bare);
  },

  async stop(box) {
    const watchers = [
      [process.execPath, BIN, '-u', 'GO', '--'],
      ['expect', `${ROOT}bench/peers/until.exp`, 'GO'],
      [process.execPath, `${ROOT}bench/peers/execa.js`, 'GO'],
    ];
    for (const [processes, runs] of [
      [3, 3 * RUNS],
      [1000, 1],
    ]) {
      const stops = watchers.map((watcher) => () => stopMs(box, watcher, processes));
      const [ours, expect, execa, bare] = await medians([...stops, bareNode(box)], runs);
      const measure = `Line to exit, ${processes.toLocaleString('en')} processes`;
      row(measure, ours, "Node's start", bare);
      row(measure, ours, 'expect, which does not wait', expect);
      row(measure, ours, 'execa and tree-kill', execa);
    }
  },

  async memory(box, logs) {
    const [foam, lammps] = [await logs.of('OpenFOAM'), await logs.of('LAMMPS')];
    const spinner = `yes "$(printf "\\b|")" | tr -d "\\n" | head -c 10000000`;
    for (const [name, options, script, reader] of [
      ['', NEVER, `cat ${foam}`],
      [', one endless line', NEVER, `tr -d "\\n" < ${foam}`],
      [', a line that is redrawn', NEVER, spinner],
      [', stalled reader', NEVER, `cat ${foam}`, 'sleep 4; cat'],
      [', `--list`', '--list', `head -n 400000 ${foam}`],
      [', a window of 1,000,000', "--fail-if 'mean(Temp, 1000000) > 1e9'", `head -n 2000000 ${lammps}`],
    ]) {
      const large = await peakMegabytes(box, options, `for i in $(seq 10); do ${script}; done`, reader);
      const small = await peakMegabytes(box, options, script, reader);
      row(`Peak memory at ten times the output${name}`, large, 'itself', small, 'MB');
    }
  },

  async idle(box) {
    await box.bash(MAKE_QUIET_FILES);
    const cases = { '': '', ', with `--file`': '--file ranks/1.log', ', with 1,000 files': QUIET_FILES };
    // They hardly run, so they do not disturb each other.
    const percents = await Promise.all(Object.values(cases).map((options) => idleCpuPercent(box, options)));
    for (const [index, name] of Object.keys(cases).entries()) {
      loneRow(`CPU while the command is silent${name}`, `${percents[index].toFixed(2)}%`);
    }
  },

  async files(box) {
    await box.bash(MAKE_QUIET_FILES);
    const times = [];
    for (let run = 0; run < 3 * FEW_RUNS; run++) {
      times.push(await fileLineMs(box, QUIET_FILES, `ranks/${1 + ((run * 379) % 1000)}.log`));
    }
    loneRow(
      `Line in one of 1,000 files to exit, the slowest of ${times.length}`,
      `${Math.round(Math.max(...times))} ms`,
    );
  },
};
