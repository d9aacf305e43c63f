import type { Notice } from '../messages/catalogue.ts';
import { hasDecimalComma, readNumberAt } from '../numbers.ts';
import { FUNCTIONS, signatureOf } from './conditions/functions.ts';
import { PART_OF_NAME, SEPARATOR } from './label.ts';
import { layoutsOf, rowOf } from './layout.ts';
import { nearest } from './names.ts';
import type { Series } from './series.ts';
import type { Values } from './values.ts';

const MAX_LINE_LENGTH = 4096;
const MAX_NAMES = 2000;
const MAX_LISTED = 8;
const WORD = String.raw`\p{L}[^\s=:,;"'|{}]{0,60}`;
const LABEL = new RegExp(`(?<!${PART_OF_NAME})(${WORD})(?=(${SEPARATOR}))`, 'gu');

/** Why a name has no sample, and what to write instead. `lines` is some of the output. */
export function whyMissing(series: Series, values: Values, lines: string[]): Notice {
  const { name } = series;
  const line = values.mentions.get(series)?.trim();
  if (series.isTracked) return { code: 'no-sample', name, captured: series.printed };
  if (FUNCTIONS.has(name) && !line) return { code: 'no-sample', name, signature: signatureOf(name) };
  const sampled = values.all.filter(({ count }) => count > 0).map((each) => each.name);
  const known = [...new Set([...sampled, ...namesIn(lines)])];
  return {
    code: 'no-sample',
    name,
    mention: line ? { line, hasDecimalComma: line.split(/[\s=:]/).some(hasDecimalComma) } : undefined,
    similar: nearest(name, known),
    others: known.filter((other) => other !== name).slice(-MAX_LISTED),
    hasOutput: lines.length > 0,
  };
}

/** The labels and the headings of columns in these lines. */
export function namesIn(lines: string[]): string[] {
  const names = new Set<string>();
  const short = lines.filter((line) => line.length <= MAX_LINE_LENGTH && /[\p{L}\d]/u.test(line));
  for (const [index, line] of short.entries()) {
    if (names.size > MAX_NAMES) break;
    for (const { 0: name, 2: separator = '', index: at } of line.matchAll(LABEL)) {
      if (readNumberAt(line, at + name.length + separator.length)) names.add(name);
    }
    const next = short.slice(index + 1, index + 4);
    const layout = layoutsOf(line).find((each) => next.some((row) => rowOf(row, each)));
    for (const name of layout?.names ?? []) if (name) names.add(name);
  }
  return [...names];
}
