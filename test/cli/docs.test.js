// The docs say what the command does: their examples are run as printed.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect } from 'vitest';
import { EXAMPLES, EXIT_STATUSES, FUNCTION_ROWS, flagsOf, OPTION_GROUPS } from '../../src/cli/definitions.ts';
import { Condition } from '../../src/values/conditions/condition.ts';
import { codeUnder, demoSolver, program, recipe, sectionOf } from '../support/recipes.js';
import { ROOT } from '../support/sandbox.js';
import { ONLY_MATCHED, test } from '../support/test.js';
import { IS_THOROUGH } from '../support/thorough.js';
import { asShown, transcriptOf } from '../support/transcripts.js';

const REFERENCE = 'docs/reference.md';
const SERVER = `${ROOT}test/fixtures/server.js`;

function rowsUnder(heading) {
  const rows = sectionOf(REFERENCE, heading).match(/^\|.*/gm).slice(2);
  return rows.map((row) =>
    row
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.replaceAll('`', '').trim()),
  );
}

describe('the reference', () => {
  test.for(Object.keys(OPTION_GROUPS))('has the options and defaults of: %s', (group) => {
    const defined = OPTION_GROUPS[group].map((option) => [
      flagsOf(option) + (option.repeatable ? ' *' : ''),
      option.default ?? '',
    ]);
    expect(rowsUnder(group).map((row) => row.slice(0, 2))).toEqual(defined);
  });

  test('has the exit statuses', () => {
    expect(rowsUnder('Exit status').map(([status]) => status)).toEqual(EXIT_STATUSES.map(([status]) => status));
  });

  test('has each function, with an example of it', () => {
    const rows = rowsUnder('Functions');
    expect(rows.map(([signature]) => signature)).toEqual(FUNCTION_ROWS.map(([signature]) => signature));
    for (const [signature, , example] of rows)
      expect(new Condition(example, 'stop-if').text).toContain(signature.replace(/\(.*/, '('));
  });

  test("has the report's fields", async ({ box }) => {
    const run = (...options) =>
      box.run(['--stop-if', 'res < 1', '--report', 'r.json', ...options, '-c', 'echo res=0; exec sleep 40']);
    const fields = (json) => json.match(/"\w+":/g);
    await run();
    expect(fields(codeUnder(REFERENCE, 'Report')[0])).toEqual(fields(box.read('r.json')));
    await run('--leave-running', '--log', 'log');
    await box.killAll();
    expect(rowsUnder('Report').map(([field]) => field)).toEqual(Object.keys(box.json('r.json')));
  });
});

test.for(['docs/guide.md', 'docs/conditions.md'])('the examples in %s print what they show', async (page, { box }) => {
  const steps = transcriptOf(page);
  const script = steps.map(({ command }) => `${command}\necho @@@`).join('\n');
  const setup = `exec 2>&1; ln -s ${ROOT}examples; ${codeUnder('docs/guide.md', 'Guide')[0]}`;
  const printed = (await box.bash(setup + script, { env: { LC_ALL: 'C.UTF-8' } })).stdout.split('@@@\n');
  expect(steps.length).toBeGreaterThan(2);
  for (const [index, { command, shown }] of steps.entries()) expect(printed[index], command).toMatch(asShown(shown));
});

test('every link between the pages leads somewhere', () => {
  const anchorsOf = (text) =>
    [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  for (const page of [
    'README.md',
    ...readdirSync(`${ROOT}docs`)
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ]) {
    for (const [, path, anchor] of readFileSync(ROOT + page, 'utf8').matchAll(
      /\]\((?!http)([\w./-]*)(?:#([\w-]+))?\)/g,
    )) {
      const target = readFileSync(path ? join(ROOT, dirname(page), path) : ROOT + page, 'utf8');
      if (anchor) expect(anchorsOf(target), `${page} links to ${path}`).toContain(anchor);
    }
  }
});

describe('the examples in --help', () => {
  test.for([
    [0, 0, 'LENGTH reached\n'],
    [1, 123, '1.000D+4\n'],
    [2, 0, 'tested\n'],
  ])('%i', async ([index, expected, ending], { box }) => {
    demoSolver(box, '100');
    program(box, '.bin/npm', `[ $1 = start ] && exec node ${SERVER}; echo tested`);
    box.write('input.scr', '');
    const { status, stdout } = await box.bash(EXAMPLES[index].line);
    expect({ status, stdout }).toEqual({ status: expected, stdout: expect.stringContaining(ending) });
  });
});

describe.runIf(IS_THOROUGH)('the recipes', () => {
  test.for([
    ['0.01', 0],
    ['100', 123],
  ])('the CI file with relaxation %s gives %i', async ([RELAXATION, expected], { box }) => {
    demoSolver(box);
    const [line] = /pipewatch .*?RELAXATION"/s.exec(recipe('Abort a diverging solver in CI')[0]);
    expect((await box.bash(line, { env: { RELAXATION } })).status).toBe(expected);
  });

  test('the top process first', async ({ box }) => {
    const worker =
      "trap 'echo TERM > worker; exit' TERM; trap 'echo USR1 > worker; exit' USR1; echo MIN STEP LENGTH; while :; do sleep .05; done";
    program(box, 'solver', `trap 'kill -USR1 $!; wait; exit 0' TERM; sh -c "${worker}" & wait`);
    expect((await box.bash(recipe('Signal the top process first')[0])).stderr).toMatch(ONLY_MATCHED);
    expect(box.read('worker')).toBe('USR1\n');
  });

  test('a sweep', async ({ box }) => {
    demoSolver(box);
    const { stdout } = await box.bash(recipe('Sweep a parameter')[0]);
    expect(stdout).toBe('0.01: status 0\n0.1: status 0\n100: status 123\n');
    expect(box.json('100.json').outcome).toBe('failed');
  });

  test('a server that is tested', async ({ box }) => {
    program(box, 'server', `exec node ${SERVER}`);
    program(box, 'check', `node -e 'fetch(process.argv[1]).then(({ status }) => process.exit(status))' "$1"`);
    expect((await box.bash(recipe('Wait for a server')[0])).status).toBe(200);
  });

  test('a server that is stopped in a later step', async ({ box }) => {
    program(box, 'server', `exec node ${SERVER}`);
    const [start, stop] = codeUnder('docs/watching.md', 'Leave it running')[0].split('\n');
    expect([(await box.bash(start)).status, box.processes().length]).toEqual([0, 1]);
    expect([(await box.bash(stop)).status, box.processes().length]).toEqual([0, 0]);
  });

  test.for([
    [2, 0],
    [3, 1],
  ])('a start that fails %i times gives %i', async ([failures, expected], { box }) => {
    program(
      box,
      'server',
      `echo >> tries; [ $(wc -l < tries) -gt ${failures} ] && exec node ${SERVER}; echo EADDRINUSE; sleep 40`,
    );
    expect([(await box.bash(recipe('Retry a flaky start')[0])).status, box.processes().length]).toEqual([
      expected,
      1 - expected,
    ]);
    await box.killAll();
  });

  test.for([
    ['sleep 40', '1s', 0],
    ['echo ERROR; sleep 40', '1m', 123],
    ['exit 0', '1m', 122],
  ])('a server that must stay up, and does: %s', async ([rest, time, expected], { box }) => {
    program(box, 'server', `echo listening on port 80; ${rest}`);
    const line = recipe('Check that a server stays up for a minute')[0].replace('> 1m', `> ${time}`);
    expect((await box.bash(line)).status).toBe(expected);
  });

  test('the first checkpoint after a deadline', async ({ box }) => {
    program(box, 'solver', 'sleep .5; echo working; sleep .1; echo saved; echo more; sleep 40');
    const line = recipe('Stop at the first checkpoint after a deadline')[0].replace('23h', '0.3');
    expect(await box.bash(line)).toMatchObject({ status: 0, stdout: 'working\nsaved\n' });
  });
});
