import { Command, CommanderError, Option } from 'commander';
import { Failure } from '../failure.ts';
import { quotePattern } from '../text.ts';
import { flagsOf, OPTIONS } from './definitions.ts';

/** The command line, split into options and the command. Options go by their long names, without the dashes. */
export class CommandLine {
  readonly args: string[];
  readonly command: string[];
  private readonly values = new Map<string, string[]>();

  constructor(args: string[]) {
    const parser = new Command('pipewatch')
      .helpOption(false)
      .argument('[command...]')
      .passThroughOptions()
      .exitOverride()
      .configureOutput({ outputError: () => {} });
    for (const option of OPTIONS) {
      parser.addOption(new Option(flagsOf(option))).on(`option:${option.long}`, (value?: string) => {
        if (option.value) refuseSwallowedOption(args, option.long, value ?? '');
        this.values.set(option.long, [...this.all(option.long), value ?? '']);
      });
    }
    try {
      parser.parse(args, { from: 'user' });
    } catch (error) {
      throw error instanceof CommanderError ? new Failure(inOurWords(error.message)) : error;
    }
    this.args = args;
    this.command = parser.args;
  }

  has(name: string): boolean {
    return this.values.has(name);
  }

  /** Every value that was given for an option. */
  all(name: string): string[] {
    return this.values.get(name) ?? [];
  }

  each<T>(name: string, parse: (text: string) => T): T[] {
    return this.all(name).map((text) => explained(name, text, parse));
  }

  last<T>(name: string, parse: (text: string) => T): T | undefined {
    return this.each(name, parse).at(-1);
  }

  /** For an option that has a default. */
  value<T>(name: string, parse: (text: string) => T): T {
    return this.last(name, parse) ?? parse(OPTIONS.find(({ long }) => long === name)?.default ?? '');
  }
}

function explained<T>(name: string, text: string, parse: (text: string) => T): T {
  try {
    return parse(text);
  } catch (error) {
    if (error instanceof Failure) error.message = `--${name} ${quotePattern(text)}: ${error.message}`;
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
