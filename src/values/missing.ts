import { hasDecimalComma, readNumberAt } from '../numbers.ts';
import { quoteLine } from '../text.ts';
import { FUNCTIONS, signatureOf } from './conditions/functions.ts';
import { PART_OF_NAME, SEPARATOR } from './label.ts';
import { layoutsOf, rowOf } from './layout.ts';
import { nearest, quotedName } from './names.ts';
import type { Series } from './series.ts';
import type { Values } from './values.ts';

const MAX_LINE_LENGTH = 4096;
const MAX_NAMES = 2000;
const MAX_LISTED = 8;
const WORD = String.raw`\p{L}[^\s=:,;"'|{}]{0,60}`;
const LABEL = new RegExp(`(?<!${PART_OF_NAME})(${WORD})(?=(${SEPARATOR}))`, 'gu');

/** Why a name has no sample, and what to write instead. `lines` is some of the output. */
export function whyMissing(series: Series, values: Values, lines: string[]): string {
  const start = `${quotedName(series.name)} has had no sample`;
  if (series.isTracked) {
    if (series.printed !== null)
      return `${start}: its --track group captured ${quoteLine(series.printed)}, which is no number`;
    return `${start}: no line has matched its --track pattern`;
  }
  if (FUNCTIONS.has(series.name) && !values.mentions.has(series))
    return `${start}; for the function, write ${signatureOf(series.name)}`;
  const known = [
    ...new Set([...values.all.filter(({ count }) => count > 0).map(({ name }) => name), ...namesIn(lines)]),
  ];
  const similar = nearest(series.name, known).map(quotedName);
  const offer = similar.length > 0 ? `; did you mean ${similar.join(' or ')}?` : '';
  const mention = values.mentions.get(series);
  if (mention !== undefined) {
    const fix = mention.split(/[\s=:]/).some(hasDecimalComma)
      ? 'for a decimal point, run the command with LC_ALL=C'
      : 'read it with --track';
    return `${start}: it stands in ${quoteLine(mention.trim())}, but not before a number or over rows of numbers; ${fix}${offer}`;
  }
  if (offer) return start + offer;
  const others = known.filter((name) => name !== series.name).slice(-MAX_LISTED);
  if (others.length > 0)
    return `${start}; the output has ${others.map(quotedName).join(', ')}; or read it with --track`;
  return `${start}; ${lines.length > 0 ? 'no labelled number or table was found, so read it with --track' : 'there was no output'}`;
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
