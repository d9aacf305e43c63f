import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect } from 'vitest';
import { test } from '../support/scripted.js';
import { exit, hang, repeat, sh, sleep } from '../support/steps.js';
import { IS_THOROUGH } from '../support/thorough.js';
import { RUNS } from '../support/values.js';

const NUMBERED = ['--track', '^n=(?<n>\\d+)$', '--values', 'v.csv', '-t', '5m'];
const numbersIn = (box) => [...box.read('v.csv').matchAll(/,n,(.*)/g)].map(([, n]) => Number(n));
const upTo = (last) => Array.from({ length: last }, (_, index) => index + 1);
const COPIED = 'cp app.log app.log.1; : > app.log';

describe.for(['app.log', '*.log*'])('under --file %s', (file) => {
  test.for([
    ['is copied and emptied', [sh(COPIED)]],
    ['is copied with its times', [sh('cp -p app.log app.log.1; : > app.log')]],
    ['is copied long before it is emptied', [sh('cp app.log app.log.1'), sleep(5000), sh(': > app.log')]],
    ['is copied to another name', [sh('cp app.log old.log'), sleep(300), sh(': > app.log')]],
    ['is only copied', [sh('cp app.log app.log.bak')]],
    ['is copied twice before it is emptied', [sh('cp app.log app.log.bak'), sleep(3000), sh(COPIED)]],
    ['is copied, and later renamed', [sh('cp app.log app.log.bak'), sleep(3000), sh('mv app.log app.log.1')]],
    ['is renamed', [sh('mv app.log app.log.1; : > app.log')]],
    ['is renamed twice', [sh('mv app.log app.log.1; : > app.log'), sleep(300), sh('mv app.log.1 app.log.2')]],
    ['is compressed', [sh('cp app.log app.log.1.gz; : > app.log')]],
  ])('a line counts once when its log %s', async ([, rotation], { box }) => {
    const command = [sh('echo n=1 > app.log'), sleep(300), rotation, sleep(1000), sh('echo n=2 >> app.log')];
    await box.run([...NUMBERED, '--file', file], command);
    expect(numbersIn(box)).toEqual([1, 2]);
  });

  test('a line that came just before the copy is read there, in its turn', async ({ box }) => {
    const command = [sh('echo n=1 > app.log'), sleep(300), sh(`echo n=2 >> app.log; ${COPIED}; echo n=3 >> app.log`)];
    await box.run([...NUMBERED, '--file', file], command);
    expect(numbersIn(box)).toEqual([1, 2, 3]);
  });

  describe.for([
    ['the same name', COPIED],
    ['the same name, which is no number', 'cp app.log app.log.old; : > app.log'],
    ['a name that is moved along', `[ -e app.log.1 ] && mv app.log.1 app.log.2; ${COPIED}`],
    ['a name that is copied along', `[ -e app.log.1 ] && cp app.log.1 app.log.2; ${COPIED}`],
  ])('with each copy under %s', ([, rotation]) => {
    test.for([false, true])('each line counts once and in order (old copies: %s)', async (hasOldCopies, { box }) => {
      for (const name of hasOldCopies ? ['app.log.1', 'app.log.old'] : []) {
        box.write(name, 'n=99\n');
        fs.utimesSync(box.path(name), 1, 1);
      }
      const command = [1, 3, 5, 7].map((n) => [
        sh(`echo n=${n} >> app.log`),
        sleep(1000),
        sh(`echo n=${n + 1} >> app.log; ${rotation}`),
      ]);
      const { notices } = await box.run([...NUMBERED, '--file', file, '--fail-if', 'n < 0'], command);
      expect([numbersIn(box), notices]).toEqual([upTo(8), []]);
    });

    test('lines that are all the same are counted', async ({ box }) => {
      const second = [sh('echo n=1 >> app.log'), sleep(500), sh(`echo n=1 >> app.log; ${rotation}`), sleep(500)];
      await box.run([...NUMBERED, '--file', file], repeat(4, second));
      expect(numbersIn(box)).toHaveLength(8);
    });
  });

  test('a line that was half read at the copy is read whole', async ({ box }) => {
    const command = [sh('printf n=1 > app.log'), sleep(300), sh(`echo 2 >> app.log; ${COPIED}`)];
    await box.run([...NUMBERED, '--file', file], command);
    expect(numbersIn(box)).toEqual([12]);
  });

  test('a log that is copied several times between two looks is read in order', async ({ box }) => {
    const copy = (n) => `echo n=${n} >> app.log; cp app.log app.log.${n}; : > app.log`;
    const command = [sh('echo n=1 > app.log'), sleep(300), sh(`${[2, 3, 4].map(copy).join(';')}; echo n=5 >> app.log`)];
    await box.run([...NUMBERED, '--file', file], [command, sleep(300), sh(copy(6)), sleep(300), sh(copy(7))]);
    expect(numbersIn(box)).toEqual(upTo(7));
  });

  test("the copy gives this run's rows under the last run's header, and no old row", async ({ box }) => {
    box.write('app.log', 'step x\n1 0\n');
    const command = [sh(`echo 2 0.5 >> app.log; ${COPIED}`), exit(9)];
    const { report } = await box.run(['--file', file, '--stop-if', 'x < 1'], command);
    expect(report.match).toMatchObject({ source: 'app.log', line: '2 0.5' });
  });

  test.for([0, 40])('what is still written to the renamed log is read, beside %i files', async (others, { box }) => {
    const names = Array.from({ length: others }, (_, index) => `a${index}.txt`);
    for (const name of [...names, 'app.log']) box.write(name, '');
    const command = [
      sh('mv app.log app.log.1; : > app.log'),
      sleep(IS_THOROUGH ? 60_000 : 6000),
      sh('echo BAD >> app.log.1'),
      hang,
    ];
    const { status, report } = await box.run(['--file', '*.txt', '--file', file, '--fail-on', 'BAD'], command);
    expect([status, report.match.source]).toEqual([123, 'app.log']);
  });
});

