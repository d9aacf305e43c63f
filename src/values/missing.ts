import type { Notice } from '../messages/catalogue.ts';
import { hasDecimalComma } from '../numbers.ts';
import { mentionOf, trackFor } from './advice.ts';
import { FUNCTIONS, signatureOf } from './conditions/functions.ts';
import { surveyOf } from './list/survey.ts';
import { nearest } from './names.ts';
import type { Series } from './series.ts';
import type { Values } from './values.ts';

const MAX_LISTED = 8;

/** The names that do have samples. `lines` is some of the output. */
export function knownNames(values: Values, lines: string[]): string[] {
  const sampled = values.all.filter(({ count }) => count > 0);
  return [...new Set([...sampled, ...surveyOf(lines, values.ignoreCase).listed].map(({ name }) => name))];
}

/** Why a name has no sample, and what to write instead. */
export function whyMissing(series: Series, allKnown: string[], hasOutput: boolean): Notice {
  const { name } = series;
  const line = likeliestMention(series);
  if (series.isTracked) return { code: 'no-sample', name, captured: series.printed };
  if (FUNCTIONS.has(name) && !line) return { code: 'no-sample', name, signature: signatureOf(name) };
  if (series.cameEarly) return { code: 'no-sample', name, cameEarly: true };
  // A comma makes the first number in the text wrong, and has a warning of its own.
  if (series.textAt >= 0 && !series.text.includes(',')) return { code: 'no-sample', name, text: series.text };
  const known = allKnown.filter((other) => other !== name);
  const others = known.slice(0, MAX_LISTED);
  if (!line) return { code: 'no-sample', name, similar: withSubjects(nearest(name, known)), others, hasOutput };
  // The name is spelt rightly, so one that is only like it would be a neighbour's.
  const similar = withSubjects(
    nearest(
      name,
      known.filter((other) => mentionOf(name).test(other)),
    ),
  );
  const mention = { line, hasDecimalComma: line.split(/[\s=:]/).some(hasDecimalComma), track: trackFor(name, line) };
  return { code: 'no-sample', name, mention, similar, others };
}

/**
 * Of the lines that have the name, the kind with a number that came most often is likeliest to be the one that was
 * meant.
 */
export function likeliestMention({ places }: Series): string | undefined {
  const weight = ({ line, count }: { line: string; count: number }): number => (/\d/.test(line) ? count : 0);
  return places.mentions.toSorted((a, b) => weight(b) - weight(a))[0]?.line.trim();
}

/** Where lines have subjects, as in `for Ux, residual`, a name without one mixes them. */
function withSubjects(names: string[]): string[] {
  const whole = names.filter((name) => name.includes(', '));
  return whole.length > 0 ? whole : names;
}
