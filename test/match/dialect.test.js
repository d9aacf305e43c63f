import { expect, test } from 'vitest';
import { compile, matches } from '../support/scan.js';

test.for([
  ['(?i)error', 'ERROR', 'err'],
  ['(?P<n>\\d)-(?P=n)', '1-1', '1-2'],
  ["(?'n'a)\\k<n>1", 'aa1', 'a1'],
  ['^[[:digit:]]+$', '42', 'd]'],
  ['^[^[:space:][:upper:]]+$', 'größe', 'Ä'],
  ['^[[:alnum:]_-]+$', 'a-1_', 'a.'],
  ['\\Aa\\z', 'a', 'Aaz'],
  ['a\\Z', 'a', 'aZ'],
  ['a\\h+b', 'a \tb', 'ahb'],
  ['a[\\h,]\\H', 'a b', 'a  '],
  ['\\<cat\\>', 'a cat.', 'écat'],
  ['^\\p{L}\\pN\\p{Greek}$', 'é1λ', 'é1l'],
  ['^a{,2}$', 'aa', 'a{,2}'],
  ['{"ok"}]', '{"ok"}]', 'ok'],
  ['a\\-b\\:\\ \\"\\/\\#', 'a-b: "/#', 'ab'],
  ['^[]a]+$', ']a', 'b'],
  ['^[^]a]$', 'b', ']'],
  ['^[\\w-.]+$', 'a-.', ','],
  ['^[a\\-z]$', '-', 'b'],
  ['\\Q1+1\\E=', '1+1=', '11='],
  ['\\x{263A}\\x41\\u00e9', '☺Aé', 'x'],
  ['a(?#note)b', 'ab', 'a b'],
  ['^.$', '😀', 'ab'],
  ['^a+?b\\++$', 'aab++', 'b'],
  ['done\\r?$', 'done', 'done.'],
])('%s matches %j and not %j', ([pattern, yes, no]) => {
  expect([matches(pattern, yes), matches(pattern, no)]).toEqual([true, false]);
});

test.for([
  ['a++', 'the possessive quantifier ++'],
  ['(?>a)', 'the atomic group (?>'],
  ['a(?i)b', 'the inline flag (?i)'],
  ['(?x) a', 'the inline flag (?x)'],
  ['(?i:a)', 'the inline flag (?i:'],
  ['(?(1)a)', 'the construct (?('],
  ['a\\Kb', 'the escape \\K'],
  ['\\e', 'the escape \\e'],
  ['C:\\Users', 'the escape \\U'],
  ['[\\R]', 'the escape \\R'],
  ['[:digit:]', 'write [[:digit:]]'],
  ['[[:digits:]]', 'the class [:digits:]'],
  ['[[=a=]]', 'the class [=a=]'],
  ['a[]', 'the empty class []'],
  ['(a)?b\\1', 'the backreference \\1'],
  ['(a)|b\\1', 'the backreference \\1'],
  ['\\1', 'invalid escape'],
  ['\\p{Nonsense}', 'invalid property name'],
  ['[a', 'unterminated character class'],
  ['a\\', 'invalid escape'],
  ['done\\n', 'without its \\n'],
  ['one\ntwo', 'without its \\n'],
  ['\\x1b\\[31m', 'without its colours'],
  ['ERROR|', 'an empty alternative'],
  ['(?i)', 'an empty alternative'],
])('%j is refused: %s', ([pattern, message]) => {
  expect(() => compile(pattern)).toThrow(message);
});