test.for([
  ['a table goes on after a rotation', 'step x\\n1 5\\n', '2 0\\n', 0],
  ['a number that a rotation cuts in two gives no success', 'x = 5\\nx = 0.', '53\\n', 9],
  ['nor does the rest of its line', 'x = 5\\nma', 'x = 0\\n', 9],
])('%s', async ([, before, after, status], { box }) => {
  const write = (text) => [sh(`printf '${text}' >> app.log`), sleep(300)];
  const command = [write(before), sh(COPIED), sleep(300), write(after), exit(9)];
  expect((await box.run(['--file', 'app.log', '--stop-if', 'x < 1'], command)).status).toBe(status);
});

test.for([
  ['old.log', false],
  ['old.log', true],
  ['app.1.log', true],
])('a copy named %s is known each time that it is written over (there before: %s)', async ([name, exists], { box }) => {
  if (exists) box.write(name, 'n=99\n');
  const command = [1, 2, 3].map((n) => [
    sh(`echo n=${n} >> app.log`),
    sleep(1000),
    sh(`cp app.log ${name}; : > app.log`),
    sleep(1000),
  ]);
  await box.run([...NUMBERED, '--file', '*.log'], command);
  expect(numbersIn(box)).toEqual([1, 2, 3]);
});

test('what is added to a copy is read', async ({ box }) => {
  const command = [sh('echo n=1 > app.log'), sleep(300), sh(COPIED), sleep(1000), sh('echo n=2 >> app.log.1')];
  await box.run([...NUMBERED, '--file', 'app.log*'], command);
  expect(numbersIn(box)).toEqual([1, 2]);
});

test("a copy that is half made at the launch does not bring back the last run's lines", async ({ box }) => {
  box.write('app.log', 'step\nDONE\n');
  box.write('app.log.1', 'step\n');
  const command = [sh('echo DONE >> app.log.1'), sleep(1000), sh(': > app.log'), sleep(1000), exit(9)];
  expect((await box.run(['--file', 'app.log*', '-u', 'DONE'], command)).status).toBe(9);
});

