import { rmSync } from 'node:fs';
import { expect } from 'vitest';
import { FOAM_ENV } from './programs.js';
import { codeUnder } from './recipes.js';
import { ROOT } from './sandbox.js';
import { MPI_ON_LOOPBACK } from './slurm.js';

export const FIXTURES = `${ROOT}test/fixtures`;
export const SOLVER_ENV = { ...FOAM_ENV, ...MPI_ON_LOOPBACK, OMP_NUM_THREADS: '1' };

/** The command that the manual shows for this profile. */
export function example(name) {
  const [commands] = codeUnder('docs/profiles.md', 'The built-in profiles');
  return commands.split('\n').find((line) => line.includes(`--profile ${name} `));
}

export const strictly = (script) => script.replace('pipewatch --', 'pipewatch --strict --');

/** Runs the script's pipewatch under --strict. Returns what was printed, and the report with the codes of its messages. */
export async function run(box, script) {
  rmSync(box.path('r.json'), { force: true });
  const reporting = strictly(script).replace('--strict', '--strict --report r.json');
  const { stdout, stderr } = await box.bash(reporting, { env: SOLVER_ENV });
  expect(box.has('r.json'), stderr).toBe(true);
  const report = box.json('r.json');
  return { ...report, stdout, stderr, codes: report.warnings.map(({ code }) => code) };
}

export const SAVED = { exitStatus: 0, outcome: 'matched', cleanStop: true, stopped: [], codes: [] };
export const failedAt = (text) => ({ exitStatus: 123, match: { line: expect.stringContaining(text) } });
