/** Whether a line of text heads a line of numbers. */
import { isLikeMessage, isSentence } from '../prose.ts';
import { fitDelimited } from './delimited.ts';
import { bodyOf, frameOf, hasTag } from './prefix.ts';
import { type Fit, holdsLimitsOrTotals, numbersIn, type Row } from './row.ts';
import { fitSpaced } from './spaced.ts';

/** A header is forgotten unless a row comes within this many lines of text. */
export const MAX_LINES_TO_FIRST_ROW = 10;
export const MAX_HEADER_LINES = 3;
/** A label with its number, or a number in a field of its own. Each form starts at a sign, which is quick to find. */
const HAS_VALUE =
  /[=:] +[-+]?\.?\d[\d.eE+-]*(?:,? |$)|: \d+:\d\d:\d\d$|\.(?<=(?:=|\D:|: ['"]| {2})[-+]?\d*\.)\d+(?![\d\])])|[-+](?<=\d[eE].)\d/;
/** A number starts the line or a field, or follows another. */
const HAS_CELL =
  /(?:^|[,;|│\t]) *["']?[-+−]?(?:\.?\d|nan|inf|\*\*)|(?:[\d*-]\S?|nan|inf)\s+[-+−]?(?:\.?\d|nan|inf|\*)/i;
const OWN_TAG = /^\s*(?!warn|error|note)[a-z]+:(?= )/i;
const RULE_OR_BLANK = /^[^\p{L}\d]*$/u;

/** A header that has met its first row. */
export interface Start extends Fit {
  prefix: string;
  /** The prefix is the rows' own tag, which the header does not share. */
  isTagged: boolean;
  /** The further lines of the header. */
  below: string[];
}

/** For a line with no value. */
export function mayBeHeader(line: string): boolean {
  return /\p{L}/u.test(line) && !isSentence(line);
}

/** Such a line heads nothing. */
export function hasValue(line: string): boolean {
  return HAS_VALUE.test(line);
}

export function mayBeRow(line: string): boolean {
  return HAS_CELL.test(line);
}

export function hasDecimalsInARow(line: string): boolean {
  return /\d\.\d+(?:[ed][-+]\d+)?\s+-?\d/i.test(line);
}

export function isRuleOrBlank(line: string): boolean {
  return RULE_OR_BLANK.test(line);
}

/** `between` are the lines since the header. */
export function startOf(header: string, between: string[], line: string): Start | undefined {
  const { prefix, headings, isTagged } = frameOf(header, line);
  const body = bodyOf(line, prefix) as string;
  const fit = holdsLimitsOrTotals(body) ? undefined : fitOf(headings, body);
  if (!fit || (isTagged && fit.row.tag)) return undefined;
  const { layout, row } = fit;
  // Lines with other tags are other tables'.
  const lines = between.flatMap((each) => bodyOf(each, prefix) ?? (isTagged && hasTag(each) ? [] : each));
  const below: string[] = [];
  for (const each of lines.slice(0, MAX_HEADER_LINES - 1)) {
    if (
      isRuleOrBlank(each) ||
      hasValue(each) ||
      /\d\.\d|[*!]{2}|\* \*|--{3}|=/.test(each) ||
      !layout.wordsUnder(each, row)
    )
      break;
    below.push(each);
  }
  const texts = lines.filter((each) => !isRuleOrBlank(each) && !holdsLimitsOrTotals(each));
  const title = textsOf(row).join(' ');
  const others = texts.slice(below.length);
  if (others.length > 0 && !mayWaitFor(row, title, others)) return undefined;
  const isBetter = (text: string, at: number): boolean => {
    const rival = rivalOf(text, body, row);
    if (!rival) return false;
    if (sharesHeadings(rival, row)) return true;
    return rival.isAligned && row.isAligned ? at >= below.length : rival.isAligned || isLikeMessage(title);
  };
  return texts.some(isBetter) ? undefined : { layout, row, prefix, isTagged, below };
}

/** Other text may come between a header and its first row. The less sure the fit, the less so. */
function mayWaitFor(row: Row, title: string, others: string[]): boolean {
  const otherRows = others.filter((each) => !/^\s*\p{L}{3}/u.test(each) && hasDecimalsInARow(each));
  // A row of limits may have no label, but then it leaves the first column blank.
  const mayBeLimits = (line: string): boolean => line.search(/\S/) >= (row.cells[0]?.end ?? Infinity);
  if (row.isAligned && row.headings.length > 1) return otherRows.every(mayBeLimits);
  return row.isPlain && otherRows.length === 0 && !isLikeMessage(title) && !/\.\d*[1-9]/.test(row.cells[0]?.text ?? '');
}

function fitOf(headerLine: string, line: string): Fit | undefined {
  if (hasValue(headerLine) || !mayBeHeader(headerLine) || headerLine.includes(' = ')) return undefined;
  const header = headerLine.replace(/^\s*[#%@!]+(?=\s)|^\s*#+/, blanked);
  const fit = fitDelimited(header, line) ?? fitSpaced(header, line);
  return fit ?? (OWN_TAG.test(header) ? fitSpaced(header.replace(OWN_TAG, blanked), line) : undefined);
}

/** The line as the header of this row in place of another, which it must explain as well. */
export function rivalOf(text: string, line: string, row: Row): Row | undefined {
  const rival = fitOf(text, line)?.row;
  return rival && numbersIn(rival) >= numbersIn(row) ? rival : undefined;
}

function blanked(text: string): string {
  return text.replace(/\S/g, ' ');
}

/** Whether two headers are versions of each other. */
export function sharesHeadings(a: Row, b: Row): boolean {
  const [ours, theirs] = [textsOf(a), new Set(textsOf(b))];
  return ours[0] === textsOf(b)[0] || ours.filter((text) => theirs.has(text)).length > Math.max(1, ours.length / 2);
}

export function textsOf({ headings }: Row): string[] {
  return headings.map(({ text }) => text).filter(Boolean);
}
