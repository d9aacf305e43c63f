/** The names that `--list` reads: all that a label may be read as. */
import { plainName } from '../names.ts';
import type { Choice } from '../reading/choice/choice.ts';
import type { NamedOffer, Names } from '../reading/choice/names.ts';
import { labelOffer, type Offer, PART_OF_NAME, subjectOf } from '../reading/choice/offer.ts';
import type { Column, Finding, Label } from '../reading/findings/finding.ts';
import { isOpenEnded } from '../reading/findings/prose.ts';
import type { Line } from '../reading/tokens/line.ts';

const MAX_WORDS = 6;
const MAX_LENGTH = 120;
const NAME_START = new RegExp(String.raw`(?<!${PART_OF_NAME})[\p{L}\d_|]|(?<!\S)\S`, 'gu');
/** The longest text that may be a name. Each word has a letter, and one word at most stands before a comma. */
const WORD = String.raw`[^\s=:;"'{}]`;
const LONGEST_NAME = new RegExp(
  String.raw`(?<=((?:${WORD}{1,80},\s+|0-0 )?(?:(?=${WORD}*\p{L})${WORD}{1,80}(?<!,)\s+){0,${MAX_WORDS - 1}}${WORD}{1,80}))`,
  'uy',
);

/**
 * `best val loss = 1` has three names: `loss`, `val loss` and `best val loss`. Only the last is listed for this label,
 * but the others may be listed for another, and must then have all the samples that a condition would give them.
 */
export class EveryName implements Names {
  readonly choiceOf: (name: string) => Choice | undefined;
  readonly giveUp: (columns: Column[]) => void;

  constructor(choiceOf: EveryName['choiceOf'], giveUp: EveryName['giveUp']) {
    this.choiceOf = choiceOf;
    this.giveUp = giveUp;
  }

  offersOf(finding: Finding<Label>, line: Line): NamedOffer[] {
    const { nameEnd, remarkEnd, form, firstNumber } = finding.place;
    const { text, starts } = line.shape;
    const offers: NamedOffer[] = [];
    let hasBest = false;
    for (const end of form === '(' ? [] : new Set([nameEnd, remarkEnd])) {
      // A name has no number in it, apart from the like of `1-4` in front.
      const lastNumber = starts[numbersBefore(starts, firstNumber, end) - 1] ?? -1;
      for (const start of startsBefore(text, end)) {
        const hasRange = text.startsWith('0-0 ', start) && lastNumber === start + 2;
        const name = plainName(hasRange ? line.withNumbers(start, end) : text.slice(start, end));
        const isAllowed = (hasRange || start > lastNumber) && isName(name);
        const offer = isAllowed ? labelOffer(line.shape, finding, start, end) : undefined;
        const choice = offer && this.choiceOf(name);
        if (!offer || !choice) continue;
        if (hasRange) offer.nameWithNumbers = name;
        // In `charge   (target): 5`, the remark is no name by itself.
        const isRemark = start >= nameEnd && /\p{L}/u.test(text[nameEnd - 1] ?? '');
        offer.isBest = !hasBest && !isRemark && isWhole(name, offer, text);
        hasBest ||= offer.isBest;
        offers.push({ choice, offer });
      }
    }
    return offers;
  }

  hasWord(): boolean {
    return true;
  }

  wants(): boolean {
    return true;
  }
}

/** Where a name that ends here may start, the nearest first. */
function startsBefore(text: string, end: number): number[] {
  const from = Math.max(0, end - MAX_LENGTH);
  const near = text.slice(from, end);
  LONGEST_NAME.lastIndex = near.length;
  const first = near.length - (LONGEST_NAME.exec(near)?.[1]?.length ?? 0);
  const starts = [...near.matchAll(NAME_START)].filter(({ index }) => index >= first && (index > 0 || from === 0));
  return starts.map(({ index }) => from + index).reverse();
}

/** How many numbers start before this place, which is not after the number `limit`. */
function numbersBefore(starts: number[], limit: number, end: number): number {
  let count = limit;
  while (count > 0 && (starts[count - 1] as number) >= end) count--;
  return count;
}

/** Its brackets and bars are whole. */
function isName(text: string): boolean {
  const outside = text.replace(/\([^()]*\)|\[[^[\]]*\]|\|+[^|\s](?:[^|]*[^|\s])?\|+/g, '_');
  return /\p{L}/u.test(text) && !/[()[\]|]|,\S|,$/.test(outside);
}

/** No word before the name belongs to it, nor a remark after it. It has the line's subject, if there is one. */
function isWhole(name: string, { label }: Offer, text: string): boolean {
  if (!label || isOpenEnded(name) || subjectOf(text, label.start)) return false;
  // The number in `(step 5)` changes from line to line, so such a remark is no part of a name.
  if (label.remark && !/[\s=:([]0/.test(label.remark)) return false;
  if (name.includes(',')) return subjectOf(text, text.indexOf(', ', label.start) + 2) !== undefined;
  return !label.qualifier || name.split(' ').length === MAX_WORDS;
}
