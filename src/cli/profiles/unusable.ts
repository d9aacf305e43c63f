import { isFileAt, isGlob, isPipeAt } from '../../paths.ts';
import { findPipeline } from '../../process/attached/pipeline.ts';
import type { Platform } from '../../process/platform.ts';
import type { Given } from '../arguments.ts';
import { BESIDE_STOP, READERS } from '../combinations.ts';
import type { CommandLine } from '../command-line.ts';
import { WAYS_TO_ASK } from '../definitions.ts';
import { FOR_A_COMMAND, FOR_A_STREAM } from '../read-target.ts';

const UNPACKER = /^(?:(?:z|bz|xz|zstd)?cat|g(?:un)?zip|bzip2|xz|zstd)$/;

/** One profile serves a command, a pipeline, an old log, a job's files and `--stop`. This drops what the one at hand cannot use. */
export function withoutUnusable(line: CommandLine, platform: Platform): CommandLine {
  const typed = line.within();
  if (typed.has('stop')) return line.with(line.given.filter(({ name, from }) => !from || BESIDE_STOP.includes(name)));
  const startsCommand = typed.command.length > 0 || typed.has('shell');
  const names = startsCommand ? unusableForCommand(line, platform) : unusableWithoutCommand(line, platform);
  // Without a command, files are read from their start, so a glob would mix old logs into the one that was named.
  const dropsGlobs = !startsCommand && typed.has('file');
  const isUnusable = ({ name, value }: Given): boolean =>
    names.includes(name) || (dropsGlobs && name === 'file' && isGlob(value));
  return line.with(line.given.filter((option) => !option.from || !isUnusable(option)));
}

function unusableForCommand(line: CommandLine, platform: Platform): string[] {
  const readsNothing = line.all('stream').at(-1) === 'none' && !line.has('file');
  return [...(platform.openTerminal ? [] : ['pty']), ...(readsNothing ? READERS : [])];
}

function unusableWithoutCommand(line: CommandLine, platform: Platform): string[] {
  const typed = line.within();
  if (typed.has('pid')) return [...FOR_A_COMMAND, ...FOR_A_STREAM, ...(line.has('file') ? [] : READERS)];
  if (!typed.has('file')) {
    if (isOldLogOnStdin(platform)) return [...FOR_A_COMMAND, 'file', 'keep-output', ...WAYS_TO_ASK];
    if (isPipeAt(0)) return [...FOR_A_COMMAND, 'file'];
  }
  // Only files are watched. A list only looks, so it must not leave a stop file for a job that it cannot see.
  return [...FOR_A_COMMAND, ...FOR_A_STREAM, ...(line.has('list') ? WAYS_TO_ASK : ['stop-signal'])];
}

/** It may come through a pipe from `zcat` or the like. A stop file would then end some other run in this folder. */
function isOldLogOnStdin(platform: Platform): boolean {
  const writers = isPipeAt(0) ? findPipeline(platform)?.listAll() : undefined;
  return writers?.every(({ name }) => UNPACKER.test(name)) ?? isFileAt(0);
}
