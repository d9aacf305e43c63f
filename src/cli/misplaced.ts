import { Failure } from '../failure.ts';
import type { Notices } from '../messages/catalogue.ts';
import { isFile } from '../paths.ts';
import type { Lookup } from '../process/find-command.ts';
import { requireCommand } from '../process/find-command.ts';
import { quoteForShell } from '../text.ts';
import type { CommandLine } from './command-line.ts';
import { OPTIONS, STOP_CONDITIONS, STOP_FLAGS } from './definitions.ts';

/** If one of these flags stands among the command's arguments: the line with pipewatch's options moved to the front. */
export function correctedLine({ args, command }: CommandLine, flags: string[]): string | undefined {
  const flagOf = (word: string): string => word.replace(/=.*/s, '');
  if (!command.slice(1).some((word) => flags.includes(flagOf(word)))) return undefined;

  const options = args.slice(0, args.length - command.length).filter((word) => word !== '--');
  const kept = command.slice(0, 1);
  for (const rest = command.slice(1); rest.length > 0; ) {
    const word = rest.shift() ?? '';
    const flag = flagOf(word);
    // Short flags are mostly the command's own, as in `python -u`, so only those that were asked for move.
    const option = OPTIONS.find(
      ({ long, short }) => flag === `--${long}` || (flag === `-${short}` && flags.includes(flag)),
    );
    if (option) options.push(word, ...rest.splice(0, option.value && word === flag ? 1 : 0));
    else kept.push(word);
  }
  return ['pipewatch', ...options, '--', ...kept].map(quoteForShell).join(' ');
}

export function hintAtPlacement(line: CommandLine, notices: Notices): void {
  const [word = ''] = line.command;
  if (/^[^/]*\.(?:log|csv|txt|dat)$/.test(word) && isFile(word)) notices.raise({ code: 'log-as-command', path: word });
  // After an explicit --, the user has said whose options they are.
  const separated = line.args[line.args.length - line.command.length - 1] === '--';
  const fix = !separated && correctedLine(line, STOP_FLAGS);
  if (fix) notices.raise({ code: 'options-after-command', fix });
}

/** `--file rank.*` without quotes makes the second file the command. This names that cause, and keeps the status. */
export function refuseExpandedGlob(line: CommandLine, lookup: Lookup): void {
  const { args, command } = line;
  const [word] = command;
  if (word === undefined || args[args.length - command.length - 2] !== '--file' || !isFile(word)) return;
  try {
    requireCommand(word, lookup);
  } catch (error) {
    const hasRule = STOP_CONDITIONS.some((name) => line.has(name));
    throw new Failure(
      `${word} is a file and no command; if the shell expanded a glob after --file, put it in quotes, as in --file 'rank.*'`,
      hasRule ? (error as Failure).status : 125,
    );
  }
}
