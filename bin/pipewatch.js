#!/usr/bin/env node
// Their signals and descriptors differ from Node's, so a run could end with a wrong status.
if (process.versions.bun || process.versions.deno) {
  console.error(`pipewatch: it needs Node, and this is ${process.versions.bun ? 'Bun' : 'Deno'}; run it with node`);
  process.exit(125);
}
require('./bundle.js').run();
