// Builds dist/: the bundled program, its manual, and the licences of what is bundled.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('.', import.meta.url)));
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const common = { bundle: true, platform: 'node', target: 'node20', logLevel: 'warning' };

/** execa is larger than all the rest, so it gets a file of its own that Linux never reads. */
const execaApart = {
  name: 'execa-apart',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^execa$/ }, ({ kind }) =>
      kind === 'entry-point' ? null : { path: './execa.cjs', external: true },
    ),
};

rmSync('dist', { recursive: true, force: true });

// CommonJS starts faster than ESM: importing a built-in module runs all its lazy getters, process.stdin among them.
const { metafile } = await build({
  ...common,
  entryPoints: { main: 'src/main.ts', guard: 'src/guard.ts', execa: 'execa' },
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  format: 'cjs',
  minifyWhitespace: true,
  lineLimit: 200,
  define: { 'import.meta.url': 'bundleUrl' },
  banner: { js: '"use strict";const bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
  plugins: [execaApart],
  metafile: true,
});

const { outputFiles } = await build({ ...common, entryPoints: ['src/manual/index.ts'], format: 'esm', write: false });
const { manualFiles } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
for (const [path, text] of Object.entries({ ...manualFiles(manifest.version), 'THIRD-PARTY-NOTICES.txt': notices() })) {
  mkdirSync(dirname(join('dist', path)), { recursive: true });
  writeFileSync(join('dist', path), text);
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
