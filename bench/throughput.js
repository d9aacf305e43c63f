// The sections that time a log on its way through.
import { ROOT } from '../test/support/sandbox.js';
import { MEGABYTES, PROGRAMS, TWENTY_PHRASES } from './logs.js';
import { FEW_RUNS } from './measures.js';
import { race, summaryRows } from './table.js';

/** For the rows that read a number on most lines, and those that pay for each line in other ways. */
const [SMALLER, SMALLEST] = [MEGABYTES * 0.4, MEGABYTES * 0.06];
const RIPGREP = '`rg --passthru`';
const WATCH = 'pipewatch -q --require-match';
const FATAL = "'FOAM FATAL ERROR'";
const COLOURED = "grep --color=always -E 'Solving for \\w+|^Time.*|$'";

/** mawk relays the log and tests one number, which never gets this large. The pattern and the name read one too. */
const NUMBERS = {
  OpenFOAM: {
    mawk: '$5 == "Initial" && $8 + 0 > 1e9',
    pattern: 'Initial residual = (?<x>[^,]+)',
    name: '"Initial residual"',
  },
  'Quantum ESPRESSO': {
    mawk: '$3 == "accuracy" && $5 + 0 > 1e9',
    pattern: 'accuracy +< +(?<x>\\S+)',
    name: '"total energy"',
  },
  LAMMPS: { mawk: '$2 + 0 > 1e9', pattern: '^ +\\d+ +(?<x>\\S+)', name: 'Temp' },
  'Short tables': { mawk: '$2 + 0 > 1e300', name: 'Temp' },
  'All mixed': { mawk: '$2 + 0 > 1e300', name: 'Temp' },
};

const withMawk = (program, file) => ({ mawk: `cat ${file} | mawk '{ print } ${NUMBERS[program].mawk} { exit 1 }'` });
const withWindow = (program, size) => `pipewatch -q --fail-if 'mean(${NUMBERS[program].name}, ${size}) > 1e9'`;

async function searches(box, label, file, list) {
  const ratios = [];
  for (const [patterns, flags = ''] of list) {
    const each = (option) => `${flags} ${patterns.map((pattern) => `${option} '${pattern}'`).join(' ')}`;
    const name = patterns === TWENTY_PHRASES ? 'twenty phrases' : `\`${`${flags} ${patterns}`.trim()}\``;
    const peers = { [RIPGREP]: `cat ${file} | rg --passthru ${each('-e')}` };
    ratios.push(await race(box, `${label}, ${name}`, `${WATCH} ${each('-u')} -- cat ${file}`, peers));
  }
  return ratios;
}

