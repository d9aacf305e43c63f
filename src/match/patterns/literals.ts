import type { AST } from '@eslint-community/regexpp';
import { escapeLiteral } from './dialect.ts';
import { parse } from './syntax.ts';

/** Pieces of printable ASCII, of which every match contains at least one, apart from its case if that is ignored. */
export type Clue = string[];

/** Stands in a piece for `\d`. */
export const ANY_DIGIT = '\x7f';
const DIGIT_SET = /^(?:\\d|\[(?:0-9|\\d)\])$/;
/** A group of alternatives multiplies the pieces that run into it. */
const MAX_PIECES = 8;

/** Longer pieces are no rarer in practice, and take longer to compile. */
const MAX_PIECE_LENGTH = 32;

/** Every clue to a match of these alternatives, the most telling first. There may be none, as for `^\w+$`. */
export function cluesTo(alternatives: AST.Alternative[]): Clue[] {
  const branches = alternatives.map(({ elements }) => cluesInSequence(elements));
  return combine(branches);
}

export function cluesToText(text: string): Clue[] {
  return cluesTo(parse(escapeLiteral(text)).alternatives);
}

/** Some text that every match contains. It is empty if there is none. */
export function sureText(clues: Clue[]): string {
  const [piece = ''] = clues.find(({ length }) => length === 1) ?? [];
  return piece
    .split(ANY_DIGIT)
    .reduce((longest, part) => (part.length > longest.length ? part : longest))
    .trimStart();
}

/** The source of a regular expression for a piece. */
export function sourceOf(piece: string): string {
  return piece.split(ANY_DIGIT).map(escapeLiteral).join('\\d');
}

/** Given the clues to each of several things, the clues to any one of them. */
export function combine(branches: Clue[][]): Clue[] {
  if (branches.some((clues) => clues.length === 0)) return [];
  const length = Math.max(0, ...branches.map((clues) => clues.length));
  return Array.from({ length }, (_, index) => branches.flatMap((clues) => clues[index % clues.length] ?? []));
}

/** One of these texts starts every match of something, and may be all of it. */
interface Start {
  texts: string[];
  isWhole: boolean;
}

function cluesInSequence(elements: AST.Element[]): Clue[] {
  const clues: Clue[] = [];
  for (let rest = elements.map(startOf); rest.length > 0; ) {
    const { texts, taken } = joined(rest);
    if (texts.every(Boolean)) clues.push(texts);
    rest = rest.slice(Math.max(taken, 1));
  }
  for (const each of elements) {
    const element = each.type === 'Quantifier' && each.min > 0 ? each.element : each;
    if (isGroup(element)) clues.push(...cluesTo(element.alternatives));
  }
  const distinct = new Map(clues.map((clue) => [clue.join('\n'), clue]));
  return [...distinct.values()].sort((a, b) => shortest(b) - shortest(a));
}

function startOf(element: AST.Element): Start {
  const character = element.type === 'Character' ? String.fromCodePoint(element.value) : '';
  if (/[ -~]/.test(character)) return { texts: [character], isWhole: true };
  if (DIGIT_SET.test(element.raw)) return { texts: [ANY_DIGIT], isWhole: true };
  if (element.type === 'Quantifier') {
    const once = startOf(element.element);
    if (element.min === 0 && element.max === 1 && once.isWhole) return { texts: ['', ...once.texts], isWhole: true };
    const { texts, taken } = joined(Array(Math.min(element.min, MAX_PIECE_LENGTH)).fill(once));
    return { texts, isWhole: taken === element.max };
  }
  if (!isGroup(element)) return { texts: [''], isWhole: false };
  const branches = element.alternatives.map(({ elements }) => joined(elements.map(startOf)));
  return { texts: branches.flatMap(({ texts }) => texts), isWhole: branches.every(({ isWhole }) => isWhole) };
}

/** The start of these things in a row. `taken` is how many of them it spells out in full. */
function joined(starts: Start[]): Start & { taken: number } {
  let texts = [''];
  let taken = 0;
  for (const next of starts) {
    const longer = texts.flatMap((text) => next.texts.map((each) => text + each));
    if (longer.length > MAX_PIECES || longer.some(({ length }) => length > MAX_PIECE_LENGTH)) break;
    texts = longer;
    if (!next.isWhole) break;
    taken++;
  }
  return { texts: [...new Set(texts)], isWhole: taken === starts.length, taken };
}

function isGroup(node: AST.Node): node is AST.Group | AST.CapturingGroup {
  return node.type === 'Group' || node.type === 'CapturingGroup';
}

/** Blanks and digits are everywhere, so they count for little. */
function shortest(clue: Clue): number {
  return Math.min(...clue.map((piece) => piece.trim().replaceAll(ANY_DIGIT, '').length + piece.length / 2));
}
