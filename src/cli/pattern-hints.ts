import { attempt } from '../failure.ts';
import { doubtAbout } from '../match/patterns/hints.ts';
import type { Role } from '../match/patterns/pattern.ts';
import { quotePattern, Written } from '../match/patterns/written-pattern.ts';
import type { CommandLine } from './command-line.ts';

const OPTIONS_WITH_PATTERNS: Role[] = ['until', 'fail-on', 'ignore', 'after', 'step', 'track'];

/** A hint for each pattern that is valid, but probably not what its author meant. */
export function patternDoubts(line: CommandLine): string[] {
  if (line.has('fixed-strings')) return [];
  return OPTIONS_WITH_PATTERNS.flatMap((option) =>
    line.all(option).flatMap((text) => {
      const pattern = attempt(() => new Written(text));
      const doubt = pattern && doubtAbout(pattern);
      return doubt ? `--${option} ${quotePattern(text)}: ${doubt}` : [];
    }),
  );
}
