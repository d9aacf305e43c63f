/** A `--track` pattern for a number that has its name nearby, but not as a label. */
import { escaped, nameSource } from './names.ts';
import { PART_OF_NAME } from './reading/choice/offer.ts';
import { piecesOf } from './reading/tokens/shape.ts';

/** The group takes the rest of the word, so that a number which cannot be read gets a warning. */
const VALUE = String.raw`[^\s,;]+`;
const MAX_BETWEEN = 80;

/** Matches the name where it is a whole word. */
export function mentionOf(name: string, flags = ''): RegExp {
  const source = nameSource(name);
  return new RegExp(String.raw`${source}(?<!${PART_OF_NAME}${source})(?![\p{L}\p{N}_])`, `u${flags}`);
}

/** Undefined if no number in this line is clearly the name's. */
export function trackFor(name: string, line: string): string | undefined {
  const mention = mentionOf(name).exec(line);
  if (!mention) return undefined;
  const before = piecesOf(line.slice(0, mention.index));
  const after = piecesOf(line.slice(mention.index + mention[0].length));
  const isWord = /^[a-zA-Z_]\w*$/.test(name);
  const written = `${/^\w/.test(name) ? '\\b' : ''}${nameSource(name).replaceAll('\\s+', ' +')}`;
  const [label, value] = isWord ? [written, `(?<${name}>${VALUE})`] : [`(?<name>${written})`, `(?<value>${VALUE})`];

  // `2.25 mean loss, 0.001 rate` has each number before its name, perhaps with a unit between.
  const [, unit] = /^( ?[^\s,;]{0,6} +)$/.exec(before.length > 1 ? (before.at(-1) as string) : '') ?? [];
  const endsClause = /^\s*(?:[,;|)(]|\.?$)/.test(after[0] as string) && (after.length === 1 || after[0]?.trim() !== '');
  if (unit && endsClause) return `${value}${patternOf([unit])}${label}${/\w$/.test(name) ? '\\b' : ''}`;

  // `residual (Stokes) after iteration 3: 0.5` has it after the first sign, and a sentence has it first in its clause.
  const signAt = after.slice(0, -1).findIndex((text, at) => at % 2 === 0 && /[=:]\s*$/.test(text));
  const between = after.slice(0, Math.max(signAt, 0) + 1);
  const text = between.join('');
  // Another clause, a second sign or the padding of a header lies between the name and a neighbour's number.
  const reachesOver = /[,;|]|[=:].*[=:]|\p{L} {2,}\p{L}/u.test(text.replace(/\([^()]*\)/g, '_').replace(/^(?= )/, 'x'));
  const isOwn = after.length > 1 && text.length < MAX_BETWEEN && /[\s=:]$/.test(text) && !reachesOver;
  return isOwn ? `${label}${patternOf(between)}${value}` : undefined;
}

/** For texts and numbers in turn. */
function patternOf(pieces: string[]): string {
  const patterns = pieces.map((piece, at) => (at % 2 === 1 ? String.raw`\S+` : escaped(piece).replace(/\s+/g, '\\s+')));
  // A wide number may leave no blank after the sign.
  return patterns.join('').replace(/([=:])(?:\\s\+)?$/, '$1\\s*');
}
