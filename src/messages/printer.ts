import { isatty } from 'node:tty';
import { Chalk } from 'chalk';
import { errorAnnotation, isOnGitHub, printable, shortened } from '../text.ts';
import { Notices } from './catalogue.ts';

const MAX_QUOTED_LENGTH = 1000;
const PREFIX = 'pipewatch:';

type Colour = 'green' | 'red' | 'yellow';

interface Stderr {
  say(line: string): void;
}

/** Everything that pipewatch itself says: one line each, on stderr. */
export class Printer {
  readonly quiet: boolean;
  private readonly streams: Stderr;
  // chalk's own detection ignores NO_COLOR, and takes the command's --color for pipewatch's.
  readonly chalk = new Chalk({ level: wantsColour() ? 1 : 0 });
  readonly notices = new Notices((level, text) => {
    if (level === 'warning') this.say('yellow', text);
    else if (!this.quiet) this.say('yellow', `hint: ${text}`);
  });

  constructor(streams: Stderr, quiet: boolean) {
    this.quiet = quiet;
    this.streams = streams;
  }

  status(text: string, succeeded: boolean): void {
    if (!this.quiet) this.say(succeeded ? 'green' : 'red', text);
  }

  error(text: string): void {
    this.say('red', text);
  }

  /** Quotes the command's own lines. */
  quote(source: string, lines: string[]): void {
    this.say(
      'yellow',
      `the last ${lines.length === 1 ? 'line' : `${lines.length} lines`} of ${source} that you did not see:`,
    );
    for (const line of lines) this.say('yellow', `| ${shortened(line.replaceAll('\t', '    '), MAX_QUOTED_LENGTH)}`);
  }

  annotate(text: string | undefined): void {
    if (text && isOnGitHub()) this.streams.say(errorAnnotation(text));
  }

  /** Puts pipewatch's name before a text that is printable already. */
  prefixed(text: string, colour?: Colour): string {
    return `${(colour ? this.chalk.bold[colour] : this.chalk.bold)(PREFIX)} ${text}`;
  }

  /** How wide a text may be to fit after the name. The last column stays free, since some terminals wrap there. */
  roomIn(columns: number): number {
    return columns - PREFIX.length - 2;
  }

  private say(colour: Colour, text: string): void {
    this.streams.say(this.prefixed(printable(text), colour));
  }
}

function wantsColour(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return !NO_COLOR && TERM !== 'dumb' && isatty(2);
}
