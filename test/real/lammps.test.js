// The profile for LAMMPS, on the real program.
import { readFileSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { useConda } from '../support/conda.js';
import { endlessMelt } from '../support/packages.js';
import { example, failedAt, run, SAVED, strictly } from '../support/profiles.js';
import { codeUnder } from '../support/recipes.js';
import { test } from '../support/terminal-test.js';

const [, AROUND_THE_RUN] = codeUnder('docs/profiles.md', 'The built-in profiles');
const melt = (settings = '') => endlessMelt().replace(/^run .*/m, `${settings}\n${AROUND_THE_RUN}`);
const restart = (settings = '') =>
  `read_restart melt.restart\nfix 1 all nve\nthermo 50\n${settings}\n${AROUND_THE_RUN}`;
const withRule = (rule) => example('lammps').replace("--stop-if 'Temp < 1.65'", rule);
const SAVED_AFTER_REMINDER = { ...SAVED, codes: ['stop-needs'] };

describe.for([
  ['Debian', () => ':'],
  ['conda-forge', () => useConda('lammps')],
])("%s's build", ([, useBuild]) => {
  test('writes a restart file, and goes on from it', async ({ box }) => {
    box.write('in.melt', melt());
    expect(await run(box, `${useBuild()}; ${example('lammps')}`)).toMatchObject(SAVED_AFTER_REMINDER);
    box.write('in.melt', restart());
    const again = await run(box, `${useBuild()}; ${withRule("--stop-if 'Step > 0'")}`);
    expect(again).toMatchObject(SAVED_AFTER_REMINDER);
    expect([again.values.Step.first >= 200, again.values.Step.first % 100, box.has('EXIT')]).toEqual([true, 0, false]);
  });

  test('fails at an error', async ({ box }) => {
    box.write('in.melt', 'nonsense\n');
    expect(await run(box, `${useBuild()}; ${example('lammps')}`)).toMatchObject(failedAt('ERROR'));
  });
});

test('reads thermo_style yaml', async ({ box }) => {
  box.write('in.melt', melt('thermo_style yaml'));
  const result = await run(box, `${useConda('lammps')}; ${example('lammps')}`);
  expect(result).toMatchObject({ ...SAVED_AFTER_REMINDER, values: { Temp: { first: 3 } } });
  expect(box.read('log.lammps')).toContain("keywords: ['Step', 'Temp'");
});

test('writes a restart file at a timeout', async ({ box }) => {
  box.write('in.melt', melt());
  const result = await run(box, withRule('--timeout 3'));
  expect([result, box.has('melt.restart')]).toMatchObject([
    { exitStatus: 124, cleanStop: true, codes: ['stop-needs'] },
    true,
  ]);
});

test('Ctrl-C at a terminal leaves a restart file, from which it goes on', async ({ box, terminal }) => {
  box.write('in.melt', melt());
  await terminal.type(strictly(withRule("--stop-if 'Temp < 0'")));
  await terminal.shows('Step Temp');
  terminal.press('\x03');
  expect(await terminal.prompt()).toContain('stopped cleanly');
  expect(await terminal.run('echo $?')).toBe('130\n');

  const [, haltedAt] = /halt .* on step (\d+)/.exec(box.read('log.lammps'));
  box.write('in.melt', restart());
  expect(await run(box, withRule("--stop-if 'Step > 0'"))).toMatchObject({
    ...SAVED_AFTER_REMINDER,
    values: { Step: { first: Number(haltedAt) } },
  });
});

test('a failure leaves the restart file as it was with --save-on, and overwrites it without', async ({ box }) => {
  box.write('in.melt', melt());
  expect(await run(box, example('lammps'))).toMatchObject(SAVED_AFTER_REMINDER);
  const restartFile = () => readFileSync(box.path('melt.restart'));
  const good = restartFile();
  box.write('in.melt', restart('fix heat all langevin 5 5 0.5 1'));

  const spared = await run(box, withRule("--fail-if 'Temp > 1.9' --save-on success,timeout"));
  expect([spared, restartFile().equals(good)]).toMatchObject([{ exitStatus: 123, cleanStop: null }, true]);
  const saved = await run(box, withRule("--fail-if 'Temp > 1.9'"));
  expect([saved, restartFile().equals(good)]).toMatchObject([{ exitStatus: 123, cleanStop: true }, false]);
});

test.for(['multi'])('reads thermo_style %s', async (style, { box }) => {
  box.write('in.melt', melt(`thermo_style ${style}`));
  const result = await run(box, `${useConda('lammps')}; ${example('lammps')}`);
  expect(result).toMatchObject({ ...SAVED_AFTER_REMINDER, values: { Temp: { first: 3 } } });
  expect(result.values.Temp.last).toSatisfy((last) => last > 1.6 && last < 1.65);
});
