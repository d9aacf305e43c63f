/** What stands around a table in each of its lines. */
import { isDigitAt } from '../../../numbers.ts';

const MAX_PREFIX_LENGTH = 200;
/** Numbers, log levels and the words of a date change from line to line, and numbers may be padded. */
const VARYING =
  / *\d+|\b(?:DEBUG|INFO|WARNING|WARN|[AP]M|Mon|Tue|Wed|Thu|Fri|Sat|Sun|Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)\b/y;
const TAG = /^ {0,8}[A-Za-z]{2,12}(?: [A-Za-z]{2,12})?[:>](?= )/;
const PROGRESS_BAR = /: +\d+%[ |].*/s;

/** What a header's rows have in front, and the header without that. */
export function frameOf(headerLine: string, row: string): { prefix: string; headings: string; isTagged: boolean } {
  const header = bodyOf(headerLine, '') as string;
  const prefix = sharedPrefix(header, bodyOf(row, '') as string);
  const [ours, theirs] = [TAG.exec(header)?.[0], TAG.exec(row)?.[0]];
  if (ours && theirs && prefix.length < ours.length && goTogether(ours, theirs)) {
    return {
      prefix: theirs,
      headings: (' '.repeat(Math.max(ours.length, theirs.length)) + header.slice(ours.length)).slice(theirs.length),
      isTagged: true,
    };
  }
  return { prefix, headings: bodyOf(header, prefix) as string, isTagged: false };
}

export function hasTag(line: string): boolean {
  return TAG.test(line);
}

/** `TITLE:` may head the rows of `ENERGY:`, but `RUN SIZE:` not those of `RUN TIME:`. */
function goTogether(headerTag: string, rowTag: string): boolean {
  const [ours, theirs] = [headerTag, rowTag].map((tag) => tag.slice(0, -1).trim());
  return ours === theirs || !theirs?.includes(' ');
}

/** The rank, time or log level that a header has in front, if the row has its like. */
function sharedPrefix(header: string, row: string): string {
  let length = 0;
  walkAlike(header.slice(0, MAX_PREFIX_LENGTH), row, (inHeader, inRow) => {
    // It ends at a closing mark or before a blank. Quotes and delimiters may be the table's own.
    const last = header[inHeader - 1] as string;
    if (':>])'.includes(last) || (header[inHeader] === ' ' && row[inRow] === ' ' && !' \t|"\',;'.includes(last))) {
      length = inHeader;
    }
  });
  return header.slice(0, length);
}

/** The line without the prefix, and without a progress bar at its end. Undefined if it lacks the prefix. */
export function bodyOf(line: string, prefix: string): string | undefined {
  const start = prefix ? endOfPrefix(line, prefix) : 0;
  if (start < 0) return undefined;
  const body = line.slice(start);
  return /[%│┃║]/.test(body) ? body.replace(PROGRESS_BAR, '').replace(/[│┃║]/g, '|') : body;
}

function endOfPrefix(line: string, prefix: string): number {
  let end = -1;
  walkAlike(prefix, line, (inPrefix, inLine) => {
    if (inPrefix === prefix.length) end = inLine;
  });
  return end;
}

/** Goes along two lines for as long as they are alike, and tells how far it is in each. */
function walkAlike(a: string, b: string, onStep: (inA: number, inB: number) => void): void {
  for (let inA = 0, inB = 0; inA < a.length; onStep(inA, inB)) {
    const endInA = endOfVarying(a, inA);
    const endInB = endInA > inA ? endOfVarying(b, inB) : inB;
    if (endInB > inB && isDigitAt(a, endInA - 1) === isDigitAt(b, endInB - 1)) [inA, inB] = [endInA, endInB];
    else if (a[inA++] !== b[inB++]) return;
  }
}

function endOfVarying(line: string, at: number): number {
  VARYING.lastIndex = at;
  return VARYING.test(line) ? VARYING.lastIndex : at;
}
