// Builds dist/: the bundled program, its manual, and the licences of what is bundled.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, parse, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { assemble, WAT } from './assemble.js';

process.chdir(fileURLToPath(new URL('.', import.meta.url)));
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const common = { bundle: true, platform: 'node', target: 'node20', logLevel: 'warning' };

/**
 * Modules that get a file of their own in dist/, so that a run which does not import them does not parse them. Each file
 * has its own copy of what it imports, so a module whose identity matters, as for `instanceof`, is listed here too.
 */
const APART = {
  execa: 'execa',
  failure: './src/failure.ts',
  list: './src/show/list.ts',
  show: './src/show/index.ts',
};

const locate = (path, folder) => (path.startsWith('.') ? resolve(folder, path) : path);
const fileNames = new Map(Object.entries(APART).map(([name, path]) => [locate(path, '.'), `./${name}.cjs`]));
const keepApart = {
  name: 'keep-apart',
  setup: ({ onResolve }) =>
    onResolve({ filter: /./ }, ({ path, resolveDir, kind }) => {
      const file = kind !== 'entry-point' && fileNames.get(locate(path, resolveDir));
      return file ? { path: file, external: true } : null;
    }),
};

const importWat = {
  name: 'import-wat',
  setup: ({ onLoad }) => onLoad({ filter: WAT }, async ({ path }) => ({ contents: await assemble(path) })),
};

rmSync('dist', { recursive: true, force: true });

const PRELUDE = [
  '"use strict";',
  'const bundleUrl = require("node:url").pathToFileURL(__filename).href;',
  // The first look at `performance` would load several of Node's modules. This reads the same clock.
  'const uptimeMs = () => process.uptime() * 1000;',
];

// CommonJS starts faster than ESM: importing a built-in module runs all its lazy getters, process.stdin among them.
const { metafile, outputFiles: bundles } = await build({
  ...common,
  entryPoints: {
    main: 'src/main.ts',
    guard: 'src/guard.ts',
    action: 'src/action/inputs.ts',
    ...APART,
  },
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  format: 'cjs',
  // esbuild would turn each /\p{L}/u into a call that builds it anew, though Node 20 has all that are used here.
  supported: { 'dynamic-import': false, 'regexp-unicode-property-escapes': true },
  minifyWhitespace: true,
  lineLimit: 200,
  define: { 'import.meta.url': 'bundleUrl', 'performance.now': 'uptimeMs' },
  banner: { js: PRELUDE.join('') },
  plugins: [keepApart, importWat],
  metafile: true,
  write: false,
});

const { outputFiles } = await build({ ...common, entryPoints: ['src/manual/index.ts'], format: 'esm', write: false });
const { manualFiles } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
const profiles = readdirSync('profiles').map((file) => parse(file).name);
for (const [path, text] of Object.entries({
  ...Object.fromEntries(bundles.map(({ path, text }) => [basename(path), inAscii(text)])),
  ...manualFiles(manifest.version, profiles),
  'THIRD-PARTY-NOTICES.txt': notices(),
})) {
  mkdirSync(dirname(join('dist', path)), { recursive: true });
  writeFileSync(join('dist', path), text);
}

// One typical run, to keep its compiled code. Where it cannot be run, pipewatch only starts a little slower.
const keepCode = "const bundle = require('./bin/bundle.js'); process.on('exit', bundle.saveCompiledCode); bundle.run()";
const typicalRun = ['pipewatch', '--until', 'GO', '--', process.execPath, '-p', '"GO"'];
// In a workflow, this run must not set the outputs of the step that builds.
const env = { ...process.env, GITHUB_ACTIONS: undefined };
spawnSync(process.execPath, ['-e', keepCode, ...typicalRun], { env, timeout: 20_000 });

/**
 * One wider character makes Node keep all of a source in two bytes a character. esbuild leaves them only in regular
 * expressions and in the `String.raw` pieces of those, where an escape means the same.
 */
function inAscii(code) {
  return code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function notices() {
  const folders = Object.keys(metafile.inputs).flatMap(
    (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [],
  );
  const sections = [...new Set(folders)].sort().map((folder) => {
    const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    if (!licence) throw new Error(`${name} is bundled, but has no licence file to ship`);
    return `${name} ${version}\n\n${readFileSync(join(folder, licence), 'utf8').trim()}\n`;
  });
  return ['pipewatch bundles these packages.\n', ...sections].join(`\n${'-'.repeat(79)}\n\n`);
}
