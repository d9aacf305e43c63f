// npm runs this after `npm ci`, before `npm pack`, and in its temporary clone when installing from a git URL.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';

const { npm_execpath: npm, npm_config_global: global, npm_config_global_prefix: prefix } = process.env;

// A global install passes --global on to the install in the clone, which then gets no dependencies...
if (!existsSync('node_modules/esbuild')) {
  const args = [
    'ci',
    '--global=false',
    '--location=project',
    '--include=dev',
    '--include=optional',
    '--ignore-scripts',
  ];
  execFileSync(process.execPath, [npm, ...args], { stdio: ['ignore', 2, 2] });
}

// ...and is linked into the global folder. The package would be unpacked through that link, and deleted with the clone.
if (global === 'true' && basename(process.cwd()).startsWith('git-clone')) {
  for (const installed of [join(prefix, 'lib/node_modules/pipewatch'), join(prefix, 'node_modules/pipewatch')]) {
    const isLink = existsSync(installed) && lstatSync(installed).isSymbolicLink();
    if (isLink && realpathSync(installed) === realpathSync('.')) {
      unlinkSync(installed);
      mkdirSync(installed);
      restoreDependencies(installed);
    }
  }
}

/** The link has replaced the folder into which npm had already put them. */
function restoreDependencies(installed) {
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  for (const [path, { dev }] of Object.entries(packages)) {
    if (!dev && existsSync(path)) cpSync(path, join(installed, path), { recursive: true });
  }
}

await import('./build.js');
