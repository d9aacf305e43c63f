/** The words of a header, and the names that they give to columns. */
import { plainName } from '../../../names.ts';
import { overlap, wordsOnScreen } from '../../tokens/cells.ts';
import { unquoted } from './delimited.ts';
import type { Heading, Split } from './row.ts';
import { nearestOf } from './spaced.ts';

/** A unit in brackets stays with its word. Bars part words, unless they are a norm's, as in `|r|`. */
const WORD = String.raw`"[^"]*"(?!\S)|(?<!\S)[^\s|]*\|+[^\s|]+\|+[^\s|]*(?!\S)|[^\s|│┃║]+(?:(?: |(?<![)\]])  )(?:\([^()]{1,20}\)|\[[^[\]]{1,20}\])(?![^\s|]))?`;
export const WORDS = new RegExp(WORD, 'g');
/** Words that have a single blank between them. */
export const PHRASES = new RegExp(`(?:${WORD})(?: (?!")(?:${WORD})){0,999}`, 'g');
/** As in `[2]=dt` and `2:dt`. */
const NUMBERING = /^(?:\[\d+\]=|\d+:)(?=.)/;
const UNIT = /\s*(?:\([^()]*\)|\[[^[\]]*\])$/;

export function headingsIn(header: string, pattern: RegExp): Heading[] {
  return wordsOnScreen(header, pattern).map(({ text, start }) => ({
    text: unquoted(text),
    start,
    end: start + text.length,
  }));
}

/**
 * What the words of a further line of a header add to each heading. Undefined if they do not stand over the columns.
 */
export function wordsUnder(words: Heading[], { headings, cells, isAligned }: Split): string[] | undefined {
  const columns = headings.map((heading, at) => {
    const cell = (isAligned && cells[at]) || heading;
    return { start: Math.min(heading.start, cell.start), end: Math.max(heading.end, cell.end) };
  });
  const under = headings.map((): string[] => []);
  for (const [at, column] of nearestOf(words, columns).entries()) {
    const word = words[at] as Heading;
    if (overlap(columns[column] as Heading, word) >= -1) under[column]?.push(word.text);
    // The last heading may be spread over more columns than it covers.
    else if (column < columns.length - 1 || under[column]?.length === 0) return undefined;
  }
  return under.map((each) => each.join(' '));
}

/**
 * A heading with no number of its own, over several in the next line, heads a group of columns: one for each of those.
 */
export function withGroupsParted({ headings, cells }: Split, below: string): Heading[] {
  const lower = headingsIn(below, PHRASES);
  const owners = nearestOf(lower, headings);
  return headings.flatMap((heading, at) => {
    const group = cells[at]?.kind === 'number' ? [] : lower.filter((_, index) => owners[index] === at);
    return group.length > 1 ? group.map((each) => ({ ...each, text: heading.text })) : heading;
  });
}

/**
 * What a column may be called, the fullest name first: `Temp (K)`, and then `Temp`. `parts` are from the header's
 * lines.
 */
export function namesOf(parts: string[], alone: string[]): string[] {
  const names = [parts.join(' ').replace(NUMBERING, ''), ...alone]
    // A bracket may close a group of headings, as in `Box(P  R)`.
    .map((name) => plainName(name.includes('(') ? name : name.replace(/\)$/, '')))
    .flatMap((name) => [name, name.replace(UNIT, '')]);
  return [...new Set(names)].filter((name) => /\p{L}/u.test(name));
}
