// Measures pipewatch beside its peers and prints a Markdown table. Linux only. Arguments choose the sections.
import { existsSync } from 'node:fs';
import { cpus } from 'node:os';
import { BIN, ROOT, Sandbox } from '../test/support/sandbox.js';
import { writeLog } from './logs.js';
import { idleCpuPercent, medians, peakMegabytes, pipelineMs, RUNS, runMs, stopMs } from './measures.js';

const SEARCHES = {
  'a literal': "'MIN STEP LENGTH'",
  'a literal of common letters': "'iterations stalled'",
  'an alternation': "'ERROR|NaN|diverged|CONVERGED'",
  '`residual = \\S+E-1\\d`': "'residual = \\S+E-1\\d'",
  '`-i`': 'converged -i',
};
const EXECA = [process.execPath, `${ROOT}bench/peers/execa.js`];
const EXPECT = ['expect', `${ROOT}bench/peers/until.exp`];

const box = new Sandbox();
// What it starts is detached, and its logs are large.
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => box.dispose().finally(() => process.exit(1)));

function log(style, megabytes = 500) {
  const name = `${style}-${megabytes}.log`;
  if (!existsSync(box.path(name))) writeLog(box.path(name), style, megabytes);
  return name;
}

function row(measure, ours, peer, theirs, unit = 'ms') {
  const shown = (value) => `${value < 10 ? value.toFixed(1) : Math.round(value).toLocaleString('en')} ${unit}`;
  const ratio = ours / theirs;
  console.log(`| ${measure} | ${shown(ours)} | ${peer} | ${shown(theirs)} | ${ratio.toFixed(ratio < 0.1 ? 3 : 2)} |`);
}

/** One row for each peer. All are shell lines. */
async function race(measure, ourLine, peers, runs = RUNS) {
  const lines = [ourLine, ...Object.values(peers)];
  const [ours, ...theirs] = await medians(
    lines.map((line) => () => pipelineMs(box, line)),
    runs,
  );
  for (const [index, peer] of Object.keys(peers).entries()) row(measure, ours, peer, theirs[index]);
}

async function searches(style) {
  const file = log(style);
  for (const [name, pattern] of Object.entries(SEARCHES)) {
    await race(`500 MB ${style}, ${name}`, `pipewatch -q --require-match -u ${pattern} -- cat ${file}`, {
      '`rg --passthru`': `cat ${file} | rg --passthru ${pattern}`,
      ...(style === 'plain' && name === 'a literal' && { '`cat \\| cat`': `cat ${file} | cat` }),
    });
  }
}

const bareNode = () => runMs(box, process.execPath, ['empty.js']);

const SECTIONS = {
  plain: () => searches('plain'),
  colour: () => searches('colour'),
  'non-ASCII': () => searches('non-ASCII'),

  async when() {
    const file = log('plain');
    const options = "-q --require-match -u 'residual = (?<r>\\S+)' --when 'r < 1e-10'";
    const mawk = `cat ${file} | mawk '{ print } $6 == "residual" && $8 + 0 < 1e-10 { exit }'`;
    await race('500 MB plain, `--when` on every line', `pipewatch ${options} -- cat ${file}`, { mawk });
  },

  async peers() {
    const pattern = SEARCHES['a literal'];
    for (const [megabytes, peer, line] of [
      [500, '`sed /re/q`', (file) => `cat ${file} | sed /${pattern}/q`],
      [50, 'execa and tree-kill', (file) => `${EXECA.join(' ')} ${pattern} cat ${file}`],
      [50, 'expect', (file) => `${EXPECT.join(' ')} ${pattern} cat ${file}`],
    ]) {
      const file = log('plain', megabytes);
      const ours = `pipewatch -q --require-match -u ${pattern} -- cat ${file}`;
      await race(`${megabytes} MB plain, a literal`, ours, { [peer]: line(file) }, Math.min(RUNS, 3));
    }
  },

  async start() {
    const ourStart = () => runMs(box, process.execPath, [BIN, '--until', 'x', '--', 'echo', 'x']);
    const [ours, bare] = await medians([ourStart, bareNode], 5 * RUNS);
    row('`pipewatch --until x -- echo x`', ours, "Node's start", bare);
  },

  async stop() {
    const watchers = [
      [process.execPath, BIN, '-u', 'GO', '--'],
      [...EXPECT, 'GO'],
      [...EXECA, 'GO'],
    ];
    for (const [processes, runs] of [
      [3, 3 * RUNS],
      [1000, Math.min(RUNS, 3)],
    ]) {
      const stops = watchers.map((watcher) => () => stopMs(box, watcher, processes));
      const [ours, expect, execa, bare] = await medians([...stops, bareNode], runs);
      const measure = `Line to exit, ${processes.toLocaleString('en')} processes`;
      row(measure, ours, "Node's start", bare);
      row(measure, ours, 'expect, which does not wait', expect);
      row(measure, ours, 'execa and tree-kill', execa);
    }
  },

  async memory() {
    const file = log('plain');
    for (const [name, script, reader] of [
      ['', `cat ${file}`],
      [', one endless line', `tr -d "\\n" < ${file}`],
      [', stalled reader', `cat ${file}`, 'sleep 4; cat'],
    ]) {
      const large = await peakMegabytes(box, `for i in $(seq 10); do ${script}; done`, reader);
      row(`Peak memory at 5 GB${name}`, large, 'itself at 500 MB', await peakMegabytes(box, script, reader), 'MB');
    }
  },

  async idle() {
    for (const [name, options] of [
      ['', []],
      [', with `--file`', ['--file', 'empty.js']],
    ]) {
      const percent = await idleCpuPercent(box, ['-u', 'GO', ...options]);
      console.log(`| CPU while the command is silent${name} | ${percent.toFixed(2)}% | | | |`);
    }
  },
};

try {
  const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS);
  if (!chosen.every((name) => name in SECTIONS))
    throw new Error(`the sections are ${Object.keys(SECTIONS).join(', ')}`);
  const { stdout: missing } = await box.bash('for name in rg mawk expect ps; do hash $name || echo $name; done');
  if (missing) throw new Error(`install ripgrep, mawk, expect and procps; not found: ${missing.trim().split('\n')}`);
  box.write('empty.js', '');

  console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}\n`);
  console.log('| Measure | pipewatch | Against | Its figure | Ratio |\n|---|--:|---|--:|--:|');
  for (const name of chosen) await SECTIONS[name]();
} finally {
  await box.dispose();
}
