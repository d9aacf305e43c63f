// What action.yml runs. pipewatch runs in this very process, because a cancelled job signals no other.
const { spawnSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const { join } = require('node:path');

const root = join(__dirname, '..');

// The runner gives these to actions and not to scripts, so neither the build nor the command may have them.
for (const name of ['RUNTIME_TOKEN', 'RUNTIME_URL', 'CACHE_URL', 'RESULTS_URL']) delete process.env[`ACTIONS_${name}`];

// A checkout holds no build.
if (!['dist/action.cjs', 'node_modules/re2js'].every((path) => existsSync(join(root, path)))) {
  console.log('::group::Build pipewatch');
  const options = { cwd: root, stdio: ['ignore', 'inherit', 'inherit'] };
  const install = 'npm ci --include=dev --include=optional --ignore-scripts --no-audit --no-fund';
  const isBuilt =
    spawnSync(install, { ...options, shell: true }).status === 0 &&
    spawnSync(process.execPath, ['build.js'], options).status === 0;
  console.log('::endgroup::');
  if (!isBuilt) {
    console.log('::error title=pipewatch::cannot build pipewatch; the action needs npm on PATH, and its registry');
    process.exit(125);
  }
}

require('../dist/action.cjs').takeInputs();
require('../dist/main.cjs');
