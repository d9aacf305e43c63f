import { plainName } from '../names.ts';
import type { Claim } from './claim.ts';
import { isBlank, type Label, labelOf, PART_OF_NAME, tailAt } from './label.ts';
import type { Search } from './search.ts';

export const MAX_WORDS = 6;
const MAX_LETTERS = 80;
const NAME_END = /(?:[\p{L}\p{M}\p{N}_)\]|%]|(?<=\p{L})\.)(?=[\s=:"'<([|]|\.\.|\. )/gu;
const NAME_START = new RegExp(String.raw`(?<!${PART_OF_NAME})[\p{L}\d_|]`, 'uy');
const WORD_OF_NAME = /^[^=:;"'{}]*$/;

/**
 * Finds every name that a line has. `best val loss = 1` has three: `loss`, `val loss` and `best val loss`.
 * Whether text counts as a name depends on that text alone, so a name that is found once is found wherever it stands.
 */
export class EveryName implements Search {
  readonly claimOf: Search['claimOf'];
  readonly giveUp: (claim: Claim) => void;

  constructor(claimOf: Search['claimOf'], giveUp: (claim: Claim) => void) {
    this.claimOf = claimOf;
    this.giveUp = giveUp;
  }

  findLabels(line: string, take: (claim: Claim, labels: Label[]) => void): void {
    const found = new Map<Claim, Label[]>();
    for (NAME_END.lastIndex = 0; NAME_END.test(line); ) {
      const end = NAME_END.lastIndex;
      const tail = tailAt(line, end);
      if (!tail) continue;
      for (const start of startsBefore(line, end)) {
        const name = plainName(line.slice(start, end));
        const label = isName(name) ? labelOf(line, start, tail) : undefined;
        const claim = label && this.claimOf(name);
        if (label && claim && !found.get(claim)?.push(label)) found.set(claim, [label]);
      }
    }
    for (const [claim, labels] of found) take(claim, labels);
  }

  mayHaveHeading(): boolean {
    return true;
  }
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