test('two logs with like names that are both written again with one text are each read', async ({ box }) => {
  for (const name of ['run.log', 'run_2.log']) box.write(name, 'old\n');
  const command = [sh('echo UP | tee run.log > run_2.log'), hang];
  expect((await box.run(['--file', 'run*', '-u', 'UP', '-m', '2'], command)).status).toBe(0);
});

test.for([
  [['rank.0', 'rank.1', 'rank.2'], 'end', 3],
  [['rank.0', 'rank.1', 'rank.2'], 'start', 6],
  [['run_3.log', 'run_2.log', 'run.log'], 'end', 3],
])(
  '%j, which a rerun empties one by one, are not taken for copies (from the %s)',
  async ([names, from, count], { box }) => {
    for (const name of names) box.write(name, 'UP\nold\n');
    const command = names.map((name) => [sleep(250), sh(`: > ${name}`), sleep(250), sh(`echo UP >> ${name}`)]);
    const options = ['--file', 'r*', '--from', from, '-u', 'UP', '-m', String(count), '-t', '9'];
    expect((await box.run(options, [command, hang])).status).toBe(0);
  },
);

test('logs that only start alike are each read', async ({ box }) => {
  const command = [1, 2, 3].map((rank) => [sh(`echo UP > rank.${rank}`), sleep(300)]);
  expect((await box.run(['--file', 'rank.*', '-u', 'UP', '-m', '3'], [command, hang])).status).toBe(0);
});

test("an earlier run's log is not taken for a copy", async ({ box }) => {
  box.write('app.log.1', 'start\nDONE\n');
  fs.utimesSync(box.path('app.log.1'), 1, 1);
  const command = [sh('echo start > app.log'), sleep(300), sh(': > app.log'), sleep(300), exit(9)];
  expect((await box.run(['--file', 'app.log', '-u', 'DONE'], command)).status).toBe(9);
});

test('a file with no line end that is replaced at each step gives each step', async ({ box }) => {
  const command = [1, 2, 3].map((n) => [sh(`printf n=${n} > new; mv new status`), sleep(300)]);
  await box.run([...NUMBERED, '--file', 'status'], command);
  expect(numbersIn(box)).toEqual([1, 2, 3]);
});

test('each line counts once, over random writes, renames, copies and truncations', async ({ box }) => {
  const actions = fc.array(fc.constantFrom('write', 'write', 'write', 'wait', 'rename', 'reopen', 'copy', 'compress'), {
    maxLength: 25,
    size: 'max',
  });
  const property = fc.asyncProperty(actions, fc.constantFrom('app.log', 'app.log*'), async (all, file) => {
    for (const name of fs.readdirSync(box.dir)) fs.rmSync(box.path(name));
    let [fd, lines, generation] = [fs.openSync(box.path('app.log'), 'a'), 0, 0];
    // A writer that keeps its descriptor until it is told to reopen the log, and a rotation at most once a second.
    const DOES = {
      write: () => fs.writeSync(fd, `n=${++lines}\n`),
      wait: sleep(300),
      reopen() {
        fs.closeSync(fd);
        fd = fs.openSync('app.log', 'a');
      },
      rename() {
        fs.renameSync('app.log', `app.log.${++generation}`);
        fs.writeFileSync('app.log', '');
        return sleep(1000)();
      },
      async copy() {
        // A log of which nothing has been read yet cannot be known in its copy.
        await sleep(300)();
        if (fs.statSync('app.log').size > 0) DOES.write();
        fs.copyFileSync('app.log', `app.log.${++generation}`);
        fs.truncateSync('app.log');
        await sleep(1000)();
      },
      compress() {
        DOES.reopen();
        if (fs.existsSync(`app.log.${generation}`))
          fs.copyFileSync(`app.log.${generation}`, `app.log.${generation}.gz`);
        fs.rmSync(`app.log.${generation}`, { force: true });
      },
    };
    await box.run(
      [...NUMBERED, '--file', file],
      all.map((action) => DOES[action]),
    );
    fs.closeSync(fd);
    expect(numbersIn(box).sort((a, b) => a - b)).toEqual(upTo(lines));
  });
  await fc.assert(property, { ...RUNS, numRuns: Math.ceil(RUNS.numRuns / 4) });
});
