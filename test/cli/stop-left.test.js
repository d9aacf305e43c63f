import { describe, expect } from 'vitest';
import { program } from '../support/recipes.js';
import { test } from '../support/test.js';

/** Leaves a stand-in solver running, which saves under its name when it is asked to. */
async function leave(box, name) {
  const waits = `until [ -e ${name}.asked -o -s STOP ]; do sleep .02; done`;
  program(box, name, `trap ': > ${name}.asked' USR1; echo UP; ${waits}; sleep .1; : > ${name}.saved`);
  await box.run(['-u', 'UP', '--leave-running', '--log', `${name}.log`, '--report', `${name}.json`, `./${name}`]);
}

describe('--stop', () => {
  test.for([
    [['--stop-file', 'STOP', '--stop-text', 'now']],
    [['--stop-signal', 'USR1']],
    [['--stop-command', 'kill -USR1 $PIPEWATCH_PID']],
    [['--profile', './own']],
  ])('asks with %j', async ([ways], { box }) => {
    box.write('own', '--pty\n--fail-on BAD\n--stop-signal USR1\n--stop-wait 20\n--keep-output\n');
    await leave(box, 'a');
    const { status, stderr } = await box.run(['--stop', 'a.json', '--strict', ...ways]);
    expect([status, box.has('a.saved'), box.has('STOP')]).toEqual([0, true, false]);
    expect(stderr).toMatch(/^pipewatch: stopped cleanly/);
  });

  test('stops a tree that does not obey, and warns', async ({ box }) => {
    await leave(box, 'a');
    const { status, stderr } = await box.run([
      '--stop',
      'a.json',
      '--strict',
      '--stop-file',
      'OTHER',
      '--stop-wait',
      '.1',
    ]);
    expect([status, stderr]).toEqual([121, expect.stringContaining('did not end within --stop-wait')]);
  });

  test('may be repeated, and goes on after a report that is missing', async ({ box }) => {
    await Promise.all([leave(box, 'a'), leave(box, 'b')]);
    const reports = ['a', 'missing', 'b'].flatMap((name) => ['--stop', `${name}.json`]);
    const { status, stderr } = await box.run([...reports, '--stop-signal', 'USR1']);
    expect([status, box.has('a.saved'), box.has('b.saved')]).toEqual([125, true, true]);
    expect(stderr).toMatch(/missing\.json: no such file.*\n.*a\.json: stopped cleanly.*\n.*b\.json: stopped cleanly/);
  });

  test('tells no script of a pid that has gone', async ({ box }) => {
    await leave(box, 'a');
    await box.run(['--stop', 'a.json']);
    await box.run(['--stop', 'a.json', '--stop-command', 'echo "[$PIPEWATCH_PID]" > told']);
    expect(box.read('told')).toBe('[]\n');
  });

  test.for([
    [['--stop-text', 'now'], '--stop-text needs --stop-file'],
    [['--stop-file', 'missing/STOP'], 'cannot be created'],
  ])('refuses %j, and stops nothing', async ([options, cause], { box }) => {
    await leave(box, 'a');
    const { status, stderr } = await box.run(['--stop', 'a.json', ...options]);
    expect([status, stderr, box.processes().length > 0]).toEqual([125, expect.stringContaining(cause), true]);
    await box.killAll();
  });
});
