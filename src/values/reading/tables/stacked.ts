import { nearest } from './by-position.ts';
import { type Extent, expandTabs, overlap } from './cells.ts';
import { wordsIn } from './headings.ts';
import type { Row } from './row.ts';

/** What a further line of a header adds to each heading. Unless the table is aligned, that can only be units. */
export function wordsUnder(line: string, { headings, cells, isAligned }: Row): string[] | undefined {
  const words = wordsIn(expandTabs(line));
  const areUnits = words.length === headings.length && words.every(({ text }) => /^[-([]/.test(text));
  if (!isAligned) return areUnits ? words.map(({ text }) => text) : undefined;
  const columns = headings.map(({ start, end }, at) => {
    return { start: Math.min(start, cells[at]?.start ?? start), end: Math.max(end, cells[at]?.end ?? end) };
  });
  const under = headings.map((): string[] => []);
  let column = 0;
  for (const word of words) {
    // A heading may be spread over more columns than it covers.
    if (under.at(-1)?.length && word.start > (columns.at(-1) as Extent).end) break;
    column = nearest(columns, word, column);
    if (overlap(columns[column] as Extent, word) < -1) return undefined;
    under[column]?.push(word.text);
  }
  return under.map((each) => each.join(' '));
}
