import type { Notice } from '../messages/catalogue.ts';
import { hasDecimalComma } from '../numbers.ts';
import { FUNCTIONS, signatureOf } from './conditions/functions.ts';
import { surveyOf } from './list/survey.ts';
import { nearest } from './names.ts';
import type { Series } from './series.ts';
import type { Values } from './values.ts';

const MAX_LISTED = 8;

/** Why a name has no sample, and what to write instead. `lines` is some of the output. */
export function whyMissing(series: Series, values: Values, lines: string[]): Notice {
  const { name } = series;
  const line = values.mentions.get(series)?.trim();
  if (series.isTracked) return { code: 'no-sample', name, captured: series.printed };
  if (FUNCTIONS.has(name) && !line) return { code: 'no-sample', name, signature: signatureOf(name) };
  const sampled = values.all.filter(({ count }) => count > 0);
  const found = [...sampled, ...surveyOf(lines, values.ignoreCase).listed].map((each) => each.name);
  const known = [...new Set(found)].filter((other) => other !== name);
  return {
    code: 'no-sample',
    name,
    mention: line ? { line, hasDecimalComma: line.split(/[\s=:]/).some(hasDecimalComma) } : undefined,
    similar: withSubjects(nearest(name, known)),
    others: known.slice(0, MAX_LISTED),
    hasOutput: lines.length > 0,
  };
}

/** Where lines have subjects, as in `for Ux, residual`, a name without one mixes them. */
function withSubjects(names: string[]): string[] {
  const whole = names.filter((name) => name.includes(', '));
  return whole.length > 0 ? whole : names;
}
