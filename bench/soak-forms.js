// The ways in which the soak stops a tree. Each is a bash script that gets the tree's own script as $1.
import { MAY_MISS, SHAPES } from '../test/fixtures/shapes.js';

const shapesOf = (kind) => Object.keys(SHAPES).filter((name) => !MAY_MISS[kind].includes(name));
const ALL = shapesOf('command');
const GUARDED = shapesOf('command, without a subreaper');

const WATCH = 'pipewatch -u GO -k 300ms';
const MATCHED = /^pipewatch: matched .*\n/;

/** `stderr` is what may be there. A `killed` form starts with exec, so that the shell's pid is pipewatch's. */
export const FORMS = {
  pipes: { script: `${WATCH} bash -c "$1"; exit`, shapes: ALL, stdout: 'GO\n', stderr: MATCHED },
  pty: { script: `exec ${WATCH} --pty bash -c "$1"`, shapes: ALL, stdout: 'GO\n', stderr: MATCHED },
  pipeline: {
    // The stages and pipewatch keep stderr. The shell, which tells of each stage that a signal ended, loses it.
    script: `exec 4>&2 2>/dev/null; bash -c "$1" 2>&4 | cat 2>&4 | ${WATCH} 2>&4; exit`,
    shapes: shapesOf('pipeline'),
    stdout: 'GO\n',
    stderr: MATCHED,
  },
  pid: {
    script: `: > log; setsid bash -c "$1" >> log 2>&1 & disown; ${WATCH} --pid $! --file log; exit`,
    shapes: shapesOf('--pid, later'),
    stdout: '',
    stderr: MATCHED,
  },
  stop: {
    script: `${WATCH} -q --leave-running --log log --report r.json bash -c "$1" && pipewatch -k 300ms --stop r.json; exit`,
    shapes: shapesOf('--stop'),
    stdout: 'GO\n',
    stderr: /^pipewatch: .*stopped .*\n/,
  },
  'pipes, killed': { script: `exec ${WATCH} bash -c "$1"`, shapes: GUARDED, stderr: MATCHED, killed: true },
  'pty, killed': {
    script: `exec ${WATCH} --pty bash -c "$1"`,
    shapes: GUARDED,
    stderr: MATCHED,
    killed: true,
  },
};
