import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { attempt } from './failure.ts';

const ENDING = '.profile';

/** The profiles that come with pipewatch: the path of each, by its name. This file and the bundle are both one folder down. */
export function builtInProfiles(): Map<string, string> {
  const folder = fileURLToPath(new URL('../profiles/', import.meta.url));
  const files = (attempt(() => readdirSync(folder)) ?? []).filter((file) => file.endsWith(ENDING)).sort();
  return new Map(files.map((file) => [file.slice(0, -ENDING.length), folder + file]));
}
