import type { Claim } from './claim.ts';
import { labelOf, type Tail, tailAt } from './label.ts';
import { Lead, type Sequel } from './lead.ts';
import { MAX_LETTERS, namesIn } from './names-in.ts';
import { remembered } from './remembered.ts';
import type { Search, TakeLabel } from './search.ts';

const NAME_END = /(?<=[\p{L}\p{M}\p{N}_)\]|%]|\p{L}\.)(?=[\s=:"'<([|]|\.\.|\. )/uy;
/** A quick first search, which takes the character after a word, unless only another word follows. */
const LIKELY_END =
  /[\s=:"'<([|.](?<=[^\s=:,].)(?:(?<=[\s=:])(?=\s*(?:[=:]\s*)?(?:[^\sa-zA-Z=:]|is|[iI][nN][fF]|[qsQS]?[nN][aA][nN]))|(?<=\.)(?=[. ])|(?<=["'<([|]))/gs;
/** A word without letters, other than the like of `1-4`, or a number with an exponent. */
const AFTER_NUMBER = /(?<=(?:^|[\s=:])(?:[!-@[-`]{1,40}|-?\d[\d.]{0,40}[eE][-+]\d{1,3},?))(?<!(?:^|[\s=:;"'])\d+-\d+)/y;
const [SPACE, COLON, EQUALS, LAST_DIGIT, CLOSING_BRACKET] = [0x20, 0x3a, 0x3d, 0x39, 0x5d];

/**
 * Finds every name that a line has. `best val loss = 1` has three: `loss`, `val loss` and `best val loss`.
 * Whether text counts as a name depends on that text alone, so a name that is found once is found wherever it stands.
 */
export class EveryName implements Search {
  readonly hasPhrases = true;
  readonly claimOf: Search['claimOf'];
  readonly giveUp: (claim: Claim) => void;
  private readonly leadOf = remembered((text) => new Lead(namesIn(text)));
  private nextLine: Sequel | undefined;

  constructor(claimOf: Search['claimOf'], giveUp: (claim: Claim) => void) {
    this.claimOf = claimOf;
    this.giveUp = giveUp;
  }

  findLabels(line: string, take: TakeLabel): void {
    /** What may come at `from`. */
    let sequel = this.nextLine;
    for (let from = 0, isFirst = true; from < line.length; ) {
      const expectedEnd = sequel?.endIn(line, from);
      const end = expectedEnd ?? nameEndFrom(line, from);
      if (end < 0) return;
      const tail = tailAt(line, end);
      if (!tail) {
        from = end + 1;
        sequel = undefined;
        continue;
      }
      const lead = (expectedEnd && sequel?.lead) || this.leadOf(leadBefore(line, end));
      if (!expectedEnd) sequel?.learn(line.slice(from, end), lead);
      if (isFirst) this.nextLine = lead.nextLine;
      isFirst = false;
      this.takeLabels(lead, line, end, tail, take);
      const numberEnd = !tail.form && Number.isFinite(tail.reading?.value) ? tail.reading?.end : undefined;
      from = numberEnd ?? end + 1;
      sequel = numberEnd ? lead.inLine : undefined;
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

/** The first place from here on at which a name may end, or -1. */
function nameEndFrom(line: string, from: number): number {
  for (LIKELY_END.lastIndex = from; LIKELY_END.test(line); ) {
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
