/** The words of a header, and the names that they give to columns. */
import { readNumber } from '../../../numbers.ts';
import { plainName } from '../../names.ts';
import { type Cell, type Extent, isNumeric, overlap } from './cells.ts';

export interface Heading extends Extent {
  text: string;
}

/** A unit in brackets stays with its word. Bars part words, unless they are a norm's, as in `|r|`. */
const WORD =
  /"[^"]*"(?!\S)|(?<!\S)(?:[^\s|]*\|+[^\s|]+\|+[^\s|]*(?!\S))|[^\s|]+(?: (?:\([^()]{1,20}\)|\[[^[\]]{1,20}\])(?![^\s|]))?/g;
const UNIT = /\s*(?:\([^()]*\)|\[[^[\]]*\])$/;

export function wordsIn(header: string): Heading[] {
  return [...header.matchAll(WORD)].map(({ 0: word, index }) => {
    return { text: unquoted(word), start: index, end: index + word.length };
  });
}

/** Joins the words that have a single blank between them. */
export function phrasesIn(header: string): Heading[] {
  const phrases: Heading[] = [];
  for (const word of wordsIn(header)) {
    const last = phrases.at(-1);
    if (last?.end === word.start - 1 && header[last.end] === ' ' && header[word.start] !== '"') {
      phrases[phrases.length - 1] = { text: `${last.text} ${word.text}`, start: last.start, end: word.end };
    } else phrases.push(word);
  }
  return phrases;
}

/** Cuts a phrase that stands over two cells, at the blank that is nearest to the edge of either. */
export function cutBetween(phrase: Heading, left: Cell, right: Cell): [Heading, Heading] | undefined {
  if (!isNumeric(left) && !isNumeric(right)) return undefined;
  const { text, start, end } = phrase;
  let best: { at: number; miss: number } | undefined;
  for (
    let at = text.indexOf(' ', left.start - start);
    at >= 0 && start + at < right.end;
    at = text.indexOf(' ', at + 1)
  ) {
    const miss = Math.min(Math.abs(start + at - left.end), Math.abs(start + at + 1 - right.start));
    if (!/[([]/.test(text[at + 1] ?? '') && miss < (best?.miss ?? Infinity)) best = { at, miss };
  }
  if (!best) return undefined;
  const first = { text: text.slice(0, best.at), start, end: start + best.at };
  const second = { text: text.slice(best.at + 1), start: first.end + 1, end };
  return overlap(first, left) >= 0 && overlap(second, right) >= 0 ? [first, second] : undefined;
}

/** What a column may be called, the fullest name first. `below` is what the later lines of the header have for it. */
export function namesOf(heading: string, below: string[]): string[] {
  if (below.length === 0 && !/[\])]$|\s\s|\t/.test(heading)) return [heading];
  const names = [plainName([heading, ...below].join(' ')), plainName(heading)];
  // A bracket may close a group of headings, as in `Box(P  R)`.
  return names
    .map((name) => (name.includes('(') ? name : name.replace(/\)$/, '')))
    .flatMap((name) => [name, name.replace(UNIT, '')]);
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
