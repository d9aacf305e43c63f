import { readFileSync } from 'node:fs';
import { ROOT } from './sandbox.js';

/** The code blocks under a heading of a page, so that the tests run what the docs say. */
export function codeUnder(page, heading) {
  const text = readFileSync(ROOT + page, 'utf8').replaceAll('\r\n', '\n');
  const section = text.split(/^##+ /m).find((each) => each.startsWith(`${heading}\n`));
  if (!section) throw new Error(`${page} has no heading "${heading}"`);
  return [...section.matchAll(/^```\w+\n(.*?)^```$/gms)].map(([, code]) => code);
}

export function recipe(heading) {
  return codeUnder('docs/recipes.md', heading);
}
