// The recipes for real solvers, as they are printed.
import { describe, expect } from 'vitest';
import { debianFile } from '../support/packages.js';
import { recipe } from '../support/recipes.js';
import { test } from '../support/test.js';

describe('CalculiX', () => {
  const UNPACK = () => `gunzip < ${debianFile('calculix-ccx-test', '/beamnldyp.inp.gz')} > beamnldyp.inp`;

  test('stops at increment 3', async ({ box }) => {
    const { status } = await box.bash(`${UNPACK()}; ${recipe('CalculiX')[0].replace(' -- ', ' --report r.json -- ')}`);
    expect([status, box.json('r.json').match.line]).toEqual([0, expect.stringMatching(/^ +1 +3 +1 /)]);
  });

  test('a contact energy of 0 is not taken for the energy', async ({ box }) => {
    const { status, stderr } = await box.bash(
      `${UNPACK()}; pipewatch --require-match --stop-if 'energy < 1e-9' ccx beamnldyp`,
    );
    expect({ status, stderr }).toEqual({
      status: 122,
      stderr: expect.stringContaining('energy is read from "internal energy"'),
    });
  });
});
