// Packs pipewatch with a Node of its own, for Linux machines that have none. Usage: build.js [folder for the archive]
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inject } from 'postject';

/** It needs glibc 2.28, which RHEL 8 has. */
const NODE_VERSION = '22.24.0';
/** The mark in Node's binary that says whether a script is built in. See "Single executable applications" in its docs. */
const FUSE = 'NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2';
const ROOT = fileURLToPath(new URL('..', import.meta.url));
const TARGET = `linux-${process.arch}`;
const CONTENTS = [
  'LICENSE',
  'README.md',
  'docs',
  'dist',
  'profiles',
  'node_modules/re2js',
  'node_modules/koffi',
  `node_modules/@koromix/koffi-${TARGET}`,
];

if (process.platform !== 'linux') {
  console.error('The standalone archive can be built only on Linux.');
  process.exit(1);
}

const name = `pipewatch-${JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).version}-${TARGET}`;
const archive = resolve(process.argv[2] ?? ROOT, `${name}.tar.gz`);
const work = mkdtempSync(join(tmpdir(), 'pipewatch-standalone-'));
const run = (file, ...args) => execFileSync(file, args, { cwd: work, encoding: 'utf8', stdio: 'pipe' }).trim();

try {
  const folder = join(work, name);
  const pipewatch = join(folder, 'pipewatch');
  // The compiled code in dist/ is for the Node that built it.
  const copying = { recursive: true, dereference: true, filter: (path) => !path.endsWith('.cache') };
  for (const path of CONTENTS) cpSync(join(ROOT, path), join(folder, path), copying);

  const nodePackage = run('npm', 'pack', '--silent', `node-${TARGET}@${NODE_VERSION}`);
  run('tar', 'xzf', basename(nodePackage), 'package/bin/node', 'package/LICENSE');
  renameSync(join(work, 'package/LICENSE'), join(folder, 'LICENSE-NODE'));
  renameSync(join(work, 'package/bin/node'), pipewatch);
  await buildLauncherInto(pipewatch);
  // The injection is known to spoil some builds of Node for native code, which --pty needs.
  run(pipewatch, '--pty', '--require-match', '--until', 'works', '--', 'echo', 'works');

  run('tar', 'czf', archive, '--sort=name', '--owner=0', '--group=0', '--numeric-owner', '--mode=a+rX,go-w', name);
  console.log(archive);
} finally {
  rmSync(work, { recursive: true, force: true });
}

async function buildLauncherInto(node) {
  cpSync(join(ROOT, 'standalone/launcher.cjs'), join(work, 'launcher.cjs'));
  const config = { main: 'launcher.cjs', output: 'launcher.blob', disableExperimentalSEAWarning: true };
  writeFileSync(join(work, 'sea.json'), JSON.stringify(config));
  run(node, '--experimental-sea-config', 'sea.json');
  await inject(node, 'NODE_SEA_BLOB', readFileSync(join(work, config.output)), { sentinelFuse: FUSE });
}
