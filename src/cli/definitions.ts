/** The one definition of the command line. The parser, --help, the man page and the completions are made from it. */
import { MESSAGES } from '../messages/catalogue.ts';
import { OCCASIONS } from '../plan.ts';
import { FUNCTIONS, signatureOf } from '../values/conditions/functions.ts';
import { PER_STEP_CHOICES } from '../values/step-samples.ts';

export interface OptionDefinition {
  long: string;
  short?: string;
  /** The placeholder for its value, if it takes one. */
  value?: string;
  help: string;
  repeatable?: true;
  /** It is among the few that `-h` shows. */
  common?: true;
  default?: string;
  /** What a shell should offer for the value. */
  completion?: 'file' | 'profile' | string[];
}

export const SUMMARY =
  'Run a command, watch its output, and stop its whole process tree at a matching line or when its numbers say so.';

export const USAGE = [
  '[options] [--] <command> [args...]',
  '[options] -c <script>',
  '[options] < old.log',
  '[options] [--pid <pid>] --file <path>',
  '--stop <report>',
];

export const EXAMPLES = [
  { purpose: 'Stop a solver at a line', line: "pipewatch --until 'MIN +STEP +LENGTH' -c './solver 15 < input.scr'" },
  {
    purpose: 'Stop when it has converged, and fail if it diverges',
    line: "pipewatch --stop-if 'residual < 1e-6' --fail-if 'residual > 1e3' -- ./solver",
  },
  {
    purpose: 'Test a server once it is ready',
    line: "pipewatch --until listening -t 5m --then 'npm test' -- npm start",
  },
];

/** A run needs one of these, unless it only lists, draws or checks its values. */
export const STOP_CONDITIONS = ['until', 'fail-on', 'stop-if', 'fail-if', 'timeout', 'idle-timeout'];
export const STOP_FLAGS = STOP_CONDITIONS.map((name) => `--${name}`);

export const WAYS_TO_ASK = ['stop-signal', 'stop-file', 'stop-command'];

export const STREAM_CHOICES = ['stdout', 'stderr', 'both', 'none'];

const FUNCTION_NAMES = [...FUNCTIONS.keys()];

