// The steps in docs/ci.md, checked by GitHub's parser and run as its runner would run them.
import { cpSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, describe, expect } from 'vitest';
import { parse, stringify } from 'yaml';
import { INPUTS } from '../../src/action/inputs.ts';
import { copyCheckout, NPM_ENV } from '../show/checkout.js';
import { outputsOf, runnerEnvironment } from '../show/runner.js';
import { useConda } from '../support/conda.js';
import { npmPackage } from '../support/packages.js';
import { codeUnder, demoSolver, program } from '../support/recipes.js';
import { ROOT, Sandbox } from '../support/sandbox.js';
import { test } from '../support/test.js';

const ACTION_TEXT = readFileSync(`${ROOT}action.yml`, 'utf8');
const ACTION = parse(ACTION_TEXT);
const stepsUnder = (heading) => parse(codeUnder('docs/ci.md', heading)[0]);
const STEPS = { 'the action': stepsUnder('The action')[0], 'a plain step': stepsUnder('A plain step')[0] };
let checkout;
let runnersNode;

beforeAll(() => {
  checkout = new Sandbox();
  copyCheckout(checkout.dir);
  runnersNode = `${npmPackage(`node-linux-${process.arch}@${ACTION.runs.using.replace('node', '')}`)}/bin/node`;
});

afterAll(() => checkout.dispose());

function startStep(box, step, expressions = {}) {
  const evaluate = (value) => String(value).replace(/\$\{\{ (.*?) \}\}/g, (_, name) => expressions[name]);
  const env = { ...NPM_ENV, ...runnerEnvironment(box) };
  for (const [name, value] of Object.entries(step.env ?? {})) env[name] = evaluate(value);
  const options = { env, stdio: ['ignore', 'pipe', 'pipe'] };
  if (step.run) {
    box.write('step.sh', step.run);
    return box.spawn('bash', ['-e', 'step.sh'], options);
  }
  expect(Object.keys(ACTION.inputs)).toEqual(expect.arrayContaining(Object.keys(step.with)));
  for (const name of Object.keys(ACTION.inputs)) env[`INPUT_${name.toUpperCase()}`] = evaluate(step.with[name] ?? '');
  return box.spawn(runnersNode, [checkout.path(ACTION.runs.main)], options);
}

/** The runner signals the step's first process, and no other. Returns the signals that it took. */
async function cancel({ child, done }) {
  const sent = [];
  for (const [signal, patienceMs] of Object.entries({ SIGINT: 7500, SIGTERM: 2500, SIGKILL: 0 })) {
    child.kill(signal);
    sent.push(signal);
    if (await Promise.race([done, sleep(patienceMs, false, { ref: false })])) break;
  }
  return sent;
}

test("GitHub's parser accepts action.yml and the documented steps", async ({ box }) => {
  // It imports JSON in a way that only a bundler takes.
  const contents = `export * from './index.js'; export * from './actions/index.js';`;
  const resolveDir = `${ROOT}node_modules/@actions/workflow-parser/dist`;
  buildSync({ stdin: { contents, resolveDir }, bundle: true, platform: 'node', outfile: box.path('parser.cjs') });
  const { parseAction, parseWorkflow, NoOperationTraceWriter } = (await import(box.path('parser.cjs'))).default;
  const errorsOf = (parser, content) =>
    parser({ name: 'file.yml', content }, new NoOperationTraceWriter())
      .context.errors.getErrors()
      .map(({ message }) => message);

  expect(errorsOf(parseAction, ACTION_TEXT)).toEqual([]);
  expect(errorsOf(parseAction, ACTION_TEXT.replace('main:', 'mian:'))).not.toEqual([]);
  for (const heading of ['The action', 'A plain step', 'Outputs']) {
    const workflow = { on: 'push', jobs: { solve: { 'runs-on': 'ubuntu-latest', steps: stepsUnder(heading) } } };
    expect(errorsOf(parseWorkflow, stringify(workflow))).toEqual([]);
  }
});

test("actionlint accepts the project's workflows and the documented steps", async ({ box }) => {
  cpSync(`${ROOT}.github/workflows`, box.path('.github/workflows'), { recursive: true });
  for (const file of ['action.yml', ACTION.runs.main]) cpSync(ROOT + file, box.path(`tools/pipewatch/${file}`));
  const job = (steps) => ({ 'runs-on': 'ubuntu-latest', strategy: { matrix: { relaxation: [0.1] } }, steps });
  const lint = (action) => {
    const jobs = { action: job(action), plain: job([...stepsUnder('A plain step'), ...stepsUnder('Outputs')]) };
    box.write('.github/workflows/manual.yml', stringify({ on: 'push', jobs }, { aliasDuplicateObjects: false }));
    return box.bash(`${useConda('actionlint')}; git init -q; actionlint -ignore pipewatch-group-`);
  };
  const steps = [...stepsUnder('The action'), ...stepsUnder('Outputs')];
  expect(await lint(steps)).toMatchObject({ status: 0, stdout: '' });
  expect((await lint([{ ...steps[0], with: { untill: 'GO' } }])).stdout).toContain('"untill" is not defined');
});

test('each option that makes sense in a workflow is an input', () => {
  expect(Object.keys(ACTION.inputs).sort()).toEqual(INPUTS.toSorted());
});

