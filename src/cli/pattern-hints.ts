import { attempt } from '../failure.ts';
import { hintAbout } from '../match/patterns/hints.ts';
import type { Role } from '../match/patterns/pattern.ts';
import { quotePattern, WrittenPattern } from '../match/patterns/written-pattern.ts';
import type { CommandLine } from './command-line.ts';

const OPTIONS_WITH_PATTERNS: Role[] = ['until', 'fail-on', 'ignore', 'after', 'step', 'track'];

/** A hint for each pattern that is valid, but probably not what its author meant. */
export function patternHints(line: CommandLine): string[] {
  if (line.has('fixed-strings')) return [];
  return OPTIONS_WITH_PATTERNS.flatMap((option) =>
    line.all(option).flatMap((text) => {
      const pattern = attempt(() => new WrittenPattern(text));
      const hint = pattern && hintAbout(pattern);
      return hint ? `--${option} ${quotePattern(text)}: ${hint}` : [];
    }),
  );
}
