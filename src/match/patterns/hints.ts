import type { AST } from '@eslint-community/regexpp';
import { fromBasicGrep } from './basic-grep.ts';
import { escapeLiteral } from './dialect.ts';
import { neighboursOf } from './neighbours.ts';
import { canBeEmpty, nodesOf } from './syntax.ts';
import { proposing, type WrittenPattern } from './written-pattern.ts';

/** Says what is probably wrong with a valid pattern, and what to write. */
type Hint = (pattern: WrittenPattern) => string | undefined;

/** The first that has something to say is given. A false hint teaches people to ignore all, so each asks for plain signs. */
const HINTS: Hint[] = [
  basicGrep,
  unclosedPosixClass,
  wordInBrackets,
  emptyAlternative,
  neededLineEnd,
  anchorInside,
  shellStar,
  textInParentheses,
];

export function hintAbout(pattern: WrittenPattern): string | undefined {
  return HINTS.reduce<string | undefined>((found, hint) => found ?? hint(pattern), undefined);
}

function basicGrep({ text }: WrittenPattern): string | undefined {
  const extended = fromBasicGrep(text);
  if (!extended) return undefined;
  return `a backslash makes an operator plain text, as in grep -E; for the operator, leave it out${proposing(extended)}`;
}

function unclosedPosixClass(pattern: WrittenPattern): string | undefined {
  const fix = edit(pattern, (node) => node.type === 'CharacterClass' && /\[:[a-z]+:\]$/.test(node.raw), '$&]');
  return fix && `the brackets around a class such as [:digit:] are not closed; add a ]${proposing(fix)}`;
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
  const fix = edit(pattern, isWord, escapeLiteral);
  return fix && `a word in brackets matches any one of its letters; for the word, escape them${proposing(fix)}`;
}

function emptyAlternative(pattern: WrittenPattern): string | undefined {
  const { syntax } = pattern;
  if (!canBeEmpty(syntax) || canBeEmpty(syntax, false)) return undefined;
  const hasEmpty = (node: AST.Node): boolean =>
    'alternatives' in node && node.alternatives.some(({ elements }) => elements.length === 0);
  const fix = edit(pattern, hasEmpty, (group) => group.replace(/(?<!\\)\|(?=[|)])|(?<=^\((?:\?:|\?P?<\w+>)?)\|+/g, ''));
  const advice = fix === pattern.text ? 'fill it' : `remove it${proposing(fix)}`;
  return `an empty alternative lets it match without any text; is a shell variable unset? If not, ${advice}`;
}

function neededLineEnd(pattern: WrittenPattern): string | undefined {
  if (pattern.syntax.alternatives.some(needs('\x1b'))) return 'a line is matched without its colours; leave them out';
  const needsLineEnd = needs('\r\n');
  if (!pattern.syntax.alternatives.some(needsLineEnd)) return undefined;
  const ends = nodesOf(pattern.syntax).filter((node) => node.parent?.type === 'Alternative' && isOnly(node, '\r\n'));
  const areLast = ends.every((node) => neighboursOf(node, 'after').every((each) => typeof each === 'string'));
  const fix = areLast ? edit(pattern, (node) => ends.includes(node), '$$') : undefined;
  return `it needs a line end, but each line is matched alone and without one; use $ for the end${proposing(fix)}`;
}

function anchorInside(pattern: WrittenPattern): string | undefined {
  const isInside = (node: AST.Node): boolean =>
    (node.raw === '^' || node.raw === '$') &&
    node.type === 'Assertion' &&
    neighboursOf(node, node.raw === '^' ? 'before' : 'after').every((each) => typeof each === 'object');
  const fix = edit(pattern, isInside, escapeLiteral);
  return fix && `no text can come before ^ or after $; for the character itself, escape it${proposing(fix)}`;
}

function shellStar({ text }: WrittenPattern): string | undefined {
  if (!/^[\w :=-]*(?:[a-z]{3}\*[a-z]{3}[\w :=-]*)+$/i.test(text.slice(0, 200))) return undefined;
  return `a star repeats the letter before it; for any text, write .*${proposing(text.replaceAll('*', '.*'))}`;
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
  const fix = edit(pattern, isText, escapeLiteral);
  return fix && `brackets make a group, as in grep -E; for the characters, escape them${proposing(fix)}`;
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
