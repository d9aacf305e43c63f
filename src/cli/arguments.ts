import { Command, CommanderError, Option } from 'commander';
import { Failure } from '../failure.ts';
import { flagsOf, OPTIONS } from './definitions.ts';

/** One option as it was given. It goes by its long name, without the dashes. */
export interface Given {
  name: string;
  value: string;
  /** Where it stands, if not on the command line. */
  from?: { profile: ProfileFile; line: number };
  /** Set if that line of a profile was probably meant otherwise. */
  doubt?: { line: string; why: string } | undefined;
}

export interface ProfileFile {
  path: string;
  /** What its way of stopping needs from the user. */
  stopAdvice: string | undefined;
  /**
   * The lines after which its way of stopping does not work, and what to tell the user then.
   * After one with no advice, it works again.
   */
  cannotSave: { pattern: string; advice: string; line: number }[];
}

/** The one parser, for the command line and for each line of a profile. */
export function parseArguments(args: string[]): { given: Given[]; command: string[] } {
  const given: Given[] = [];
  const parser = new Command('pipewatch')
    .helpOption(false)
    .argument('[command...]')
    .passThroughOptions()
    .exitOverride()
    .configureOutput({ outputError: () => {} });
  for (const option of OPTIONS) {
    parser.addOption(new Option(flagsOf(option))).on(`option:${option.long}`, (value?: string) => {
      if (option.value) refuseSwallowedOption(args, option.long, value ?? '');
      given.push({ name: option.long, value: value ?? '' });
    });
  }
  try {
    parser.parse(args, { from: 'user' });
  } catch (error) {
    throw error instanceof CommanderError ? new Failure(inOurWords(error.message)) : error;
  }
  return { given, command: parser.args };
}

/** Starts the message of an error in a profile with its file and line. */
export function placed<T>({ from }: Pick<Given, 'from'>, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (from && error instanceof Failure) error.message = `${from.profile.path}:${from.line}: ${error.message}`;
    throw error;
  }
}

/** `--until $UNSET -- solver` would otherwise wait for a line with two dashes in it. */
function refuseSwallowedOption(args: string[], name: string, value: string): void {
  const isOption = value === '--' || OPTIONS.some(({ long }) => value === `--${long}`);
  if (isOption && !args.includes(`--${name}=${value}`)) {
    throw new Failure(
      `--${name} is missing its value; is a shell variable unset? If it is ${value}, write --${name}=${value}`,
    );
  }
}

function inOurWords(message: string): string {
  const text = message.replace(/^error: /, '').replace(/^option (.*) argument missing/, '$1 needs a value');
  return text.includes('\n') ? text.replace(/\n\(Did (.*)\)/, '; did $1') : `${text}; see pipewatch --help`;
}
