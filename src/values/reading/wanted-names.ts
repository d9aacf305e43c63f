import { nameSource } from '../names.ts';
import type { Claim } from './claim.ts';
import { isBlank, labelOf, PART_OF_NAME, tailAt } from './label.ts';
import type { Search, TakeLabel } from './search.ts';
import { SUMMARY_WORDS } from './summary.ts';

/** Looks for the names that conditions have. */
export class WantedNames implements Search {
  /** The lines that matter are found by these. */
  readonly words: string[];
  readonly hasPhrases: boolean;
  private readonly ignoreCase: boolean;
  private readonly claims = new Map<string, Claim>();
  private readonly finders: { wordLengths: number[]; claim: Claim; regex: RegExp }[] = [];
  private readonly anyWord: RegExp;
  private readonly anyHeading: RegExp;

  constructor(names: { name: string; claim: Claim }[], ignoreCase: boolean) {
    const flags = ignoreCase ? 'iu' : 'u';
    this.ignoreCase = ignoreCase;
    // A name's other words may stand below its first, in a header of several lines.
    const firstWords = names.map(({ name }) => name.split(' ')[0] as string);
    const wholeWords = firstWords.map(nameSource).map((word) => `${word}(?<![\\p{L}_]${word})(?![\\p{L}_])`);
    this.words = [...names.map(({ name }) => longestWordOf(name)), ...SUMMARY_WORDS];
    this.hasPhrases = names.some(({ name }) => name.includes(' '));
    this.anyWord = new RegExp([...firstWords.map(nameSource), ...SUMMARY_WORDS].join('|'), flags);
    this.anyHeading = new RegExp(wholeWords.join('|'), flags);
    for (const { name, claim } of names) {
      const source = nameSource(name);
      // The name comes first, since V8 finds a literal start much faster than a lookbehind.
      const regex = new RegExp(`${source}(?<!${PART_OF_NAME}${source})(?!\\w)`, `g${flags}`);
      this.finders.push({ wordLengths: name.split(' ').map(({ length }) => length), claim, regex });
      this.claims.set(ignoreCase ? name.toLowerCase() : name, claim);
    }
  }

  claimOf(name: string): Claim | undefined {
    return this.claims.get(this.ignoreCase ? name.toLowerCase() : name);
  }

  findLabels(line: string, take: TakeLabel): void {
    for (const { wordLengths, claim, regex } of this.finders) {
      regex.lastIndex = 0;
      while (regex.test(line)) {
        const tail = tailAt(line, regex.lastIndex);
        const label = tail && labelOf(line, startOf(wordLengths, line, regex.lastIndex), tail);
        if (label) take(claim, label);
      }
    }
  }

  hasWord(line: string): boolean {
    return this.anyWord.test(line);
  }

  mayHaveHeading(line: string): boolean {
    return this.anyHeading.test(line);
  }
}

/** It is likely to be the rarest. */
function longestWordOf(name: string): string {
  return name.split(' ').reduce((longest, word) => (word.length > longest.length ? word : longest));
}

/** Where the name that ends here starts. Each of its blanks may stand for several. */
function startOf(wordLengths: number[], line: string, end: number): number {
  let at = end;
  for (let word = wordLengths.length - 1; word > 0; word--) {
    at -= wordLengths[word] as number;
    while (isBlank(line, at - 1)) at--;
  }
  return at - (wordLengths[0] as number);
}
