import { expect } from 'vitest';
import { test } from '../support/scripted.js';
import { exit, hang, onSignal, seq, sh, sleep, stderr } from '../support/steps.js';

const UP = ['-u', 'UP'];
const SERVER = [onSignal('dying\n'), 'UP\n', sleep(500), stderr('Traceback\n'), hang];
const scripts = { fails: [sleep(1000), exit(1)], succeeds: [sleep(1000)] };
const numbers = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => String(from + index));

test.for([
  ['what a server said while --then failed', [...UP, '--then', 'fails'], SERVER, ['Traceback']],
  ['nothing if it succeeded', [...UP, '--then', 'succeeds'], SERVER, []],
  ['20 lines of a file', ['--file', 'log', '--fail-on', '^30$'], [sh('seq 30 > log'), hang], numbers(11, 30)],
  [
    'the failing line, whatever follows it',
    ['--file', 'log', '--fail-on', '^30$', '--tail', '4'],
    [sh('seq 900 > log'), hang],
    numbers(29, 32),
  ],
  [
    'the end of a long output under --no-echo',
    [...UP, '--no-echo', '--tail', '2'],
    [seq(200_000).match(/.{1,65536}/gs), exit(1)],
    numbers(199_999, 200_000),
  ],
  [
    'both streams',
    [...UP, '--no-echo', '--tail', '3'],
    [stderr('cause\n'), sleep(300), seq(9), exit(1)],
    ['cause', '8', '9'],
  ],
  ['nothing under --no-echo alone', [...UP, '--no-echo'], [seq(9), exit(1)], []],
  ['nothing under -q alone', [...UP, '-q', '--file', 'log'], [sh('seq 9 > log'), exit(1)], []],
  ['nothing after a list', ['--list', '--file', 'log'], [sh('seq 9 > log'), exit(1)], []],
  ['nothing that was shown', UP, [seq(9), exit(1)], []],
  [
    'text as text',
    [...UP, '-q', '--no-echo', '--tail', '1'],
    ['::error::\x1b[31m\x01##[x]\n', exit(1)],
    ['::error::\\x01#\\x23[x]'],
  ],
])('--tail quotes %s', async ([, options, command, lines], { box }) => {
  const result = await box.run(options, command, { scripts });
  expect([...result.stderr.matchAll(/^pipewatch: \| (.*)$/gm)].map(([, line]) => line)).toEqual(lines);
});