test('a plain checkout says what it needs, builds itself, and does so only once', async ({ box }) => {
  const step = { with: { command: 'echo\nGO', until: 'GO', pty: true } };
  expect(await startStep(box, { ...step, env: { PATH: box.dir } }).done).toMatchObject({
    status: 125,
    stdout: expect.stringMatching(/^::error .*needs npm/m),
  });
  expect(await startStep(box, { ...step, env: { NODE_ENV: 'production' } }).done).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^::group::.*::endgroup::\nGO\r?\n$/s),
  });
  expect((await startStep(box, step).done).stdout).toMatch(/^GO\r?\n$/);
});

/** The output of a step, without that of the build, which the first step of this file to run has. */
const afterBuild = (stdout) => stdout.replace(/^.*::endgroup::\n/s, '');

test('a built-in profile is an input', async ({ box }) => {
  const step = { with: { run: 'echo "--> FOAM FATAL ERROR:"', profile: 'openfoam' } };
  expect((await startStep(box, step).done).status).toBe(123);
});

test('inputs are arguments, which no shell reads and the command does not inherit', async ({ box }) => {
  const text = `-x $(touch a) \`touch b\` "; touch c; '`;
  await box.bash('mkdir case');
  program(box, 'case/solver', 'env | grep ^INPUT_; printf "<%s>\\n" "$@"; exec sleep 40');
  const inputs = {
    command: `./solver\n a b \n${text}\n`,
    until: `never\n${text}\n`,
    'fixed-strings': true,
    quiet: false,
  };
  const { status, stdout } = await startStep(box, { with: { ...inputs, 'working-directory': 'case' } }).done;
  expect({ status, stdout: afterBuild(stdout) }).toEqual({ status: 0, stdout: `< a b >\n<${text}>\n` });
  expect(outputsOf(box)).toEqual({ 'pipewatch-outcome': 'matched', 'pipewatch-line': `<${text}>` });
  expect((await box.bash('ls case')).stdout).toBe('solver\n');
});

test.for([
  [{ pty: 'yes' }, 'the input pty is true or false'],
  [{ 'working-directory': 'missing' }, 'cannot enter the working-directory missing'],
  [{ timeout: 'soon' }, '--timeout soon'],
])('the bad input %j is one annotation, and starts nothing', async ([inputs, message], { box }) => {
  const { status, stderr } = await startStep(box, { with: { run: 'touch started', until: 'x', ...inputs } }).done;
  expect([status, box.has('started')]).toEqual([125, false]);
  expect(stderr.match(/^::.*/gm)).toEqual([expect.stringContaining(message)]);
});

test.for([
  { run: '# Build.\n(exit 3)\necho GO\n', until: 'GO' },
  // biome-ignore lint/suspicious/noThenProperty: it is the name of an input
  { run: 'echo GO; sleep 40', until: 'GO', then: '(exit 3)\necho passed\n' },
])('a script ends at its first failing line: %j', async (inputs, { box }) => {
  expect((await startStep(box, { with: inputs }).done).status).toBe(3);
});

test("the command does not get the runner's token", async ({ box }) => {
  const step = { env: { ACTIONS_RUNTIME_TOKEN: 'secret', OTHER: 'plain' }, with: { run: 'env > seen', timeout: '20' } };
  await startStep(box, step).done;
  expect(box.read('seen').match(/^(ACTIONS_RUNTIME_TOKEN|OTHER)=.*/gm)).toEqual(['OTHER=plain']);
});

describe.for(Object.keys(STEPS))('%s', (name) => {
  test('passes when the solver converges, and a later step reads the value', async ({ box }) => {
    demoSolver(box);
    expect((await startStep(box, STEPS[name], { 'matrix.relaxation': '0.001' }).done).status).toBe(0);
    expect(box.read('summary.md')).toMatch(/pipewatch: matched.*```mermaid/s);
    expect(box.read('residual.svg')).toContain('stop limit 1e-6');
    const outputs = Object.entries(outputsOf(box)).map(([key, value]) => [`steps.solve.outputs.${key}`, value]);
    const { stdout } = await startStep(box, stepsUnder('Outputs')[0], Object.fromEntries(outputs)).done;
    expect(stdout).toBe('converged to 1.000D-9\n');
  });

  test('fails when it diverges', async ({ box }) => {
    demoSolver(box);
    const { status, stderr } = await startStep(box, STEPS[name], { 'matrix.relaxation': '100' }).done;
    expect([status, stderr.match(/^::error/gm).length, outputsOf(box)['pipewatch-outcome']]).toEqual([
      123,
      1,
      'failed',
    ]);
  });

  test.for([
    ['obeys', ''],
    ['ignores', "trap '' INT TERM;"],
  ])('is cancelled in time with a solver that %s signals', async ([, prelude], { box }) => {
    program(box, 'solver', `${prelude} setsid sleep 40 & echo residual = 1; sleep 40`);
    const step = startStep(box, STEPS[name], { 'matrix.relaxation': '1' });
    await step.printed('residual');
    expect(await cancel(step)).not.toContain('SIGKILL');
    expect(box.processes()).toEqual([]);
    expect([box.json('solve.json').outcome, outputsOf(box)['pipewatch-outcome']]).toEqual([
      'interrupted',
      'interrupted',
    ]);
    expect(box.read('residual.svg')).toContain('interrupted by SIGINT');
  });
});
