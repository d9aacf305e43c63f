import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './sandbox.js';

/** A file of an installed Debian package. Throws if the package is missing, so that the test fails. */
export function debianFile(name, ending) {
  const files = execFileSync('dpkg', ['-L', name], { encoding: 'utf8', maxBuffer: 2 ** 26 }).split('\n');
  const found = files.find((file) => file.endsWith(ending));
  if (!found) throw new Error(`${name} has no ${ending}`);
  return found;
}

/** LAMMPS's melt example, made to run for hours. */
export function endlessMelt() {
  return readFileSync(debianFile('lammps-examples', '/examples/melt/in.melt'), 'utf8').replace(
    /^run\s.*/m,
    'run 90000000',
  );
}

/** The unpacked folder of an npm package that is for another platform or too large to be a dependency. */
export function npmPackage(spec) {
  const folder = join(ROOT, 'node_modules/.cache/pipewatch', spec.replaceAll('/', '+'));
  if (existsSync(folder)) return folder;
  const draft = `${folder}.${process.pid}`;
  mkdirSync(draft, { recursive: true });
  const tarball = execFileSync('npm', ['pack', '--silent', spec], { cwd: draft, encoding: 'utf8' }).trim();
  execFileSync('tar', ['xzf', tarball], { cwd: draft });
  renameSync(join(draft, 'package'), folder);
  rmSync(draft, { recursive: true });
  return folder;
}