// biome-ignore format: a table, one option to a row
export const OPTION_GROUPS: Record<string, OptionDefinition[]> = {
  'Stop at a line': [
    { long: 'until', short: 'u', value: 'regex', repeatable: true, common: true, help: 'stop at a matching line: success' },
    { long: 'fail-on', value: 'regex', repeatable: true, common: true, help: 'stop at a matching line: failure' },
    { long: 'when', value: 'test', repeatable: true, help: "test a named group, as in 'res < 1e-6'" },
    { long: 'ignore', value: 'regex', repeatable: true, help: 'lines that match never count' },
    { long: 'after', value: 'regex', repeatable: true, help: 'no success until these match, in order' },
    { long: 'all', help: 'wait for every --until and --stop-if' },
    { long: 'count', short: 'm', value: 'n', default: '1', help: 'succeed at the nth such line' },
    { long: 'require-match', common: true, help: 'fail if the command exits 0 before a match' },
  ],
  'Stop at a value': [
    { long: 'list', common: true, help: 'show the names that the output has, in its place' },
    { long: 'stop-if', value: 'condition', repeatable: true, common: true, completion: FUNCTION_NAMES, help: 'stop when it holds: success' },
    { long: 'fail-if', value: 'condition', repeatable: true, common: true, completion: FUNCTION_NAMES, help: 'stop when it holds: failure' },
    { long: 'track', value: 'regex', repeatable: true, common: true, help: 'read values with these named groups' },
    { long: 'step', value: 'regex', help: 'test conditions only at matching lines' },
    { long: 'per-step', value: 'which', completion: [...PER_STEP_CHOICES], help: 'one sample a step: first, last, min or max' },
    { long: 'reset', value: 'regex', repeatable: true, help: 'conditions forget their samples at these lines' },
  ],
  'Trust the status': [
    { long: 'strict', common: true, help: 'exit 121 in place of 0 if there was a warning' },
    { long: 'allow', value: 'code', repeatable: true, completion: Object.keys(MESSAGES), help: 'neither print nor count this warning or hint' },
    { long: 'expect', value: 'condition', repeatable: true, completion: FUNCTION_NAMES, help: 'fail unless this holds at the end' },
  ],
  'Stop after a time': [
    { long: 'timeout', short: 't', value: 'duration', common: true, help: 'stop after this long' },
    { long: 'idle-timeout', value: 'duration', common: true, help: 'stop after this long without output' },
    { long: 'match-timeout', value: 'duration', help: 'stop unless success came in this time' },
  ],
  'What to watch': [
    { long: 'profile', value: 'name', repeatable: true, common: true, completion: 'profile', help: "a solver's built-in options, or a file of them" },
    { long: 'shell', short: 'c', value: 'script', help: 'run this through sh, or cmd.exe on Windows' },
    { long: 'file', value: 'path', repeatable: true, common: true, completion: 'file', help: 'also read this file, or glob' },
    { long: 'from', value: 'where', completion: ['start', 'end'], help: 'begin each --file at its start or end' },
    { long: 'pid', value: 'pid', help: 'watch over a process that is running' },
    { long: 'stream', value: 'name', default: 'both', completion: STREAM_CHOICES, help: 'stdout, stderr, both or none' },
    { long: 'pty', common: true, help: 'give the command a terminal, to end buffering' },
    { long: 'no-pty', help: 'give it pipes, even at a terminal' },
    { long: 'ignore-case', short: 'i', help: 'ignore case in all patterns and names' },
    { long: 'fixed-strings', short: 'F', help: 'take patterns as plain text' },
    { long: 'encoding', value: 'name', completion: ['utf-8', 'utf-16le', 'utf-16be', 'windows-1252'], help: 'decode as this instead of detecting it' },
  ],
  'How to stop': [
    { long: 'signal', short: 's', value: 'name', default: 'TERM', completion: ['TERM', 'INT', 'HUP', 'QUIT', 'KILL', 'USR1', 'USR2'], help: 'first signal, or its number' },
    { long: 'kill-after', short: 'k', value: 'duration', default: '5s', help: 'then KILL after this; 0 is never' },
    { long: 'stop-signal', value: 'name', completion: ['TERM', 'INT', 'HUP', 'USR1', 'USR2', 'none'], help: 'first ask the solver to stop with this signal' },
    { long: 'stop-file', value: 'path', completion: 'file', help: 'first ask it by creating this file' },
    { long: 'stop-text', value: 'text', help: 'what that file holds' },
    { long: 'stop-command', value: 'script', help: 'first ask it by running this' },
    { long: 'stop-wait', value: 'duration', default: '30s', help: 'how long it may take to obey' },
    { long: 'save-on', value: 'reasons', completion: [...OCCASIONS], help: 'ask it to save only at these kinds of stop' },
    { long: 'delay', value: 'duration', help: 'run on this long after a match' },
    { long: 'linger', value: 'duration', default: '2s', help: 'watch leftovers until this quiet' },
  ],
  Servers: [
    { long: 'then', value: 'script', common: true, help: 'run this at the match, then stop the command' },
    { long: 'leave-running', help: 'exit at the match, stop nothing; needs --log' },
    { long: 'stop', value: 'report', repeatable: true, completion: 'file', help: 'stop what --leave-running left' },
  ],
  'What to report': [
    { long: 'show', value: 'name', repeatable: true, help: 'record this value; with --list, its places' },
    { long: 'plot', value: 'file', common: true, completion: 'file', help: 'draw the values as SVG' },
    { long: 'values', value: 'file', completion: 'file', help: 'write every sample as CSV' },
    { long: 'log', value: 'file', completion: 'file', help: 'write both streams in full to this file' },
    { long: 'report', value: 'file', completion: 'file', help: 'write the outcome as JSON to this file' },
    { long: 'tail', value: 'n', help: 'how many unseen lines a failure quotes' },
    { long: 'keep-output', help: 'also show the output after the match' },
    { long: 'no-echo', help: "do not show the command's output" },
    { long: 'quiet', short: 'q', help: 'no status line, summary or hints' },
    { long: 'preserve-status', help: "exit with the command's own status" },
    { long: 'help', short: 'h', help: 'show this help; -h shows a short one' },
    { long: 'version', short: 'V', help: 'show the version' },
  ],
};

export const OPTIONS: OptionDefinition[] = Object.values(OPTION_GROUPS).flat();

export const NOTES = [
  'Options end at -- or at the command. Those marked * may be repeated.',
  'A duration is 30 (seconds), 500ms, 1.5s, 10m, 2h, 40d, 01:30:00 or 1-12:00:00.',
];

export const CONDITION_NOTES = [
  'A condition compares values, with + - * / and brackets, joined by and or or.',
  'A name is a label (loss=0.5), a column of a table, or a --track group.',
  'Put a name that is not one word in quotes: \'"Total force" < 1e-3\'.',
];

export const EXIT_STATUSES: [status: string, meaning: string][] = [
  ['0', "success, and the tree is gone; with --then, that script's status"],
  ['121', 'it would have been 0, but there was a warning under --strict'],
  ['122', 'the command or the input ended without the success that was required'],
  ['123', '--fail-on matched, --fail-if held, or --expect did not'],
  ['124', '--timeout, --idle-timeout or --match-timeout'],
  ['125', 'pipewatch failed: bad usage, a write error, or a process survived'],
  ['126', 'the command could not be executed'],
  ['127', 'the command was not found'],
  ['128+n', 'pipewatch was interrupted by signal n'],
  ['141', "the reader of pipewatch's output went away"],
  ['other', "the command's own: it ended by itself and nothing matched"],
];

export const FUNCTION_ROWS = [...FUNCTIONS].map(([name, { help }]): [signature: string, help: string] => [
  signatureOf(name),
  help,
]);

/** Such as `-u, --until <regex>`. */
export function flagsOf({ short, long, value }: OptionDefinition): string {
  return `${short ? `-${short}, ` : ''}--${long}${value ? ` <${value}>` : ''}`;
}

export function describe(option: OptionDefinition): string {
  return `${option.help}${option.default ? ` (default ${option.default})` : ''}${option.repeatable ? ' *' : ''}`;
}
