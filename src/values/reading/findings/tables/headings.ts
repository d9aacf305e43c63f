/** The words of a header, and the names that they give to columns. */
import { readNumber } from '../../../../numbers.ts';
import { plainName } from '../../../names.ts';
import { wordsOnScreen } from '../../tokens/cells.ts';
import type { Heading } from './row.ts';

/** A unit in brackets stays with its word. Bars part words, unless they are a norm's, as in `|r|`. */
const WORD =
  /"[^"]*"(?!\S)|(?<!\S)(?:[^\s|]*\|+[^\s|]+\|+[^\s|]*(?!\S))|[^\s|]+(?:(?: |(?<![)\]]) {2})(?:\([^()]{1,20}\)|\[[^[\]]{1,20}\])(?![^\s|]))?/g;
/** As in `[2]=dt` and `2:dt`. */
const NUMBERING = /^(?:\[\d+\]=|\d+:)(?=.)/;
const UNIT = /\s*(?:\([^()]*\)|\[[^[\]]*\])$/;

export function wordsIn(header: string): Heading[] {
  return wordsOnScreen(header, WORD).map(({ text, start }) => ({
    text: unquoted(text),
    start,
    end: start + text.length,
  }));
}

/** Joins the words that have a single blank between them. */
export function phrasesIn(header: string): Heading[] {
  const phrases: Heading[] = [];
  for (const { text, index, start } of wordsOnScreen(header, WORD)) {
    const last = phrases.at(-1);
    const end = start + text.length;
    if (last?.end === start - 1 && header[index - 1] === ' ' && text[0] !== '"') {
      phrases[phrases.length - 1] = { text: `${last.text} ${text}`, start: last.start, end };
    } else phrases.push({ text: unquoted(text), start, end });
  }
  return phrases;
}

/** What a column may be called, the fullest name first: `Temp (K)`, and then `Temp`. */
export function namesOf({ text, below = [] }: Heading): string[] {
  const names = [plainName([text.replace(NUMBERING, ''), ...below].join(' ')), plainName(text)]
    // A bracket may close a group of headings, as in `Box(P  R)`.
    .map((name) => (name.includes('(') ? name : name.replace(/\)$/, '')))
    .flatMap((name) => [name, name.replace(UNIT, '')]);
  return text ? [...new Set(names)].filter((name) => /\p{L}/u.test(name)) : [];
}

/** `2theta` can head a column, so a number with a unit does not count. */
export function isNumber(heading: string): boolean {
  const reading = readNumber(heading.replace(/^([+-]?\d+),(?=\d)/, '$1.'));
  return reading !== undefined && (reading.unit === '' || !Number.isFinite(reading.value));
}

/** A spreadsheet takes the quotes of a padded field for part of its text, and saves it in a second pair. */
export function unquoted(field: string): string {
  return insideQuotes(insideQuotes(field));
}

function insideQuotes(field: string): string {
  const text = field.trim();
  const quote = text[0];
  if ((quote !== '"' && quote !== "'") || text.length < 2 || !text.endsWith(quote)) return text;
  return text.slice(1, -1).replaceAll('""', '"').trim();
}
