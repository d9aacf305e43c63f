import type { Pattern } from '../../match/patterns/pattern.ts';
import { readNumber } from '../../numbers.ts';
import type { Plan } from '../../plan.ts';

/** A built-in profile that would read this name from these lines. */
export function profileWith(name: string, lines: string[], { builtInTracks }: Plan): string | undefined {
  const supplies = (pattern: Pattern): boolean =>
    (pattern.namesItsValues || pattern.groupNumbers.has(name)) &&
    lines.some((text) =>
      pattern.matchesOn({ text, from: 0, extent: 'finished' }).some(({ captures }) => {
        const captured = (group: string): string => captures[pattern.groupNumbers.get(group) ?? -1] ?? '';
        return readNumber(captured(pattern.namesItsValues && captured('name') === name ? 'value' : name));
      }),
    );
  return [...builtInTracks()].find(([, patterns]) => patterns.some(supplies))?.[0];
}
