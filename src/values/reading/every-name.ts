import { copyOf } from '../../text.ts';
import { plainName } from '../names.ts';
import type { Claim } from './claim.ts';
import { isBlank, labelOf, PART_OF_NAME, subjectOf, type Tail, tailAt, wordBefore } from './label.ts';
import { remembered } from './remembered.ts';
import type { Search, TakeLabel } from './search.ts';

export const MAX_WORDS = 6;
const MAX_LETTERS = 80;
const NAME_END = /(?<=[\p{L}\p{M}\p{N}_)\]|%]|\p{L}\.)(?=[\s=:"'<([|]|\.\.|\. )/uy;
/** A quick first search, which takes the character after a word, unless only another word follows. */
const LIKELY_END =
  /[\s=:"'<([|.](?<=[^\s=:,].)(?:(?<=[\s=:])(?=\s*(?:[^\sa-zA-Z]|is|[iI][nN][fF]|[qsQS]?[nN][aA][nN]))|(?<=\.)(?=[. ])|(?<=["'<([|]))/gs;
const NAME_START = new RegExp(String.raw`(?<!${PART_OF_NAME})[\p{L}\d_|]`, 'uy');
const WORD_OF_NAME = /^[^=:;"'{}]*$/;
/** A word without letters, other than the like of `1-4`, or a number with an exponent. */
const AFTER_NUMBER = /(?<=(?:^|[\s=:])(?:[!-@[-`]{1,40}|-?\d[\d.]{0,40}[eE][-+]\d{1,3},?))(?<!(?:^|[\s=:;"'])\d+-\d+)/y;
/** Text after a number in which nothing but the last word can be a label. */
const PLAIN_WORDS = /^[,;]?(?: +(?!is|inf|[qs]?nan)[a-z_]+){1,8}$/i;
const [SPACE, COLON, EQUALS, LAST_DIGIT, CLOSING_BRACKET] = [0x20, 0x3a, 0x3d, 0x39, 0x5d];

/** A name that ends where its lead does. */
interface Name {
  text: string;
  /** As it is written, with all its blanks. */
  length: number;
  wordBefore: string;
  fitsSubject: boolean;
  claim: Claim | undefined;
}

/** Text that ends in names, and comes again and again with other numbers. */
interface Lead {
  names: Name[];
  /** What first stood between its number and the end of the next names. If it comes again, it needs no search. */
  next: { text: RegExp; lead: Lead } | null | undefined;
}

/**
 * Finds every name that a line has. `best val loss = 1` has three: `loss`, `val loss` and `best val loss`.
 * Whether text counts as a name depends on that text alone, so a name that is found once is found wherever it stands.
 */
export class EveryName implements Search {
  readonly claimOf: Search['claimOf'];
  readonly giveUp: (claim: Claim) => void;
  private readonly leadOf = remembered((text): Lead => ({ names: namesIn(text), next: undefined }));

  constructor(claimOf: Search['claimOf'], giveUp: (claim: Claim) => void) {
    this.claimOf = claimOf;
    this.giveUp = giveUp;
  }

  findLabels(line: string, take: TakeLabel): void {
    /** The lead whose number ends at `from`. */
    let before: Lead | undefined;
    for (let from = 0; from < line.length; ) {
      const expected = before?.next && standsAt(line, from, before.next.text) ? before.next : undefined;
      const end = expected ? expected.text.lastIndex : nameEndFrom(line, before ? from - 1 : from);
      if (end < 0) return;
      const tail = tailAt(line, end);
      const lead = tail && (expected?.lead ?? this.leadOf(leadBefore(line, end)));
      if (lead && before && before.next === undefined) before.next = nextOf(line.slice(from, end), lead);
      if (lead) this.takeLabels(lead, line, end, tail, take);
      const numberEnd = tail?.form === '' && Number.isFinite(tail.reading?.value) ? tail.reading?.end : undefined;
      before = numberEnd ? lead : undefined;
      from = numberEnd ?? end;
    }
  }

  hasWord(): boolean {
    return true;
  }

  mayHaveHeading(): boolean {
    return true;
  }

  private takeLabels({ names }: Lead, line: string, end: number, tail: Tail, take: TakeLabel): void {
    for (const name of names) {
      const label = labelOf(line, end - name.length, tail, name.wordBefore);
      if (!label) continue;
      label.fitsSubject = name.fitsSubject;
      name.claim ??= this.claimOf(name.text);
      if (name.claim) take(name.claim, label);
    }
  }
}

function nextOf(text: string, lead: Lead): Lead['next'] {
  return PLAIN_WORDS.test(text) ? { text: new RegExp(copyOf(text), 'y'), lead } : null;
}

function standsAt(line: string, at: number, text: RegExp): boolean {
  text.lastIndex = at;
  return text.test(line);
}

/** The first place past `from` at which a name may end, or -1. */
function nameEndFrom(line: string, from: number): number {
  for (LIKELY_END.lastIndex = from + 1; LIKELY_END.test(line); ) {
    if (isNameEnd(line, LIKELY_END.lastIndex - 1)) return LIKELY_END.lastIndex - 1;
  }
  return -1;
}

function isNameEnd(line: string, end: number): boolean {
  if (line.charCodeAt(end) === SPACE && isLetter(line.charCodeAt(end - 1))) return true;
  NAME_END.lastIndex = end;
  return NAME_END.test(line) && !isAfterNumber(line, end);
}

function isLetter(code: number): boolean {
  return (code | SPACE) >= 0x61 && (code | SPACE) <= 0x7a;
}

function isAfterNumber(line: string, at: number): boolean {
  const code = line.charCodeAt(at - 1);
  const mayEndNumber = (code > SPACE && code <= LAST_DIGIT) || code === CLOSING_BRACKET;
  if (!mayEndNumber || (at > 1 && isLetter(line.charCodeAt(at - 2)))) return false;
  AFTER_NUMBER.lastIndex = at;
  return AFTER_NUMBER.test(line);
}

/** The text back to the last number or sign, which no name reaches over. It comes again with other numbers. */
function leadBefore(line: string, end: number): string {
  let at = end - 1;
  // There is room for the longest name and the word before it.
  for (let letters = 0; at > 0 && letters < 2 * MAX_LETTERS; at--) {
    const code = line.charCodeAt(at);
    if (code !== SPACE) letters++;
    if (code === EQUALS || code === COLON || (code === SPACE && isAfterNumber(line, at))) break;
  }
  return line.slice(at, end);
}

function namesIn(lead: string): Name[] {
  return startsBefore(lead, lead.length).flatMap((start) => {
    const text = plainName(lead.slice(start));
    const length = lead.length - start;
    const commaFits = !text.includes(',') || subjectOf(lead, lead.indexOf(', ', start) + 2) !== undefined;
    const fitsSubject = commaFits && !subjectOf(lead, start);
    return isName(text) ? { text, length, wordBefore: wordBefore(lead, start), fitsSubject, claim: undefined } : [];
  });
}

/** Where a name that ends here may start. It has no number in it, and one word at most before a comma. */
function startsBefore(line: string, end: number): number[] {
  const starts: number[] = [];
  let letters = MAX_LETTERS;
  for (let words = 0, at = end; words < MAX_WORDS && at > 0; words++) {
    const wordEnd = at;
    while (at > 0 && letters > 0 && !isBlank(line, at - 1) && WORD_OF_NAME.test(line[at - 1] as string)) {
      letters--;
      NAME_START.lastIndex = --at;
      if (NAME_START.test(line)) starts.push(at);
    }
    const word = line.slice(at, wordEnd);
    if (!/\p{L}/u.test(word) && !/^\d+-\d+$/.test(word)) return starts.filter((start) => start >= wordEnd);
    if (at === 0 || !isBlank(line, at - 1) || word.endsWith(',')) break;
    while (at > 0 && isBlank(line, at - 1)) at--;
  }
  return starts;
}

/** Its brackets and bars are whole, and none of its words starts with a number, apart from the like of `1-4`. */
function isName(text: string): boolean {
  if (/^[\p{L}_][\p{L}\d_]*$/u.test(text)) return true;
  const outside = text.replace(/\([^()]*\)|\[[^[\]]*\]|\|+[^|\s](?:[^|]*[^|\s])?\|+/g, '_');
  return /\p{L}/u.test(text) && !/[()[\]|]|,\S|(?:^| )[-+]?\.?\d(?!\d*-\d+ )/.test(outside);
}
