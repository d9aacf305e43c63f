import type { AST } from '@eslint-community/regexpp';
import { fromBasicGrep } from '../match/patterns/basic-grep.ts';
import { escapeLiteral } from '../match/patterns/dialect.ts';
import { neighboursOf } from '../match/patterns/neighbours.ts';
import { canBeEmpty, nodesOf } from '../match/patterns/syntax.ts';
import { ifValid, WrittenPattern } from '../match/patterns/written-pattern.ts';
import type { Notice } from '../messages/catalogue.ts';

type Code = Extract<Notice, { option: string; pattern: string }>['code'];

/** Each gives the mended pattern if it sees its mistake, or true if it sees the mistake and knows no fix. */
const CHECKS: [Code, (pattern: WrittenPattern) => string | boolean | undefined][] = [
  ['escaped-operator', ({ text }) => fromBasicGrep(text)],
  ['unclosed-class', unclosedPosixClass],
  ['word-in-brackets', wordInBrackets],
  ['empty-alternative', emptyAlternative],
  ['colour-in-pattern', ({ syntax }) => syntax.alternatives.some(needs('\x1b'))],
  ['line-end-in-pattern', neededLineEnd],
  ['anchor-inside', anchorInside],
  ['shell-star', shellStar],
  ['text-in-parentheses', textInParentheses],
  ['slashes-in-pattern', ({ text }) => /^\/.+\/[gim]*$/.test(text)],
];

/** The first mistake in a valid pattern. A false hint teaches people to ignore them all, so each needs plain signs. */
export function patternHint(option: string, text: string): Notice | undefined {
  const pattern = new WrittenPattern(text);
  for (const [code, check] of CHECKS) {
    const fix = check(pattern);
    if (fix) return { code, option, pattern: text, fix: fix === true || fix === text ? undefined : ifValid(fix) };
  }
  return undefined;
}

function unclosedPosixClass(pattern: WrittenPattern): string | undefined {
  return edit(pattern, (node) => node.type === 'CharacterClass' && /\[:[a-z]+:\]$/.test(node.raw), '$&]');
}

const TAGS = /^ *(?:ok|err|warn|info|debug|trace|fail|done|ready|main|note|crit|panic|alert|abort|skip|up|down) *$/i;

function wordInBrackets(pattern: WrittenPattern): string | undefined {
  const isWord = (node: AST.Node): boolean => {
    if (node.type !== 'CharacterClass' || node.parent.type !== 'Alternative') return false;
    const word = node.raw.slice(1, -1);
    if (!/^ *[a-z][a-z !_:]*$/i.test(word)) return false;
    // No list of characters has one twice. Lists such as [xyz] and [KMGT] are in order, or cannot be pronounced.
    const isSpoken = /^(?:[A-Z]?[a-z]{4,}|[A-Z]{5,})$/.test(word) && !/[^aeiouy]{3}|[aeiou]{3}/i.test(word);
    return TAGS.test(word) || /([a-z]).*\1/.test(word) || /([A-Z]).*\1/.test(word) || (isSpoken && !isSorted(word));
  };
  return edit(pattern, isWord, escapeLiteral);
}

function emptyAlternative(pattern: WrittenPattern): string | true | undefined {
  const { syntax } = pattern;
  if (!canBeEmpty(syntax) || canBeEmpty(syntax, false)) return undefined;
  const hasEmpty = (node: AST.Node): boolean =>
    'alternatives' in node && node.alternatives.some(({ elements }) => elements.length === 0);
  const fix = edit(pattern, hasEmpty, (group) => group.replace(/(?<!\\)\|(?=[|)])|(?<=^\((?:\?:|\?P?<\w+>)?)\|+/g, ''));
  return fix ?? true;
}

function neededLineEnd(pattern: WrittenPattern): string | true | undefined {
  const needsLineEnd = needs('\r\n');
  if (!pattern.syntax.alternatives.some(needsLineEnd)) return undefined;
  const ends = nodesOf(pattern.syntax).filter((node) => node.parent?.type === 'Alternative' && isOnly(node, '\r\n'));
  const areLast = ends.every((node) => neighboursOf(node, 'after').every((each) => typeof each === 'string'));
  return (areLast && edit(pattern, (node) => ends.includes(node), '$$')) || true;
}

function anchorInside(pattern: WrittenPattern): string | undefined {
  const isInside = (node: AST.Node): boolean =>
    (node.raw === '^' || node.raw === '$') &&
    node.type === 'Assertion' &&
    neighboursOf(node, node.raw === '^' ? 'before' : 'after').every((each) => typeof each === 'object');
  return edit(pattern, isInside, escapeLiteral);
}

function shellStar({ text }: WrittenPattern): string | undefined {
  if (!/^[\w :=-]*(?:[a-z]{3}\*[a-z]{3}[\w :=-]*)+$/i.test(text.slice(0, 200))) return undefined;
  return text.replaceAll('*', '.*');
}

/** As in `error(s)` and `exit(1)`. A group with no name, choice or repeat does nothing. */
function textInParentheses(pattern: WrittenPattern): string | undefined {
  const { raw } = pattern.syntax;
  const isText = (node: AST.Node): boolean =>
    node.type === 'CapturingGroup' &&
    node.parent.type === 'Alternative' &&
    node.references.length === 0 &&
    /^\(\w*\)$/.test(node.raw) &&
    /(?<!\\)[a-z]{3}$/i.test(raw.slice(0, node.start));
  return edit(pattern, isText, escapeLiteral);
}

/** The pattern with the outermost of these nodes replaced, or undefined if it has none. */
function edit(
  pattern: WrittenPattern,
  applies: (node: AST.Node) => boolean,
  by: string | ((written: string) => string),
): string | undefined {
  const replace = typeof by === 'string' ? (written: string): string => written.replace(/.+/s, by) : by;
  const places = nodesOf(pattern.syntax).filter(applies);
  return places.length > 0 ? pattern.edited(places.map((place) => ({ place, replace }))) : undefined;
}

/** Whether a node cannot match without one of these characters. */
function needs(characters: string): (node: AST.Node) => boolean {
  const isNeeded = (node: AST.Node): boolean => {
    if (node.type === 'Quantifier') return node.min > 0 && isNeeded(node.element);
    if (node.type === 'Alternative') return node.elements.some(isNeeded);
    if ('negate' in node && node.negate) return false;
    return 'alternatives' in node ? node.alternatives.every(isNeeded) : isOnly(node, characters);
  };
  return isNeeded;
}

/** Whether a node matches nothing but these characters. */
function isOnly(node: AST.Node, characters: string): boolean {
  if (node.type === 'Character') return characters.includes(String.fromCodePoint(node.value));
  if (node.type === 'Quantifier') return isOnly(node.element, characters);
  return node.type === 'CharacterClass' && !node.negate && node.elements.every((each) => isOnly(each, characters));
}

function isSorted(word: string): boolean {
  return [...word].sort().join('') === word;
}