export const THROUGHPUT = {
  async patterns(box, logs) {
    const ratios = [];
    for (const program of ['OpenFOAM', 'Quantum ESPRESSO', 'LAMMPS', 'All mixed']) {
      ratios.push(...(await searches(box, program, await logs.of(program), PROGRAMS[program].searches)));
    }
    summaryRows('Patterns', RIPGREP, ratios);
  },

  async colour(box, logs) {
    const file = await logs.of('OpenFOAM', MEGABYTES, COLOURED);
    summaryRows('In colour', RIPGREP, await searches(box, 'OpenFOAM in colour', file, PROGRAMS.OpenFOAM.searches));
  },

  async bars(box, logs) {
    const name = 'Progress bars';
    summaryRows(name, RIPGREP, await searches(box, name, await logs.of(name), PROGRAMS[name].searches));
  },

  async when(box, logs) {
    for (const [program, { pattern }] of Object.entries(NUMBERS)) {
      if (!pattern) continue;
      const file = await logs.of(program, SMALLER);
      const ours = `pipewatch -q --fail-on '${pattern}' --when 'x > 1e9' -- cat ${file}`;
      await race(box, `${program}, \`--when\``, ours, withMawk(program, file), FEW_RUNS);
    }
  },

  async conditions(box, logs) {
    for (const program of Object.keys(NUMBERS)) {
      const file = await logs.of(program, SMALLER);
      const ours = `${withWindow(program, 1000)} -- cat ${file}`;
      await race(box, `${program}, a window of 1,000`, ours, withMawk(program, file), FEW_RUNS);
    }
    const file = await logs.of('LAMMPS', SMALLER);
    const [usual, large] = [1000, 1_000_000].map((size) => withWindow('LAMMPS', size));
    const peers = { 'itself with 1,000': `${usual} -- cat ${file}` };
    await race(box, 'LAMMPS, a window of 1,000,000', `${large} -- cat ${file}`, peers, FEW_RUNS);
    const margin = `pipewatch -q --fail-if 'margin(Temp) > 1e9' -- cat ${file}`;
    await race(box, 'LAMMPS, `margin`', margin, peers, FEW_RUNS);
  },

  async names(box, logs) {
    const file = await logs.of('OpenFOAM', SMALLER);
    const mawk = withMawk('OpenFOAM', file);
    // The profile fails at the log's last line.
    const profile = `{ pipewatch -q --profile openfoam --fail-if 'mean(p, 1000) > 1e9' -- cat ${file}; [ $? = 123 ]; }`;
    await race(box, 'OpenFOAM, its profile and a condition', profile, mawk, FEW_RUNS);
    await race(box, 'OpenFOAM, `--list`', `pipewatch -q --list -- cat ${file}`, mawk, FEW_RUNS);
  },

  async list(box, logs) {
    for (const program of Object.keys(PROGRAMS)) {
      const file = await logs.of(program, SMALLEST);
      const peers = { 'mawk, adding up every field': `mawk '{ for (i = 1; i <= NF; i++) sum += $i }' ${file}` };
      await race(box, `${program}, \`--list\``, `pipewatch -q --list < ${file}`, peers, FEW_RUNS);
    }
  },

  async plot(box, logs) {
    for (const program of ['OpenFOAM', 'LAMMPS']) {
      const run = (options) => `${withWindow(program, 1000)} ${options} -- cat ${file}`;
      const file = await logs.of(program, SMALLER);
      await race(box, `${program}, \`--plot\``, run('--plot plot.svg'), { 'itself without': run('') }, FEW_RUNS);
    }
  },

  async relay(box, logs) {
    const file = await logs.of('OpenFOAM');
    const literal = `pipewatch -q -u ${FATAL} -- cat ${file}`;
    await race(box, 'OpenFOAM, no pattern', `pipewatch -q -t 1h -- cat ${file}`, {
      '`cat | cat`': `cat ${file} | cat`,
    });
    const replay = `pipewatch -q -u ${FATAL} < ${file}`;
    await race(box, 'OpenFOAM, from a file on stdin', replay, { 'itself around `cat`': literal });
  },

  async flush(box, logs) {
    const writer = `mawk '{ print; fflush() }' ${await logs.of('OpenFOAM', SMALLEST)}`;
    const peers = { [RIPGREP]: `${writer} | rg --passthru --line-buffered ${FATAL}`, 'the writer alone': writer };
    for (const [name, options] of [
      ['', ''],
      [', `--pty`', '--pty'],
    ]) {
      await race(
        box,
        `A flush after each line${name}`,
        `${WATCH} ${options} -u ${FATAL} -- ${writer}`,
        peers,
        FEW_RUNS,
      );
    }
  },

  async peers(box, logs) {
    for (const [megabytes, peer, line] of [
      [MEGABYTES, '`sed /re/q`', (file) => `cat ${file} | sed /${FATAL}/q`],
      [SMALLEST, 'execa and tree-kill', (file) => `node ${ROOT}bench/peers/execa.js ${FATAL} cat ${file}`],
      [SMALLEST, 'expect', (file) => `expect ${ROOT}bench/peers/until.exp ${FATAL} cat ${file}`],
    ]) {
      const file = await logs.of('OpenFOAM', megabytes);
      const ours = `${WATCH} -u ${FATAL} -- cat ${file}`;
      await race(box, `OpenFOAM, ${megabytes} MB, a literal`, ours, { [peer]: line(file) }, FEW_RUNS);
    }
  },
};
