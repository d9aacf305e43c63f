import type { AST } from '@eslint-community/regexpp';
import { asciiMembersOf } from '../patterns/members.ts';
import { isSingle, type Single } from '../patterns/neighbours.ts';
import { reprint } from '../patterns/syntax.ts';

/** What a set of characters is written with if it may have any beyond ASCII. */
const SIGN_OF_UNICODE = /[^ -~]|\\[pPuxsSDW]|\[\^|^\.$/;

/**
 * A pattern for bytes that matches wherever this one does, or would but for trailing blanks. `high` is the range of
 * bytes beyond ASCII that may occur, of which a character has up to four.
 */
export function loosely(node: AST.Node, ignoreCase: boolean, high: string): string {
  const inner = (child: AST.Node): string => loosely(child, ignoreCase, high);
  const isWide = (each: AST.Node): each is Single => high !== '' && isSingle(each) && mayGoBeyondAscii(each);
  if (isWide(node)) return `[${codesOf(node, ignoreCase)}${high}]{1,4}`;
  if (isSingle(node)) {
    const codes = codesOf(node, ignoreCase);
    return /^\\x..$/.test(codes) ? codes : `[${codes}]`;
  }
  switch (node.type) {
    case 'Assertion':
      if (node.kind === 'end') return String.raw`(?=[ \t\v\f${high}]*$)`;
      // A line may start with a byte-order mark.
      if (node.kind === 'start' && high) return `^[${high}]{0,6}`;
      return 'alternatives' in node || high ? '' : node.raw;
    case 'Backreference':
      return '(?:.*)';
    case 'Quantifier': {
      const { element, min, max } = node;
      const upTo = (most: number): string => (most === Infinity ? '' : `${most}`);
      if (isWide(element)) return `[${codesOf(element, ignoreCase)}${high}]{${min},${upTo(4 * max)}}`;
      // V8 searches faster for `aaa` than for `a{3}`.
      if (min < 2 || min > 16 || 'alternatives' in element) break;
      return `${inner(element).repeat(min)}${inner(element)}{0,${upTo(max - min)}}`;
    }
    case 'CapturingGroup':
      return `(?:${node.alternatives.map(inner).join('|')})`;
  }
  return reprint(node, inner);
}

function mayGoBeyondAscii(node: Single): boolean {
  return node.type === 'Character' ? node.value > 127 : SIGN_OF_UNICODE.test(node.raw);
}

function codesOf(node: Single, ignoreCase: boolean): string {
  const members = asciiMembersOf(node, ignoreCase).filter((each) => each !== '\r' && each !== '\n');
  return members.map((each) => `\\x${each.charCodeAt(0).toString(16).padStart(2, '0')}`).join('');
}
