// The profile for LAMMPS, on the real program.
import { expect } from 'vitest';
import { endlessMelt } from '../support/packages.js';
import { example, failedAt, run } from '../support/profiles.js';
import { codeUnder } from '../support/recipes.js';
import { test } from '../support/test.js';

const [, AROUND_THE_RUN] = codeUnder('docs/profiles.md', 'The built-in profiles');

test('writes a restart file at a timeout, and goes on from it', async ({ box }) => {
  box.write('in.melt', endlessMelt().replace(/^run .*/m, AROUND_THE_RUN));
  const result = await run(box, example('lammps').replace("'Temp < 1.65'", "'Temp < 0' --timeout 3"));
  expect(result).toMatchObject({ exitStatus: 124, cleanStop: true, codes: ['stop-needs'] });
  box.write('in.melt', `read_restart melt.restart\nfix 1 all nve\nthermo 50\n${AROUND_THE_RUN}`);
  const again = await run(box, example('lammps').replace('Temp < 1.65', 'Step > 0'));
  expect([again.cleanStop, again.values.Step.first % 100, box.has('EXIT')]).toEqual([true, 0, false]);
});

test('fails at an error', async ({ box }) => {
  box.write('in.melt', 'nonsense\n');
  expect(await run(box, example('lammps'))).toMatchObject(failedAt('ERROR'));
});
