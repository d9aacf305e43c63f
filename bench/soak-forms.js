// The ways in which the soak stops a tree. Each is a bash script that gets the tree's own script as $1.
import { fileURLToPath } from 'node:url';
import { MAY_MISS, SHAPES } from '../test/fixtures/shapes.js';

const shapesOf = (kind) => Object.entries(SHAPES).filter(([name]) => !MAY_MISS[kind].includes(name));
const ALL = shapesOf('command');
const GUARDED = shapesOf('command, without a subreaper');

const SOLVER = `perl '${fileURLToPath(new URL('soak-solver.pl', import.meta.url))}'`;
const SOLVERS = Object.entries({
  'a solver': `exec ${SOLVER}`,
  'a solver under a shell': `${SOLVER}; exit`,
  'a solver before cat': `${SOLVER} | cat; exit`,
});

const WATCH = 'pipewatch -u GO -k 300ms';
const MATCHED = /^pipewatch: matched .*\n/;

/** The stages and pipewatch keep stderr. The shell, which tells of each stage that a signal ended, loses it. */
const inPipeline = (watch) => `exec 4>&2 2>/dev/null; bash -c "$1" 2>&4 | cat 2>&4 | ${watch} 2>&4; exit`;
const byPid = (watch) => `: > log; setsid bash -c "$1" >> log 2>&1 & disown; ${watch} --pid $! --file log; exit`;

function cleanStops(option) {
  const watch = `${WATCH} ${option}`;
  const form = { script: `exec ${watch} bash -c "$1"`, shapes: SOLVERS, asks: true };
  return {
    [option]: form,
    [`${option}, pty`]: { ...form, script: `exec ${watch} --pty bash -c "$1"` },
    [`${option}, pipeline`]: { ...form, script: inPipeline(watch) },
    [`${option}, pid`]: { ...form, script: byPid(watch), stdout: '' },
    [`${option}, interrupted while it waits`]: { ...form, signal: 'SIGTERM', whenAsked: true },
    [`${option}, killed while it waits`]: { ...form, signal: 'SIGKILL', whenAsked: true },
    [`${option}, killed`]: { ...form, signal: 'SIGKILL' },
  };
}

/**
 * `stderr` is what may be there. `signal` is sent to pipewatch at a random moment, of the whole run or, with
 * `whenAsked`, of the solver's saving. Such a form starts with exec, so that the shell's pid is pipewatch's.
 */
const FORMS = {
  pipes: { script: `${WATCH} bash -c "$1"; exit`, shapes: ALL },
  pty: { script: `exec ${WATCH} --pty bash -c "$1"`, shapes: ALL },
  pipeline: { script: inPipeline(WATCH), shapes: shapesOf('pipeline') },
  pid: { script: byPid(WATCH), shapes: shapesOf('--pid, later'), stdout: '' },
  stop: {
    script: `${WATCH} -q --leave-running --log log --report r.json bash -c "$1" && pipewatch -k 300ms --stop r.json; exit`,
    shapes: shapesOf('--stop'),
    stderr: /^pipewatch: .*stopped .*\n/,
  },
  'pipes, killed': { script: `exec ${WATCH} bash -c "$1"`, shapes: GUARDED, signal: 'SIGKILL' },
  'pty, killed': { script: `exec ${WATCH} --pty bash -c "$1"`, shapes: GUARDED, signal: 'SIGKILL' },
  ...cleanStops('--stop-signal USR1'),
  ...cleanStops('--stop-file STOP'),
};

export const CASES = Object.entries(FORMS).flatMap(([name, { shapes, ...form }]) =>
  shapes.map(([shape, tree]) => ({ stdout: 'GO\n', stderr: MATCHED, ...form, tree, title: `${name}: ${shape}` })),
);
