import { Failure } from '../../failure.ts';
import { WORD, WORD_END, WORD_START } from './word-edges.ts';

/** One construct of a pattern. Alternatives are tried in order, and the last takes any single character. */
const TOKEN = new RegExp(
  [
    /\\Q.*?(?:\\E|$)/,
    /\\[xupP]\{[^}]*\}|\\[pP]\w|\\k<[^>]*>|\\.?/,
    /\[\^?\]?(?:\[[:.=][^\]]*[:.=]\]|\\.|[^\]\\])*\]/,
    /\(\?#[^)]*\)|\(\?P=\w+\)|\(\?(?:[:=!]|<[=!]|P?<[^>]*>|'\w+'|[a-zA-Z^-]+[:)]|.)/,
    /(?:[*+?]|\{(?:\d+,?\d*|,\d+)\})[+?]?/,
    /./,
  ]
    .map((part) => part.source)
    .join('|'),
  'gsu',
);
const CLASS_TOKEN = /\[[:.=][^\]]*[:.=]\]|\\[xupP]\{[^}]*\}|\\[pP]\w|\\.|./gsu;
const CLASS_SHORTHAND = /^(?:\\[dDwWsShpP]|\[:)/;

const BLANK = String.raw`\t\p{Zs}`;
const POSIX_CLASSES = new Map([
  ['alnum', String.raw`\p{L}0-9`],
  ['alpha', String.raw`\p{L}`],
  ['ascii', String.raw`\x00-\x7f`],
  ['blank', BLANK],
  ['cntrl', String.raw`\p{Cc}`],
  ['digit', '0-9'],
  ['graph', String.raw`\p{L}\p{M}\p{N}\p{P}\p{S}`],
  ['lower', String.raw`\p{Ll}`],
  ['print', String.raw`\p{L}\p{M}\p{N}\p{P}\p{S}\p{Zs}`],
  ['punct', String.raw`\p{P}\p{S}`],
  ['space', String.raw`\s`],
  ['upper', String.raw`\p{Lu}`],
  ['word', WORD],
  ['xdigit', '0-9A-Fa-f'],
]);
const EQUIVALENTS = new Map([
  ['\\A', '^'],
  ['\\z', '$'],
  ['\\Z', '$'],
  ['\\h', `[${BLANK}]`],
  ['\\H', `[^${BLANK}]`],
  ['\\<', WORD_START],
  ['\\>', WORD_END],
  ['{', '\\{'],
  ['}', '\\}'],
  [']', '\\]'],
]);

/** What to do in place of an escape that Perl knows. */
const INSTEAD_OF = new Map([
  ['K', 'leave it out, since the whole line counts'],
  ['N', 'use . for any character'],
  ['R', 'use $ for the end of the line'],
  ['e', 'leave colours out, since a line is matched without them'],
  ['g', 'use \\1 or \\k<name> to refer to a group'],
]);

export function escapeLiteral(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** One construct, as the user wrote it and as JavaScript reads it. */
export interface Construct {
  written: string;
  source: string;
}

/**
 * Rewrites a pattern from JavaScript, Perl, Python or `grep -E` for JavaScript's Unicode mode.
 * That mode rejects what it does not know, where the default mode would read it as literal text.
 */
export function translate(pattern: string): { tokens: Construct[]; ignoreCase: boolean } {
  // On a single line, the flags m and s change nothing.
  const [prefix = '', flags = ''] = /^\(\?([ims]+)\)/.exec(pattern) ?? [];
  const tokens = constructsOf(pattern.slice(prefix.length)).map((written) => ({
    written,
    source: translateToken(written),
  }));
  return { tokens: [{ written: prefix, source: '' }, ...tokens], ignoreCase: flags.includes('i') };
}

export function constructsOf(pattern: string): string[] {
  return pattern.match(TOKEN) ?? [];
}

function translateToken(token: string): string {
  const equivalent = EQUIVALENTS.get(token);
  if (equivalent) return equivalent;
  if (token.startsWith('\\Q')) return escapeLiteral(token.slice(2).replace(/\\E$/, ''));
  if (token.startsWith('\\')) return translateEscape(token);
  if (token.startsWith('(?')) return translateGroup(token);
  if (token.length === 1) return token;
  if (token.startsWith('[')) return translateClass(token);
  if (token.endsWith('+'))
    refuse(`the possessive quantifier ${token}`, 'for plain text use -F, or else drop the last +');
  return token.replace('{,', '{0,');
}

function translateEscape(token: string): string {
  const letter = token.charAt(1);
  if (token.startsWith('\\x{')) return `\\u${token.slice(2)}`;
  if (letter === 'p' || letter === 'P') return `\\${letter}{${propertyName(token.slice(2).replace(/[{}]/g, ''))}}`;
  if (letter === '' || /[bBcdDfknrsStuvwWx\d]/.test(letter)) return token;
  if (/[a-zA-Z]/.test(letter)) {
    const fix = `for a backslash, write \\${token}`;
    refuse(`the escape ${token}`, INSTEAD_OF.has(letter) ? `${INSTEAD_OF.get(letter)}; ${fix}` : fix);
  }
  return `\\u{${token.codePointAt(1)?.toString(16)}}`;
}

/** Perl names a script by itself, as in \p{Greek}. */
function propertyName(name: string): string {
  try {
    new RegExp(`\\p{Script=${name}}`, 'u');
    return `Script=${name}`;
  } catch {
    return name;
  }
}

function translateGroup(token: string): string {
  if (token.startsWith('(?#')) return '';
  if (token.startsWith('(?P=')) return `\\k<${token.slice(4, -1)}>`;
  if (/^\(\?'\w/.test(token)) return `(?<${token.slice(3, -1)}>`;
  if (/^\(\?(?:[:=!]|P?<)/.test(token)) return token.replace('(?P<', '(?<');
  if (token === '(?>') refuse('the atomic group (?>', 'use (?:');
  if (/^\(\?[a-z^-]+[:)]$/.test(token)) refuse(`the inline flag ${token}`, 'only (?i) at the very start works');
  return refuse(`the construct ${token}`, 'for a literal bracket, write \\(');
}

function translateClass(token: string): string {
  if (/^\[:\w+:\]$/.test(token)) refuse(`${token} outside brackets`, `write [${token}]`);
  if (token === '[]') refuse('the empty class []', 'for literal brackets, write \\[\\]');
  const opening = token.startsWith('[^') ? '[^' : '[';
  const items: string[] = token.slice(opening.length, -1).match(CLASS_TOKEN) ?? [];
  const translated = items.map((item, index) => {
    const besideShorthand = [items[index - 1], items[index + 1]].some((other) => CLASS_SHORTHAND.test(other ?? ''));
    if (item === ']' || (item === '-' && besideShorthand)) return `\\${item}`;
    if (item === '\\h') return BLANK;
    if (item.startsWith('\\')) return translateEscape(item);
    if (!/^\[./.test(item)) return item;
    const members = item.startsWith('[:') ? POSIX_CLASSES.get(item.slice(2, -2)) : undefined;
    return members ?? refuse(`the class ${item}`, 'list its characters');
  });
  return `${opening}${translated.join('')}]`;
}

function refuse(construct: string, fix: string): never {
  throw new Failure(`${construct} is not supported; ${fix}`);
}
