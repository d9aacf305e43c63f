import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** A line for a shell that puts a package from conda-forge first on the path. Throws if it is not installed. */
export function useConda(name) {
  const folder = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'pipewatch-tests', name);
  if (!existsSync(join(folder, 'conda-meta'))) {
    throw new Error(`${name} is missing; run: micromamba create -y -p ${folder} -c conda-forge ${name}`);
  }
  return `export PATH='${folder}/bin':$PATH OMP_NUM_THREADS=1`;
}
