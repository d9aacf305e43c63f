import { Failure } from '../failure.ts';
import { quotePattern } from '../text.ts';
import { type Given, type ProfileFile, parseArguments, placed } from './arguments.ts';
import { OPTIONS, WAYS_TO_ASK } from './definitions.ts';

/** The command line, split into options and the command. Options go by their long names, without the dashes. */
export class CommandLine {
  readonly args: string[];
  readonly command: string[];
  /** Those of profiles come first, so that the last of a name is the one that wins. */
  readonly given: Given[];

  constructor(args: string[], { given, command } = parseArguments(args)) {
    this.args = args;
    this.command = command;
    this.given = given;
  }

  /** The same command with other options. */
  with(given: Given[]): CommandLine {
    return new CommandLine(this.args, { given, command: this.command });
  }

  /** Only the options that stand in one place: in this profile, or else on the command line itself. */
  within(from?: Given['from']): CommandLine {
    return this.with(this.given.filter((each) => each.from?.profile === from?.profile));
  }

  /** The profile that the ways of asking come from, unless they were typed. */
  get profileOfWays(): ProfileFile | undefined {
    return this.given.findLast(({ name }) => WAYS_TO_ASK.includes(name))?.from?.profile;
  }

  has(name: string): boolean {
    return this.given.some((each) => each.name === name);
  }

  /** Every value that was given for an option. */
  all(name: string): string[] {
    return this.each(name, (text) => text);
  }

  each<T>(name: string, parse: (text: string, from: Given['from']) => T): T[] {
    return this.given.filter((each) => each.name === name).map((each) => placed(each, () => explained(each, parse)));
  }

  last<T>(name: string, parse: (text: string) => T): T | undefined {
    return this.each(name, (text) => parse(text)).at(-1);
  }

  /** For an option that has a default. */
  value<T>(name: string, parse: (text: string) => T): T {
    return this.last(name, parse) ?? parse(OPTIONS.find(({ long }) => long === name)?.default ?? '');
  }
}

function explained<T>({ name, value, from }: Given, parse: (text: string, from: Given['from']) => T): T {
  try {
    return parse(value, from);
  } catch (error) {
    if (error instanceof Failure) error.message = `--${name} ${quotePattern(value)}: ${error.message}`;
    throw error;
  }
}
