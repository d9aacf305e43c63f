/** The one definition of the command line. The parser, --help, the man page and the completions are made from it. */

export interface OptionDefinition {
  long: string;
  short?: string;
  /** The placeholder for its value, if it takes one. */
  value?: string;
  help: string;
  repeatable?: true;
  default?: string;
  /** What a shell should offer for the value. */
  completion?: 'file' | string[];
}

export const SUMMARY = 'Run a command, watch its output, and stop its whole process tree at a matching line.';

export const USAGE = ['[options] [--] <command> [args...]', '[options] -c <script>'];

export const EXAMPLES = [
  { purpose: 'Stop a solver at a line', line: "pipewatch --until 'MIN +STEP +LENGTH' -c './solver 15 < input.scr'" },
  {
    purpose: 'Abort a run that fails or goes silent',
    line: "pipewatch --fail-on 'ERROR|NaN' --idle-timeout 10m -- ./solver",
  },
  {
    purpose: 'Test a server once it is ready',
    line: "pipewatch --until listening -t 5m --then 'npm test' -- npm start",
  },
];

export const STREAM_CHOICES = ['stdout', 'stderr', 'both', 'none'];

// biome-ignore format: a table, one option to a row
export const OPTION_GROUPS: Record<string, OptionDefinition[]> = {
  'When to stop': [
    { long: 'until', short: 'u', value: 'regex', repeatable: true, help: 'stop at a matching line: success' },
    { long: 'fail-on', value: 'regex', repeatable: true, help: 'stop at a matching line: failure' },
    { long: 'when', value: 'test', repeatable: true, help: "test a named group, as in 'res < 1e-6'" },
    { long: 'ignore', value: 'regex', repeatable: true, help: 'lines that match never count' },
    { long: 'count', short: 'm', value: 'n', default: '1', help: 'stop at the nth --until line' },
    { long: 'timeout', short: 't', value: 'duration', help: 'stop after this long' },
    { long: 'idle-timeout', value: 'duration', help: 'stop after this long without output' },
    { long: 'require-match', help: 'fail if the command exits 0 before a match' },
  ],
  'What to read': [
    { long: 'ignore-case', short: 'i', help: 'ignore case in all patterns' },
    { long: 'fixed-strings', short: 'F', help: 'take all patterns as plain text' },
    { long: 'stream', value: 'name', default: 'both', completion: STREAM_CHOICES, help: 'stdout, stderr, both or none' },
    { long: 'file', value: 'path', repeatable: true, completion: 'file', help: 'also match new lines in this file' },
    { long: 'encoding', value: 'name', completion: ['utf-8', 'utf-16le', 'utf-16be', 'windows-1252'], help: 'decode as this instead of detecting it' },
    { long: 'pty', help: 'give the command a terminal, to end buffering' },
    { long: 'no-pty', help: 'give it pipes, even at a terminal' },
  ],
  'How to run and stop': [
    { long: 'shell', short: 'c', value: 'script', help: 'run this through sh, or cmd.exe on Windows' },
    { long: 'signal', short: 's', value: 'name', default: 'TERM', completion: ['TERM', 'INT', 'HUP', 'QUIT', 'KILL', 'USR1', 'USR2'], help: 'first signal, or its number' },
    { long: 'kill-after', short: 'k', value: 'duration', default: '5s', help: 'then KILL after this; 0 is never' },
    { long: 'stop-command', value: 'script', help: 'run this first, to ask the command to stop' },
    { long: 'stop-wait', value: 'duration', default: '30s', help: 'how long that may take' },
    { long: 'delay', value: 'duration', help: 'run on this long after a match' },
    { long: 'then', value: 'script', help: 'run this at the match, then stop the command' },
    { long: 'leave-running', help: 'exit at the match, stop nothing; needs --log' },
    { long: 'linger', value: 'duration', default: '2s', help: 'watch leftovers until this quiet' },
  ],
  'What to report': [
    { long: 'log', value: 'file', completion: 'file', help: 'write both streams in full to this file' },
    { long: 'report', value: 'file', completion: 'file', help: 'write the outcome as JSON to this file' },
    { long: 'keep-output', help: 'also show the output after the match' },
    { long: 'no-echo', help: "do not show the command's output" },
    { long: 'quiet', short: 'q', help: 'no status line and no hints' },
    { long: 'preserve-status', help: "exit with the command's own status" },
    { long: 'help', short: 'h', help: 'show this help' },
    { long: 'version', short: 'V', help: 'show the version' },
  ],
};

export const OPTIONS: OptionDefinition[] = Object.values(OPTION_GROUPS).flat();

export const NOTES = [
  'Give at least one of --until, --fail-on, --timeout and --idle-timeout.',
  'Options end at -- or at the command. Those marked * may be repeated.',
  'A duration is 30 (seconds), 500ms, 1.5s, 10m, 2h, 40d, 1h30m or 01:30:00.',
];

export const EXIT_STATUSES: [status: string, meaning: string][] = [
  ['0', "--until matched and the tree is gone; with --then, that script's status"],
  ['122', 'the command exited 0 without a match, under --require-match or --then'],
  ['123', '--fail-on matched'],
  ['124', '--timeout or --idle-timeout'],
  ['125', 'pipewatch failed: bad usage, a write error, or a process survived'],
  ['126', 'the command could not be executed'],
  ['127', 'the command was not found'],
  ['128+n', 'pipewatch was interrupted by signal n'],
  ['141', "the reader of pipewatch's output went away"],
  ['other', "the command's own: it ended by itself and nothing matched"],
];

/** Such as `-u, --until <regex>`. */
export function flagsOf({ short, long, value }: OptionDefinition): string {
  return `${short ? `-${short}, ` : ''}--${long}${value ? ` <${value}>` : ''}`;
}

export function describe(option: OptionDefinition): string {
  return `${option.help}${option.default ? ` (default ${option.default})` : ''}${option.repeatable ? ' *' : ''}`;
}
