// With a way to ask, the command is in a process group of its own, and pipewatch stands in for the terminal.
import { describe, expect } from 'vitest';
import { program } from '../support/recipes.js';
import { hasLinuxBackEnd, until } from '../support/sandbox.js';
import { test } from '../support/terminal-test.js';
import { ifThorough } from '../support/thorough.js';

const CTRL_C = '\x03';
const CTRL_Z = '\x1a';
const ASK = 'pipewatch -t 1h --report r.json --stop-file STOP';
const AWAITS_STOP = 'until [ -e STOP -o -e got ]; do sleep .02; done';
const SAVES = `${AWAITS_STOP}; sleep .1; : > saved`;
const stateOf = async (box) => /\) (\w)/.exec((await box.bash('cat /proc/$(cat pid)/stat')).stdout)[1];

describe.runIf(hasLinuxBackEnd)('at a terminal', () => {
  test.for([
    [ASK, ''],
    ['pipewatch -t 1h --report r.json --stop-signal INT', "trap 'echo >> got' INT;"],
    ...ifThorough([`${ASK} --no-pty`, '']),
  ])('the first Ctrl-C saves: %s', async ([line, trap], { box, terminal }) => {
    program(box, 'solver', `${trap} echo working; ${SAVES}`);
    await terminal.type(`${line} ./solver`);
    await terminal.shows('working');
    terminal.press(CTRL_C);
    expect(await terminal.prompt()).toContain('a second Ctrl-C kills it');
    expect([box.has('saved'), box.has('STOP')]).toEqual([true, false]);
    expect(box.json('r.json')).toMatchObject({ exitStatus: 130, cleanStop: true });
  });

  test.for([
    ['--stop-file STOP', ['pipeline-interrupted']],
    ['--stop-signal INT', []],
  ])('in a pipeline, which it reaches directly, %s gets %j', async ([way, codes], { box, terminal }) => {
    program(box, 'solver', `trap 'sleep .1; exit' INT; echo working; ${AWAITS_STOP}`);
    await terminal.type(`./solver | pipewatch -t 1h --report r.json ${way}`);
    await terminal.shows('working');
    terminal.press(CTRL_C);
    await terminal.prompt();
    const warnings = box.json('r.json').warnings.filter(({ level }) => level === 'warning');
    expect(warnings.map(({ code }) => code)).toEqual(codes);
  });

  test('a second Ctrl-C kills', async ({ box, terminal }) => {
    await terminal.type(`${ASK} --stop-wait 0 -c 'echo working; exec sleep 40'`);
    await terminal.shows('working');
    terminal.press(CTRL_C);
    await terminal.shows('a second Ctrl-C');
    terminal.press(CTRL_C);
    await terminal.prompt();
    expect(box.json('r.json')).toMatchObject({ exitStatus: 130, cleanStop: false });
  });

  test('a Ctrl-C during the save of a success does not cut it short', async ({ box, terminal }) => {
    program(box, 'solver', `echo GO; ${AWAITS_STOP}; echo writing; until [ -e done ]; do sleep .02; done; : > saved`);
    await terminal.type(`${ASK} --keep-output -u GO ./solver`);
    await terminal.shows('writing');
    terminal.press(CTRL_C);
    await terminal.shows('a second Ctrl-C');
    box.write('done', '');
    await terminal.prompt();
    expect([box.has('saved'), box.json('r.json').exitStatus]).toEqual([true, 0]);
  });

  test('a Ctrl-C before the solver has its handler ends the run at once', async ({ box, terminal }) => {
    await terminal.type(
      "pipewatch -t 1h --report r.json --stop-signal INT --stop-wait 0 -c 'echo working; exec sleep 40'",
    );
    await terminal.shows('working');
    terminal.press(CTRL_C);
    await terminal.prompt();
    expect(box.json('r.json').child.signal).toBe('SIGINT');
  });

  test('the signal that timeout sends to its group does not reach the solver', async ({ box, terminal }) => {
    program(box, 'solver', `cut -d' ' -f4 /proc/$PPID/stat > pid; echo working; ${SAVES}`);
    await terminal.type(`timeout 40 ${ASK} ./solver`);
    await terminal.shows('working');
    process.kill(Number(box.read('pid')), 'SIGALRM');
    await terminal.prompt();
    expect(box.has('saved')).toBe(true);
  });

  test.for([
    ['its stdin', 'read -r word', 'secret'],
    ['/dev/tty, with echo off', 'exec < /dev/tty; stty -echo; printf hidden; read -r word; stty echo', 'hidden'],
  ])('the command reads %s, and Ctrl-C still saves', async ([, read, shown], { box, terminal }) => {
    program(box, 'solver', `printf 'word? '; ${read}; echo "length \${#word}"; ${SAVES}`);
    await terminal.type(`${ASK} ./solver`);
    await terminal.shows(shown === 'hidden' ? 'word? hidden' : 'word? ');
    terminal.press('secret\n');
    expect((await terminal.shows('length 6')).includes('secret')).toBe(shown === 'secret');
    terminal.press(CTRL_C);
    await terminal.prompt();
    expect(box.has('saved')).toBe(true);
  });

  test('Ctrl-C does not reach a command that is waiting for a key', async ({ box, terminal }) => {
    await terminal.type(`${ASK} -c 'echo $$ > pid; read -r first; echo "got $first"; read -r second; : > saved'`);
    terminal.press('one\n');
    await terminal.shows('got one');
    await until(async () => (await stateOf(box)) === 'S');
    terminal.press(CTRL_C);
    await terminal.shows('a second Ctrl-C');
    terminal.press('two\n');
    await terminal.prompt();
    expect(box.has('saved')).toBe(true);
  });

  test('Ctrl-Z suspends the command, and fg resumes it, twice', async ({ box, terminal }) => {
    await terminal.type(`${ASK} -u GO -c 'echo $$ > pid; echo working; read -r word; echo $word'`);
    await terminal.shows('working');
    for (let round = 0; round < 2; round++) {
      await until(async () => (await stateOf(box)) === 'S');
      terminal.press(CTRL_Z);
      expect(await terminal.prompt()).toContain('Stopped');
      await until(async () => (await stateOf(box)) === 'T');
      await terminal.type('fg');
    }
    terminal.press('GO\n');
    expect(await terminal.prompt()).toContain('matched /GO/');
  });

  test('a command that reads in the background suspends the job until fg', async ({ terminal }) => {
    expect(await terminal.run(`${ASK} -u GO -c 'read -r word; echo $word' & wait $!; jobs`)).toContain('Stopped');
    await terminal.type('fg');
    terminal.press('GO\n');
    expect(await terminal.prompt()).toContain('matched /GO/');
  });

  test("the command gets its arguments, its status, the caller's descriptors and default signals", async ({
    box,
    terminal,
  }) => {
    box.write('plain', 'echo "$1|$2" >&5; grep SigIgn /proc/$$/status >&5; exit 7', 0o755);
    expect(await terminal.run(`${ASK} -q ./plain 'a ö' '' 5> out; echo $?`)).toBe('7\n');
    expect(box.read('out')).toMatch(/^a ö\|\nSigIgn:\t\w{9}0{7}\n$/);
  });

  test('a command that cannot be started is named', async ({ box, terminal }) => {
    box.write('dos', '#!/bin/sh\r\ntrue\r\n', 0o755);
    expect(await terminal.run(`${ASK} ./dos; echo $?`)).toMatch(/its interpreter was not found.*\n126\n$/);
  });
});
