import {
  CONDITION_NOTES,
  describe,
  EXAMPLES,
  EXIT_STATUSES,
  FUNCTION_ROWS,
  flagsOf,
  NOTES,
  OPTION_GROUPS,
  OPTIONS,
  type OptionDefinition,
  SUMMARY,
  USAGE,
} from './definitions.ts';

const FLAGS_WIDTH = Math.max(...OPTIONS.map((option) => flagsOf(option).length));

/** For `--help`. */
export function helpText(): string {
  return joined([
    [`pipewatch: ${SUMMARY}`.replace(/(.{60,79}) /, '$1\n')],
    ['Examples:', ...EXAMPLES.flatMap(({ purpose, line }) => [`  # ${purpose}`, `  ${line}`])],
    ['Usage:', ...USAGE.map((usage) => `  pipewatch ${usage}`)],
    ...Object.entries(OPTION_GROUPS).map(([title, options]) => [`${title}:`, ...options.map(optionRow)]),
    NOTES,
    ['Conditions:', ...FUNCTION_ROWS.map(([signature, help]) => `  ${signature.padEnd(12)}  ${help}`)],
    CONDITION_NOTES,
    ['Exit status:', ...EXIT_STATUSES.map(([status, meaning]) => `  ${status.padEnd(5)}  ${meaning}`)],
  ]);
}

/** For `-h`. It fits a screen of 24 lines. */
export function shortHelpText(): string {
  return joined([
    [`Usage: pipewatch ${USAGE[0]}`, ...EXAMPLES.map(({ line }) => `  ${line}`)],
    OPTIONS.filter(({ common }) => common).map(optionRow),
    [
      'Status: 0 success, 121 warned, 122 no match, 123 failed, 124 timeout, 125 error.',
      'Options marked * may be repeated. pipewatch --help has all the options.',
    ],
  ]);
}

function optionRow(option: OptionDefinition): string {
  return `  ${flagsOf(option).padEnd(FLAGS_WIDTH)}  ${describe(option)}`;
}

function joined(sections: string[][]): string {
  return `${sections.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}
