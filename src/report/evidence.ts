/** Puts values and progress into words, for the status line. */
import type { Verdict } from '../reasons.ts';
import { listed, shortened, withMargin } from '../text.ts';
import type { SteadyValue } from '../values/sample.ts';
import type { Series } from '../values/series.ts';
import type { Progress } from '../watch/goal.ts';

const MAX_VALUES = 12;

/** The numbers that decided, after `lead`. Empty if there are none. */
export function describeEvidence({ evidence }: Verdict, lead: string): string {
  return evidence.length > 0 ? lead + describeValues(evidence) : '';
}

export function describeLastValues(values: Series[]): string | undefined {
  const sampled = values.filter(({ count, isOnlyCounted }) => count > 0 && !isOnlyCounted);
  const named = sampled.filter(({ isNamed }) => isNamed);
  const shown = named.length > 0 ? named : sampled;
  return shown.length > 0
    ? `last values: ${describeValues(shown.map(({ name, printed }) => [name, printed]))}`
    : undefined;
}

export function describeSteadyValues(values: SteadyValue[]): string {
  const found = values.flatMap(({ name, steady }) =>
    steady && !Number.isNaN(steady.mean)
      ? `${shortened(name)} is steady at ${withMargin(steady.mean, steady.margin)} from sample ${steady.from}`
      : [],
  );
  return listed(found, MAX_VALUES);
}

/** What had been seen and what had not, where more than one line was awaited. */
export function describeProgress(progress: Progress[]): string | undefined {
  const describe = ({ rule, seen, needed }: Progress): string => {
    const text = rule.role === 'stop-if' ? `'${shortened(rule.text)}'` : `/${shortened(rule.text)}/`;
    return seen > 0 && seen < needed ? `${text} (${seen} of ${needed} times)` : text;
  };
  const [seen, unseen] = [true, false].map((isSeen) =>
    progress
      .filter((step) => step.seen > 0 === isSeen)
      .map(describe)
      .join(', '),
  );
  return [seen && `seen: ${seen}`, unseen && `not seen: ${unseen}`].filter(Boolean).join('; ') || undefined;
}

function describeValues(values: Verdict['evidence']): string {
  const shown = values.map(([name, value]) => {
    if (value === null || value === undefined) return `${shortened(name)} unknown`;
    return `${shortened(name)} = ${typeof value === 'number' ? Number(value.toPrecision(6)) : shortened(value.trim().replace(/[,;]$/, ''))}`;
  });
  return listed(shown, MAX_VALUES);
}
