import { readdirSync } from 'node:fs';
import { debianFile } from './packages.js';

export const FOAM_ENV = { WM_PROJECT_DIR: '/usr/share/openfoam' };

/** A script that copies one of OpenFOAM's examples into the working folder, and meshes it. */
export function foamCase(path) {
  return `cp -r ${debianFile('openfoam-examples', path)}/. . && find . -name '*.gz' -exec gunzip {} + && blockMesh > mesh.log`;
}

/** Without its own test of convergence, the solver would run all 2,000 steps. */
export const pitzDaily = () =>
  `${foamCase('/simpleFoam/pitzDaily')} && sed -i '/residualControl/,/}/d' system/fvSolution`;

export const DECOMPOSE = `echo 'FoamFile { version 2.0; format ascii; class dictionary; object decomposeParDict; }
  numberOfSubdomains 2; method simple; coeffs { n (2 1 1); }' > system/decomposeParDict && decomposePar > split.log`;

/** The latest time for which OpenFOAM has written its fields. */
export function lastWritten(box, folder = '.') {
  const times = readdirSync(box.path(folder)).filter((name) => box.has(`${folder}/${name}/p`));
  return Math.max(...times.map(Number));
}

/** A knapsack with many weights, in the LP format. A good solution is easy to find, and takes hours to prove best. */
export function hardKnapsack() {
  let seed = 1;
  const random = (limit) => {
    seed = (seed * 48271) % 2147483647;
    return 1 + (seed % limit);
  };
  const items = Array.from({ length: 100 }, (_, item) => `x${item}`);
  const weights = Array.from({ length: 30 }, () => items.map(() => random(1000)));
  const profits = items.map(
    (_, item) => Math.round(weights.reduce((sum, row) => sum + row[item], 0) / 30) + random(500),
  );
  const sum = (factors) => factors.map((factor, item) => `${factor} ${items[item]}`).join('\n + ');
  const limits = weights.map((row, index) => `c${index}: ${sum(row)} <= ${row.reduce((a, b) => a + b) >> 2}`);
  return ['Maximize', `profit: ${sum(profits)}`, 'Subject To', ...limits, 'Binary', ...items, 'End', ''].join('\n');
}
