/** Which numbers of a line have a label. All patterns here look backwards from a number, in the text of a shape. */
import { readNumberAt } from '../../../numbers.ts';
import { knownUnitAt } from '../../units.ts';
import type { Spot } from '../tokens/line.ts';
import { FOREIGN, type Shape } from '../tokens/shape.ts';
import type { Finding, Label } from './finding.ts';
import { DATE_WORD } from './prose.ts';

const ASSIGNS = String.raw`["']?\s{0,200}(?::=|=>|->|[=:≈])\s{0,200}["']?`;

/** What may stand between a name and its number. The first that fits is taken. */
const SEPARATORS: [form: string, source: string][] = [
  // `force .... 0.5`. Three dots are an ellipsis, as in `loading... 5`.
  ['....', String.raw`(?:\.{4,200}|(?:\. ){3,100}\.?)\s{0,200}(?:[=:]\s*)?|\.{2,3}\s*[=:]\s*`],
  // `loss=0.5`, `"loss": 0.5`, `date: Fri Dec 25 10:00:00`
  ['', `${ASSIGNS}(?:(?:${DATE_WORD},? ){1,2})?`],
  // `velocity = (0.1 0 0)`
  ['(', `${ASSIGNS}[([{] ?`],
  // `<energy> 0.5 </energy>`
  ['', String.raw`> ?(?=\S{1,20} ?</)`],
  // `error < 0.5`
  ['<', String.raw`<\s*`],
  // `error is 0.5`
  ['is', String.raw`(?<=\s)is\s+`],
  // `| reward | 0.5 |`
  ['|', String.raw`\|\s*(?=[^|]{1,30}\|(?![\p{L}|]))`],
  // `loss 0.5`
  ['', String.raw`\s`],
];
const LOOKS_BACK = SEPARATORS.map(([form, source]) => ({ form, regex: lookingBack(source) }));
/** `loss (mean): 0.5` */
const REMARK = lookingBack(String.raw`\([^()]{1,40}\)|\[[^[\]]{1,40}\]`);
const NAME = String.raw`[\p{L}_][^\s,=:()]{0,30}`;
/** `cfl,w,dz= 38.0 9.12 0.04` and `(norm,change): ( 646.5 2.0 )`. Two words with a blank, as `done, loss`, are none. */
const LIST_OF_NAMES = lookingBack(String.raw`(?<![^\s(])(?:(?:${NAME},){1,12}|(?:${NAME}, ){2,12})${NAME}\)?`);
const BETWEEN_BARE_NUMBERS = /^(?:\s+|,\s*)$/;
/** Text that starts like a number. A date takes the time after it along, or it would seem to stand still all day. */
const UNREADABLE =
  /(?:[^\s"')\]}|;]{1,64}?(?=[,.:]?(?:$|[\s"')\]}|;]))|\S{64})(?:(?: \p{Lu}\p{Ll}\p{Ll})?(?: 0)? 0:0[0:.]*)?/uy;

export function labelsOf(shape: Shape): Finding<Label>[] {
  const found: Finding<Label>[] = [];
  const followers = followersIn(shape);
  for (const [index, start] of shape.starts.entries()) {
    const label = labelBefore(shape.text, start, index + 1, followers[index] as number);
    if (!label) continue;
    const nameEnds = listedNameEnds(shape.text, label);
    if (nameEnds.length === 0) found.push(findingAt(shape, isLowerBound(shape, index) ? index + 1 : index, label));
    for (const [at, nameEnd] of nameEnds.entries()) {
      const place = { ...label, nameEnd, remarkEnd: nameEnd, form: '', followers: 0 };
      // With more or fewer numbers than names, nobody can tell which is whose.
      const all = { first: index + 1, last: index + 1 + label.followers, from: 0, to: 0 };
      found.push(
        nameEnds.length === label.followers + 1
          ? findingAt(shape, index + at, place)
          : { place, spot: all, unit: undefined },
      );
    }
  }
  return found;
}

function labelBefore(text: string, numberStart: number, firstNumber: number, followers: number): Label | undefined {
  for (const { form, regex } of LOOKS_BACK) {
    const separator = textBefore(text, numberStart, regex);
    if (!separator) continue;
    const remarkEnd = withoutBlanks(text, numberStart - separator.length);
    const nameEnd = withoutBlanks(text, remarkEnd - textBefore(text, remarkEnd, REMARK).length);
    if (!/\p{L}/u.test(text.slice(Math.max(0, nameEnd - 12), remarkEnd))) return undefined;
    return { kind: 'label', nameEnd, remarkEnd, form, sign: separator.trim(), firstNumber, followers };
  }
  return undefined;
}

/** In `bound: -inf < -291.0 < inf`, the value stands between its bounds. */
function isLowerBound({ texts }: Shape, index: number): boolean {
  return index + 3 < texts.length && [1, 2].every((next) => /^ ?<=? ?$/.test(texts[index + next] as string));
}

/** Where the names end that share one label, if several numbers follow it. */
function listedNameEnds(text: string, { remarkEnd, followers }: Label): number[] {
  const list = followers > 0 ? textBefore(text, remarkEnd, LIST_OF_NAMES) : '';
  const ends = [...list.matchAll(/[^,() ]+/g)].map(
    ({ 0: name, index }) => remarkEnd - list.length + index + name.length,
  );
  return ends;
}

/** For each number, how many follow it with only blanks or a comma between. */
function followersIn({ texts, formats }: Shape): number[] {
  const followers = formats.map(() => 0);
  for (let at = formats.length - 2; at >= 0; at--) {
    if (BETWEEN_BARE_NUMBERS.test(texts[at + 1] as string)) followers[at] = (followers[at + 1] as number) + 1;
  }
  return followers;
}

function findingAt(shape: Shape, index: number, place: Label): Finding<Label> {
  const { text, starts, formats } = shape;
  const start = starts[index] as number;
  const isDate = /\p{L},?$/u.test(place.sign) && place.form === '';
  const reading = isDate || formats[index] === FOREIGN ? undefined : readNumberAt(text, start);
  if (reading) {
    const unit = reading.unit || (text[reading.end] === ' ' && knownUnitAt(text, reading.end + 1)) || '';
    return { place, spot: spotOf(shape, index, reading.end), unit };
  }
  UNREADABLE.lastIndex = start;
  return { place, spot: spotOf(shape, index, start + (UNREADABLE.exec(text)?.[0].length ?? 1)), unit: undefined };
}

/** From the number with this index to this place in the shape's text. */
function spotOf({ starts, formats }: Shape, index: number, end: number): Spot {
  let last = index;
  while ((starts[last + 1] ?? end) < end) last++;
  const to = end - (starts[last] as number) - (formats[last] as string).length;
  return { first: index + 1, last: last + 1, from: 0, to: Math.max(0, to) };
}

function lookingBack(source: string): RegExp {
  return new RegExp(`(?<=(${source}))`, 'uy');
}

function textBefore(text: string, at: number, regex: RegExp): string {
  regex.lastIndex = at;
  return regex.exec(text)?.[1] ?? '';
}

/** Where the text before this place ends, if its blanks are left out. */
function withoutBlanks(text: string, end: number): number {
  let at = end;
  while (at > 0 && /\s/.test(text[at - 1] as string)) at--;
  return at;
}
