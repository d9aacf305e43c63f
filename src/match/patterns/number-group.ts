import type { AST } from '@eslint-community/regexpp';
import { isDigitAt, mayBeInNumber, numbersAround } from '../../numbers.ts';
import type { Engine, Found } from './engines.ts';
import { type Neighbour, neighboursOf, type Side, type Single } from './neighbours.ts';
import { ancestorsOf, nodesOf } from './syntax.ts';

const SPACE = 0x20;

/**
 * A group that is read as a number. Where it has caught only a part of one, as `[\d.]+` does of `-1.5e+09`, it is
 * given the rest, because the part is a wrong value. What the pattern spells out beside the group stays outside it.
 */
export class NumberGroup {
  private readonly capture: number;
  /** For a side on which the number may go on: the characters there that the pattern spells out. */
  private readonly spelled: Record<Side, RegExp | undefined>;
  private readonly endsPattern: boolean;
  /** A group such as `\d{4}` takes the year out of `20240131` on purpose, so it is not widened. */
  private readonly hasFixedWidth: boolean;

  constructor(group: AST.CapturingGroup, capture: number, ignoreCase: boolean) {
    this.capture = capture;
    this.spelled = {
      before: spelledAmong(neighboursOf(group, 'before'), ignoreCase),
      after: spelledAmong(neighboursOf(group, 'after'), ignoreCase),
    };
    this.endsPattern = endsPattern(group);
    this.hasFixedWidth = !nodesOf(group).some((node) => node.type === 'Quantifier' && node.max > node.min);
  }

  get mayBeCut(): boolean {
    return this.spelled.before !== undefined || this.spelled.after !== undefined;
  }

  /** Widens the capture, and the match with it. */
  complete(text: string, found: Found, engine: Engine): void {
    const part = found.captures[this.capture];
    if (!part) return;
    const start = this.endsPattern ? found.end - part.length : engine.locate(text, found, this.capture);
    const end = start + part.length;
    const goesBack = mayGoOn('before', this.spelled.before, text, start - 1);
    const goesOn = mayGoOn('after', this.spelled.after, text, end);
    if (!(goesBack || goesOn) || !/\d/.test(part)) return;

    let [from, to] = [start, end];
    for (const number of numbersAround(text, start, end)) {
      if (this.hasFixedWidth && /^\d+$/.test(text.slice(number.start, number.end))) continue;
      if (goesBack && number.start < start && start < number.end) from = number.start;
      if (goesOn && number.start < end && end < number.end) to = number.end;
    }
    found.captures[this.capture] = text.slice(from, to);
    found.end = Math.max(found.end, to);
  }
}

/** Nothing follows it but the ends of other groups. */
function endsPattern(group: AST.CapturingGroup): boolean {
  return ancestorsOf(group).every((node, at, all) => {
    if (node.type === 'Alternative') return node.elements.at(-1) === (all[at - 1] ?? group);
    return node.type !== 'Quantifier' && node.type !== 'Assertion';
  });
}

function mayGoOn(side: Side, spelled: RegExp | undefined, text: string, index: number): boolean {
  if (!spelled || index < 0 || index >= text.length || text.charCodeAt(index) === SPACE) return false;
  const character = text.charAt(index);
  const fits = character === ',' ? side === 'after' && isDigitAt(text, index + 1) : mayBeInNumber(character);
  return fits && !spelled.test(character);
}

/** Undefined if the pattern spells out all that can stand there. */
function spelledAmong(neighbours: Neighbour[], ignoreCase: boolean): RegExp | undefined {
  const characters = neighbours.filter((each) => each !== 'nothing');
  const spelled = characters.flatMap((each) => (each === 'anything' || isWildcard(each) ? [] : each.raw));
  if (spelled.length === characters.length) return undefined;
  return new RegExp(spelled.join('|') || '[]', ignoreCase ? 'iu' : 'u');
}

function isWildcard(node: Single): boolean {
  if (node.type === 'Character') return false;
  if (node.type === 'CharacterClass') return node.negate;
  return node.kind === 'any' || node.kind === 'word' || node.negate;
}
