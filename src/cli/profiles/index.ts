import type { Platform } from '../../process/platform.ts';
import type { Given } from '../arguments.ts';
import { areInConflict, isInNeed } from '../combinations.ts';
import type { CommandLine } from '../command-line.ts';
import { WAYS_TO_ASK } from '../definitions.ts';
import { layersOf } from './load.ts';
import { withoutUnusable } from './unusable.ts';

/** The command line with the options of its profiles, less those that are overruled or have nothing to act on. */
export function withProfiles(typed: CommandLine, platform: Platform): CommandLine {
  if (!typed.has('profile')) return typed;
  const all = layersOf(typed.given).reduce((weaker, layer) => [
    ...weaker.filter((option) => !layer.some((stronger) => overrules(stronger, option))),
    ...layer,
  ]);
  return withoutUnmetNeeds(withoutUnusable(typed.with(all), platform));
}

function overrules(stronger: Given, weaker: Given): boolean {
  // The text belongs to its file, and goes with it.
  const areWays = WAYS_TO_ASK.includes(stronger.name) && [...WAYS_TO_ASK, 'stop-text'].includes(weaker.name);
  return areWays || areInConflict(stronger.name, weaker.name);
}

/** Drops a profile's options that need another which is not there, and then those that needed these. */
function withoutUnmetNeeds(line: CommandLine): CommandLine {
  // --leave-running stays, to be refused for its missing --log. Dropping it would stop the server without a word.
  const met = line.given.filter(({ name, from }) => !from || name === 'leave-running' || !isInNeed(name, line));
  return met.length === line.given.length ? line : withoutUnmetNeeds(line.with(met));
}
