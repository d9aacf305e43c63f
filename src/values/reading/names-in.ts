/** Which names the text before a number may be read as. */
import { plainName } from '../names.ts';
import type { Claim } from './claim.ts';
import { isBlank, PART_OF_NAME, subjectOf, wordBefore } from './label.ts';

export const MAX_WORDS = 6;
export const MAX_LETTERS = 80;
const NAME_START = new RegExp(String.raw`(?<!${PART_OF_NAME})[\p{L}\d_|]`, 'uy');
const WORD_OF_NAME = /^[^=:;"'{}]*$/;

/** A name that ends where its lead does. */
export interface Name {
  text: string;
  /** As it is written, with all its blanks. */
  length: number;
  wordBefore: string;
  fitsSubject: boolean;
  claim: Claim | undefined;
}

export function namesIn(lead: string): Name[] {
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
