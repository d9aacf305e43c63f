import { nameSource } from '../../names.ts';
import type { Column, Finding, Label } from '../findings/finding.ts';
import { SUMMARY_WORDS } from '../findings/summaries.ts';
import { type Line, spotOfNumber } from '../tokens/line.ts';
import { piecesOf, shapeOf } from '../tokens/shape.ts';
import type { Choice } from './choice.ts';
import type { NamedOffer, Names } from './names.ts';
import { columnOffer, labelOffer, type Offer, PART_OF_NAME, RANKS } from './offer.ts';

/** One way in which a wanted name may stand in a label. */
interface Spelling {
  choice: Choice;
  text: string;
  /** Looks back from the end of a label, in the text of a shape. */
  regex: RegExp;
  hasNumbers: boolean;
  /** The 2 in `energy[2]`. */
  index: number | undefined;
}

const INDEXED = /^(.*\S)\[([1-9]\d*)\]$/;

/** The names that conditions have. */
export class WantedNames implements Names {
  /** A line that has none of these gives nothing, unless a table or a summary is under way. */
  readonly words: string[];
  private readonly ignoreCase: boolean;
  private readonly choices = new Map<string, Choice>();
  private readonly spellings: Spelling[] = [];
  private readonly anyWord: RegExp;
  private readonly anyName: RegExp;

  constructor(names: { name: string; choice: Choice }[], ignoreCase: boolean) {
    const flags = ignoreCase ? 'i' : '';
    this.ignoreCase = ignoreCase;
    for (const { name, choice } of names) {
      const [, label, index] = INDEXED.exec(name) ?? [];
      this.choices.set(this.keyOf(name), choice);
      this.spellings.push(spellingOf(choice, name, undefined, flags));
      if (label) this.spellings.push(spellingOf(choice, label, Number(index), flags));
    }
    const words = this.spellings.map(({ text }) => (/^column\(\d+\)$/.test(text) ? '' : longestWordOf(text)));
    this.words = [...new Set([...words, ...SUMMARY_WORDS])];
    this.anyWord = new RegExp(words.map(nameSource).join('|'), flags);
    this.anyName = new RegExp(
      `(?:^| )(?:${this.spellings.map(({ text }) => nameSource(text)).join('|')})(?:$| )`,
      flags,
    );
  }

  choiceOf(name: string): Choice | undefined {
    return this.choices.get(this.keyOf(name));
  }

  offersOf(finding: Finding<Label>, line: Line): NamedOffer[] {
    const { nameEnd, remarkEnd, form } = finding.place;
    const offers: NamedOffer[] = [];
    for (const { choice, text, regex, hasNumbers, index } of this.spellings) {
      const found = index ? numberAfter(finding, index, line) : form === '(' ? undefined : finding;
      for (const end of !found ? [] : index || nameEnd === remarkEnd ? [remarkEnd] : [remarkEnd, nameEnd]) {
        regex.lastIndex = end;
        const name = regex.exec(line.shape.text)?.[1];
        const offer = found && name ? labelOffer(line.shape, found, end - name.length, end) : undefined;
        if (!offer) continue;
        if (hasNumbers) offer.nameWithNumbers = text;
        offers.push({ choice, offer: index ? asPart(offer) : offer });
      }
    }
    return offers;
  }

  partsOf({ place, spot }: Finding<Column>): NamedOffer[] {
    return this.spellings.flatMap(({ choice, text, index }) => {
      const fullness = index ? place.names.findIndex((name) => this.keyOf(name) === this.keyOf(text)) : -1;
      const at = spot.first + (index ?? 0) - 1;
      if (fullness < 0 || spot.first === 0 || at > spot.last) return [];
      const offer = columnOffer({ place, spot: spotOfNumber(at), unit: '' }, fullness);
      return { choice, offer: asPart(offer) };
    });
  }

  hasWord(text: string): boolean {
    return this.anyWord.test(text);
  }

  /** A heading of several words may yet turn out to be two. */
  wants(columns: Column[], lowerLines: Line[]): boolean {
    const hasName = ({ names }: Column): boolean => names.some((name) => this.anyName.test(name));
    return columns.some(hasName) || lowerLines.some(({ text }) => this.hasWord(text));
  }

  private keyOf(name: string): string {
    return this.ignoreCase ? name.toLowerCase() : name;
  }
}

function spellingOf(choice: Choice, text: string, index: number | undefined, flags: string): Spelling {
  const shape = shapeOf(piecesOf(text));
  // What is a number by itself may be a word in a label, as in `nan = 3`.
  const regex = new RegExp(`(?<=(?<!${PART_OF_NAME})(${nameSource(shape.text)}|${nameSource(text)}))`, `uy${flags}`);
  return { choice, text, regex, hasNumbers: shape.formats.length > 0, index };
}

/** For `energy[2]`: the number with this index after the label, counted from 1. */
function numberAfter({ place }: Finding<Label>, index: number, line: Line): Finding<Label> | undefined {
  const at = place.firstNumber + index - 1;
  if (at > line.count) return undefined;
  const form = place.form === '(' ? '' : place.form;
  return { place: { ...place, form, followers: 0 }, spot: spotOfNumber(at), unit: '' };
}

/** A label or a heading that is itself called `x[2]` comes first. */
function asPart(offer: Offer): Offer {
  return { ...offer, rank: offer.rank + RANKS.part, key: `${offer.key}[]` };
}

/** It is likely to be the rarest. */
function longestWordOf(name: string): string {
  return name.split(' ').reduce((longest, word) => (word.length > longest.length ? word : longest));
}
