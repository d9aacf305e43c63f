/** What stands before a table in each of its lines: a rank, a time, a log level or a tag. */
import { escaped } from '../../../names.ts';
import { DATE_WORD, LOG_LEVEL } from '../prose.ts';

const MAX_LENGTH = 200;
/** What may differ from line to line, and what a line may have in its place. A tag ends in `:` or `>`. */
const VARYING = [String.raw` *\d+`, String.raw`\b(?:${LOG_LEVEL}|[AP]M|${DATE_WORD})\b`, '[:>]'];
const PIECE = new RegExp(`${VARYING.map((source) => `(${source})`).join('|')}|.`, 'gsy');

/** The start that a header shares with its row. The pattern matches it in each line of the table. */
export function sharedPrefix(header: string, row: string): RegExp | undefined {
  const inRow = row.slice(0, MAX_LENGTH).matchAll(PIECE);
  let [source, shared] = ['', ''];
  for (const ours of header.slice(0, MAX_LENGTH).matchAll(PIECE)) {
    const theirs = inRow.next().value;
    if (!theirs || sourceOf(ours) !== sourceOf(theirs)) break;
    source += sourceOf(ours);
    // It ends at a closing mark or before a blank. Quotes and delimiters may be the table's own.
    const isBeforeBlank = header[ours.index + ours[0].length] === ' ' && row[theirs.index + theirs[0].length] === ' ';
    if (/[:>\])]$/.test(ours[0]) || (isBeforeBlank && !/[\s|│┃║"',;]$/.test(ours[0]))) shared = source;
  }
  return shared ? new RegExp(`^${shared}`) : undefined;
}

/** Where the text after the prefix starts, or -1 if the line lacks it. */
export function endOfPrefix(line: string, prefix: RegExp | undefined): number {
  return prefix ? (prefix.exec(line)?.[0].length ?? -1) : 0;
}

function sourceOf(piece: RegExpMatchArray): string {
  return VARYING.find((_, at) => piece[at + 1] !== undefined) ?? escaped(piece[0]);
}
