import { expect } from 'vitest';
import { program } from '../support/recipes.js';
import { hasLinuxBackEnd } from '../support/sandbox.js';
import { test } from '../support/test.js';

const OSZICAR =
  'DAV:   1    -0.10E+02   -0.25E+00   -0.1E+01  96  0.1E+01\n   1 F= -.10E+02 E0= -.105E+02  d E =-.1E+02\n';

test.for(['@ < old', ...(hasLinuxBackEnd ? ['cat old | @'] : [])])(
  'a profile asks nothing of an old log: %s',
  async (form, { box }) => {
    box.write('old', `${OSZICAR}more\n`);
    box.write('STOPCAR', '');
    const { status, stdout } = await box.bash(
      form.replace('@', "pipewatch --profile vasp --stop-if 'E0 < -10 and dE < 0'"),
    );
    expect([status, stdout, box.read('STOPCAR')]).toEqual([0, OSZICAR, '']);
  },
);

test("vasp's stop file gets its text, and is removed", async ({ box }) => {
  box.write('old', OSZICAR);
  program(box, 'vasp', 'cat old; until [ -s STOPCAR ]; do sleep .02; done; cp STOPCAR seen');
  const { status } = await box.run(['--profile', 'vasp', '--stop-if', 'E0 < -10', './vasp']);
  expect([status, box.read('seen'), box.has('STOPCAR')]).toEqual([0, 'LSTOP = .TRUE.\n', false]);
});
