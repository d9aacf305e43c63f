import { describe, expect } from 'vitest';
import { test } from '../support/scripted.js';
import { exit, repeat, sleep } from '../support/steps.js';

/** The pattern at the end of the message's first line. */
const proposalIn = (stderr) => /: '?([^']*)'?$/.exec(stderr.split('\n')[0].replace(/^.*(?=: )/, ''))[1];

describe('a line is what a terminal shows', () => {
  test.for([
    ['Retrying\x1b[1G\x1b[KBuild failed\n', ['--fail-on', 'failed', '--ignore', 'Retrying'], 123],
    ['Checking db\x1b[1G\x1b[K12 checks, 0 failed\n', ['--fail-on', 'db.*failed'], 0],
    ['Server\x1b[1Cready\n', ['--require-match', '-u', 'Server ready'], 0],
    ['copy 100%\b\b\b\b\n', ['--require-match', '-u', '100%'], 0],
  ])('%j', async ([stdout, options, status], { box }) => {
    expect(await box.run(options, [stdout])).toMatchObject({ status, stdout });
  });

  test.for(['\x1b[1GWatching', '\b/'])('a spinner that draws %j for ever is matched', async (frame, { box }) => {
    const command = ['Watching |', repeat(500, [frame, sleep(20)]), exit(9)];
    expect(await box.run(['-u', 'Watching'], command)).toMatchObject({ status: 0 });
  });
});

test("a pattern from Perl's quotemeta matches", async ({ box }) => {
  expect((await box.run(['--require-match', '-u', '\\=\\=\\>\\ Ready'], ['==> Ready\n'])).status).toBe(0);
});

test('a group that stops before an exponent is read with it', async ({ box }) => {
  const options = ['--require-match', '-u', 'r=(?<r>[\\d.]+)', '--when', 'r < 2'];
  expect((await box.run(options, ['r=1.5e+09\n'])).status).toBe(122);
});

describe('advice works', () => {
  test.for([
    ['ERROR\\|FATAL', 'FATAL', 122],
    ['[[:digit:]+ passed', '12 passed', 122],
    ['Done[\\r\\n]', 'Done', 122],
    ['done$', 'done  ', 122],
    ['(ready|)', 'ready', 0],
  ])('for %s', async ([pattern, line, status], { box }) => {
    const run = (text) => box.run(['--require-match', '-u', text], [`${line}\n`]);
    const first = await run(pattern);
    expect(first.status).toBe(status);
    expect(await run(proposalIn(first.stderr))).toMatchObject({
      status: 0,
      notices: [],
    });
  });

  test('for a word in brackets, which keeps its meaning', async ({ box }) => {
    const { status, stderr } = await box.run(['--fail-on', '[ERROR]'], ['[INFO] ok\n']);
    expect(status).toBe(123);
    expect((await box.run(['--fail-on', proposalIn(stderr)], ['[INFO] ok\n'])).status).toBe(0);
  });

  test("for a shell's stars", async ({ box }) => {
    const { status, stderr } = await box.run(['-u', '*ERROR*'], ['an ERROR\n']);
    expect({ status, stderr }).toMatchObject({ status: 125, stderr: expect.stringContaining('drop the stars') });
    expect((await box.run(['--require-match', '-u', proposalIn(stderr)], ['an ERROR\n'])).status).toBe(0);
  });

  test('for text with operators in it', async ({ box }) => {
    const [args, command] = [['--require-match', '-u', 'C++ error'], ['C++ error\n']];
    expect(await box.run(args, command)).toMatchObject({ status: 125, stderr: expect.stringContaining('use -F') });
    expect((await box.run(['-F', ...args], command)).status).toBe(0);
  });
});

test('-F leaves no warning on a pattern', async ({ box }) => {
  const { stderr } = await box.run(['-F', '--fail-on', 'A\\|B', '--fail-on', 'done$'], ['done  \n']);
  expect(stderr).toMatch(/^(pipewatch: command exited .*\n)?$/);
});
