import { mkdirSync, symlinkSync } from 'node:fs';
import { expect } from 'vitest';
import { test } from '../../support/scripted.js';

const TOUCH = ['touch', 'started'];
const GO = ['-u', 'GO'];

test.for([
  [[], 'nothing says when to stop'],
  [TOUCH, 'nothing says when to stop'],
  [[...GO, '--'], 'no command to run'],
  [[...GO, '-c', 'true', ...TOUCH], '-c and a command (touch) were both given'],
  [[...GO, '-c', ''], "--shell '': it is empty"],
  [
    [...TOUCH, '--until', 'a b', '--quiet'],
    "options go before the command; run: pipewatch -q --until 'a b' --quiet -- touch started",
  ],
  [[...TOUCH, '-u', 'GO'], 'you may mean: pipewatch -q -u GO -- touch started'],
  [['--untill', 'GO', ...TOUCH], "unknown option '--untill'; did you mean --until?"],
  [['--until'], "'-u, --until <regex>' needs a value"],
  [['--until', '--', ...TOUCH], '--until is missing its value'],
  [['-u', '', ...TOUCH], 'an empty pattern matches every line'],
  [['-u', '(', ...TOUCH], "--until '(': unterminated group"],
  [['--fail-on', '*ERROR', ...TOUCH], "--fail-on '*ERROR': a pattern is a regular expression"],
  [[...GO, '-s', 'NOPE', ...TOUCH], '--signal NOPE: unknown signal'],
  [[...GO, '-s', '0', ...TOUCH], '--signal 0: unknown signal'],
  [['-t', 'soon', ...TOUCH], '--timeout soon: not a duration'],
  [[...GO, '-m', '0', ...TOUCH], '--count 0: not a count'],
  [[...GO, '--stream', 'out', ...TOUCH], '--stream out: unknown stream'],
  [[...GO, '--encoding', 'klingon', ...TOUCH], '--encoding klingon: unknown encoding'],
  [[...GO, '--when', 'r < 1', ...TOUCH], '--when tests r, but no pattern has that group'],
  [['-u', '(?<r>.)', '--when', 'r = 1', ...TOUCH], 'write NAME OP NUMBER'],
  [[...GO, '--stream', 'none', ...TOUCH], '--stream none leaves --until nothing to watch'],
  [['-t', '1', '--then', 'true', ...TOUCH], '--then needs --until'],
  [['-t', '1', '--after', 'A', ...TOUCH], '--after needs --until or --stop-if'],
  [[...GO, '--step', 'A', ...TOUCH], '--step needs --stop-if or --fail-if'],
  [[...GO, '--track', 'r=(.*)', ...TOUCH], 'it has no named group'],
  [[...GO, '--track', '(?<r>.)', '--when', 'r < 1', ...TOUCH], '--when does not test a --track group'],
  [[...GO, '--tail', 'all', ...TOUCH], '--tail all: not a number of lines'],
  [['--track', '(?<r>.)', '--values', 'kept', '--file', 'link', ...TOUCH], '--values and --file are the same file'],
  [[...GO, '--stop-wait', '1', ...TOUCH], '--stop-wait needs --stop-command'],
  [[...GO, '--leave-running', ...TOUCH], '--leave-running needs --log'],
  [[...GO, '--leave-running', '--log', '/dev/null', ...TOUCH], '--leave-running needs a regular file for --log'],
  [
    [...GO, '--leave-running', '--log', 'kept', '--then', 'true', ...TOUCH],
    '--then and --leave-running cannot be used together',
  ],
  [
    [...GO, '--leave-running', '--log', 'kept', '--stream', 'stderr', ...TOUCH],
    '--leave-running and --stream stderr cannot',
  ],
  [[...GO, '--no-echo', '--keep-output', ...TOUCH], '--keep-output and --no-echo cannot be used together'],
  [[...GO, '--log', 'kept', '--file', './kept', ...TOUCH], '--log and --file are the same file'],
  [[...GO, '--log', 'link', '--file', 'kept', ...TOUCH], '--log and --file are the same file'],
  [[...GO, '--report', 'new', '--file', 'folder/../new', ...TOUCH], '--report and --file are the same file'],
  [[...GO, '--report', 'new', '--log', 'new', ...TOUCH], '--report and --log are the same file'],
  [[...GO, '--log', 'missing/log', ...TOUCH], 'cannot write the log missing/log: no such file or directory'],
  [[...GO, '--log', 'kept', '--report', 'missing/r', ...TOUCH], 'cannot write the report missing/r: no such file'],
  [[...GO, '--report', 'folder', ...TOUCH], 'cannot write the report folder: it is a directory'],
  [[...GO, '--log', 'kept', '--file', 'folder', ...TOUCH], 'cannot follow folder: not a regular file'],
  [[...GO, '--pty'], '--pty needs a command to run'],
  [[...GO, '--file', 'kept', '--log', 'copy'], '--log needs a command to run'],
  [[...GO, '--pid', '99999'], '--pid leaves --until nothing to watch'],
  [['-t', '1', '--pid', '99999', ...TOUCH], '--pid and a command cannot be used together'],
  [['-t', '1', '--pid', '0'], '--pid 0: not a pid'],
  [['-t', '1', '--pid=-1'], '--pid -1: not a pid'],
  [['-t', '1', '--pid', '12 13'], 'not a pid'],
])('refuses %j', async ([args, message], { box }) => {
  box.write('kept', 'precious');
  symlinkSync('kept', box.path('link'));
  mkdirSync(box.path('folder'));
  const { status, stdout, stderr, hasStarted } = await box.run(['-q', ...args]);
  expect(stderr).toMatch(/^pipewatch: [^\n]+\n$/);
  expect(stderr).toContain(message);
  expect({ status, stdout, hasStarted, kept: box.read('kept') }).toEqual({
    status: 125,
    stdout: '',
    hasStarted: false,
    kept: 'precious',
  });
});

test.for([
  ['no-such-program', 127, 'command not found: no-such-program'],
  ['solver 15 < input', 127, 'in quotes after -c'],
  ['plain', 127, 'write ./plain'],
  ['./plain', 126, 'permission denied; try chmod +x ./plain'],
  ['./folder', 126, 'it is a directory'],
])('cannot run %s', async ([command, expected, message], { box }) => {
  box.write('plain', 'true');
  mkdirSync(box.path('folder'));
  const { status, stderr } = await box.run([...GO, command]);
  expect(stderr).toMatch(/^pipewatch: [^\n]+\n$/);
  expect({ status, stderr }).toEqual({ status: expected, stderr: expect.stringContaining(message) });
});

test('takes joined flags and values', async ({ box }) => {
  expect(await box.run(['-qiugo', '--timeout=1m', '--until=--'], ['GO\n'])).toMatchObject({
    status: 0,
    stderr: '',
  });
});
