import { isFileAt, isGlob, isPipeAt } from '../../paths.ts';
import { findPipeline } from '../../process/attached/pipeline.ts';
import type { Platform } from '../../process/platform.ts';
import type { Given } from '../arguments.ts';
import { areInConflict, isInNeed, READERS } from '../combinations.ts';
import type { CommandLine } from '../command-line.ts';
import { WAYS_TO_ASK } from '../definitions.ts';
import { FOR_A_COMMAND, FOR_A_STREAM } from '../read-target.ts';
import { layersOf } from './load.ts';

const UNPACKER = /^(?:(?:z|bz|xz|zstd)?cat|g(?:un)?zip|bzip2|xz|zstd)$/;

/** The command line with the options of its profiles, less those that are overruled or have nothing to act on. */
export function withProfiles(typed: CommandLine, platform: Platform): CommandLine {
  if (!typed.has('profile') || typed.has('stop')) return typed;
  const all = layersOf(typed.given).reduce((weaker, layer) => [
    ...weaker.filter((option) => !layer.some((stronger) => overrules(stronger, option))),
    ...layer,
  ]);
  const isIdle = idleTest(typed.with(all), platform);
  let line = typed.with(all.filter((option) => !option.from || !isIdle(option)));
  // Without its log, a server that was to be left running would be stopped in silence.
  const isNeedy = ({ name, from }: Given): boolean => Boolean(from) && name !== 'leave-running' && isInNeed(name, line);
  while (line.given.some(isNeedy)) line = line.with(line.given.filter((option) => !isNeedy(option)));
  return line;
}

function overrules(stronger: Given, weaker: Given): boolean {
  const areWays = WAYS_TO_ASK.includes(stronger.name) && WAYS_TO_ASK.includes(weaker.name);
  return areWays || areInConflict(stronger.name, weaker.name);
}

/** Tells whether a profile's option has nothing to act on in what is watched. */
function idleTest(line: CommandLine, platform: Platform): (option: Given) => boolean {
  const typed = line.within();
  const among =
    (...names: string[]) =>
    ({ name }: Given): boolean =>
      names.includes(name);
  if (typed.command.length > 0 || typed.has('shell')) {
    const isDeaf = line.all('stream').at(-1) === 'none' && !line.has('file');
    return among(...(platform.openTerminal ? [] : ['pty']), ...(isDeaf ? READERS : []));
  }

  const readsStdin = !typed.has('pid') && !typed.has('file');
  const isPiped = readsStdin && isPipeAt(0);
  if ((readsStdin && isFileAt(0)) || (isPiped && onlyUnpacks(platform))) {
    return among(...FOR_A_COMMAND, 'file', 'keep-output', ...WAYS_TO_ASK);
  }
  if (isPiped) return among(...FOR_A_COMMAND, 'file');

  // A list only looks, so it must not leave a stop file for a job that it cannot see.
  const ways = typed.has('pid') ? [] : line.has('list') ? WAYS_TO_ASK : ['stop-signal'];
  const isUnused = among(
    ...FOR_A_COMMAND,
    ...FOR_A_STREAM,
    ...ways,
    ...(typed.has('pid') && !line.has('file') ? READERS : []),
  );
  // Here files are read from their start, so a glob would mix old logs into the one that was named.
  return (option) => isUnused(option) || (option.name === 'file' && isGlob(option.value) && typed.has('file'));
}

/** Whether the pipe on stdin carries an old log. A stop file would then end some other run in this folder. */
function onlyUnpacks(platform: Platform): boolean {
  const writers = findPipeline(platform)?.listAll();
  return writers?.every(({ name }) => UNPACKER.test(name)) ?? false;
}
