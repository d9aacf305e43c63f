import {
  describe,
  EXAMPLES,
  EXIT_STATUSES,
  flagsOf,
  NOTES,
  OPTION_GROUPS,
  OPTIONS,
  SUMMARY,
  USAGE,
} from './definitions.ts';

export function helpText(): string {
  const width = Math.max(...OPTIONS.map((option) => flagsOf(option).length));
  const sections = [
    [`pipewatch: ${SUMMARY}`.replace(/(.{60,79}) /, '$1\n')],
    ['Examples:', ...EXAMPLES.flatMap(({ purpose, line }) => [`  # ${purpose}`, `  ${line}`])],
    ['Usage:', ...USAGE.map((usage) => `  pipewatch ${usage}`)],
    ...Object.entries(OPTION_GROUPS).map(([title, options]) => [
      `${title}:`,
      ...options.map((option) => `  ${flagsOf(option).padEnd(width)}  ${describe(option)}`),
    ]),
    NOTES,
    ['Exit status:', ...EXIT_STATUSES.map(([status, meaning]) => `  ${status.padEnd(5)}  ${meaning}`)],
  ];
  return `${sections.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}
