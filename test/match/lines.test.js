import { describe, expect, test } from 'vitest';
import { encodingNamed } from '../../src/match/lines/encoding.ts';
import { CHEAP_STRING_LENGTH } from '../../src/match/lines/open-line.ts';
import { visibleLines } from '../../src/match/lines/visible-lines.ts';
import { Scanner } from '../../src/match/scanner.ts';
import { compile, hitsAmong, linesMatching, scan } from '../support/scan.js';
import { ifThorough } from '../support/thorough.js';

const latin1 = (text) => Buffer.from(text, 'latin1');
const utf16le = (text) => Buffer.from(text, 'utf16le');
const utf16be = (text) => utf16le(text).swap16();
const MIB = 1024 * 1024;

/** Every line, which must be the same whether the bytes come whole or one at a time. */
function linesOf(bytes, options) {
  const lines = linesMatching('^', bytes, options);
  expect(linesMatching('^', bytes, { ...options, sizes: [1] })).toEqual(lines);
  expect(visibleLines(Buffer.from(bytes), options?.encoding)).toEqual(lines);
  return lines;
}

test.for([
  ['a\nb\r\nc\rd', ['a', 'b', 'c', 'd']],
  ['\n\r\n\r\r\n', ['', '', '', '']],
  ['10%\r50%\r90%\r', ['10%', '50%', '90%']],
  ['\x1b[1;32mserver\x1b[0m \x1b[1mready\x1b[0m\n', ['server ready']],
  ['\x1b[2K\x1b[1G\x1b[?25lre\x1b(B\x1b[m\x0fady\x07\x1b7\n', ['ready']],
  ['\x1b]0;title\x07see \x1b]8;;file:///x\x1b\\here\x1b]8;;\x1b\\\n', ['see here']],
  ['working |\b/\b-\bdone\n', ['working done']],
  ['copy 100%\b\b\b\b\n', ['copy 100%']],
  ['N\bNA\bAM\bME\bE _\bx\n', ['NAME x']],
  ['step 10\b\b9\x1b[K\n', ['step 9']],
  ['Retrying\x1b[1G\x1b[KBuild failed\n', ['Retrying', 'Build failed']],
  ['\x1b[1Ga\x1b[Gb\x1b[0Gc\x1b[1000Dd\x1b[De', ['a', 'b', 'c', 'd', 'e']],
  ['a\x1b[2K\x1b[1A\x1b[2K\x1b[Gb\x1b[2K\rc\x1b[G\x1b[K\n\n', ['a', 'b', 'c', '']],
  ['a\x1b[Ab\x1b[2Bc\x1b[Ed\x1bMe\x1b[H\x1b[2Jf\n', ['a', 'b', 'c', 'd', 'e', 'f']],
  ['\x1b7one\x1b8two\x1b8n=\x1b[s1\x1b[u2\n', ['one', 'two', 'n=2']],
  ['Server\x1b[1Cready\x1b[5C\n', ['Server ready']],
  ['\x1b[3;1HServer\x1b[3;8Hready\x1b[4;3Hnext\n', ['Server ready', '  next']],
  ['a\x1b[999999999999Cb\n', [`a${' '.repeat(511)}b`]],
  ['größe\x1b[5Dx\n完了\x1b[2D成\n', ['größe', 'x', '完成']],
  ['a\tb\bc\n', ['a\tc']],
  ['\ufeffone\n\ufefftwo\n', ['one', 'two']],
])('%j has the lines %j', ([text, lines]) => {
  expect(linesOf(text)).toEqual(lines);
});

test.for([-4, -3, -2, -1, 0])('a line is found once where a large chunk is cut into slices: %i', (shift) => {
  const before = `${'.'.repeat(CHEAP_STRING_LENGTH + shift - 1)}\n`;
  const [hit, ...others] = scan([compile('^(GO)?$')], latin1(`${before}GO\r\nafter\n`));
  expect({ line: hit.line, others }).toEqual({ line: 'GO', others: [] });
  expect(hit.end + (hit.possibleLf?.length ?? 0)).toBe(before.length + 4);
});

test.for([1, 2000])('ignoring case finds the letters that only look like ASCII, after %i lines', (count) => {
  const before = 'dull\n'.repeat(count);
  const found = (bytes, name) =>
    linesMatching('300 k|mass', bytes, { ignoreCase: true, encoding: name && encodingNamed(name) });
  const text = `${before}300 \u212a\nma\u017f\u017f\n`;
  expect([found(text), found(utf16le(text))]).toEqual(Array(2).fill(['300 \u212a', 'ma\u017f\u017f']));
  expect(linesMatching('s+a?|s', utf16le(`${before}\u017f\n`), { ignoreCase: true })).toEqual(['\u017f']);
  expect(found(latin1(`${before}300 \x81\x36\xbf\x32\nmas\x81\x30\x97\x37\n`), 'gb18030')).toHaveLength(2);
});

test.for(['GO!', 'ready', 'a longer phrase'])('%j is found wherever it lies in bulk output', (phrase) => {
  for (let shift = 0; shift < 16; shift++) {
    const line = '.'.repeat(shift) + phrase;
    expect(linesMatching(phrase, `${'dull\n'.repeat(1000)}${line}\n${line}\n`)).toEqual([line, line]);
  }
});

test('a pattern never reaches across lines', () => {
  expect(linesMatching('a\\s+b', 'a\nb\n')).toEqual([]);
  expect(linesMatching('^$', 'a\r\nb\n')).toEqual([]);
  expect(linesMatching('ready(?!\\s)', 'x\nready\nx\n')).toEqual(['ready']);
});

describe('encodings', () => {
  const encoders = {
    'UTF-8': (text) => Buffer.from(text),
    'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
    'UTF-16LE': utf16le,
    'UTF-16BE': utf16be,
    'UTF-16LE with a mark': (text) => utf16le(`\ufeff${text}`),
    'UTF-16BE with a mark': (text) => utf16be(`\ufeff${text}`),
  };
  const firstLines = ['Größe erreicht', 'x', '', 'Готово', '計算完了'];
  test.for(Object.keys(encoders).flatMap((name) => firstLines.map((first) => [name, first])))(
    '%s: %j',
    ([name, first]) => {
      const lines = [first, '以上 不 €😀', 'end'];
      expect(linesOf(encoders[name](`${lines.join('\r\n')}\r\n`))).toEqual(lines);
    },
  );

  test('a line that is not UTF-8 is Windows-1252, and its neighbours are not', () => {
    const bytes = Buffer.concat([latin1('Gr\xf6\xdfe \x80\x96\r\n'), Buffer.from('Größe\n')]);
    expect(linesOf(bytes)).toEqual(['Größe €–', 'Größe']);
  });

  test('Latin UTF-16 is still read after a line of plain text', () => {
    expect(linesMatching('^Größe$', Buffer.concat([latin1('start\n'), utf16le('\ufeffGröße\r\n')]))).toEqual(['Größe']);
  });

  test.for([
    '\0\n',
    '\x01\x02\x03\x04\n',
    'a\0b\0c\0\n',
    'binary\0\n',
    'P5\n\0\0\0\n',
    '\xff\xfe\0\0\x01\n',
    '\x01'.repeat(2000).concat('\n'),
  ])('binary data does not hide the next line: %#', (junk) => {
    expect(linesOf(latin1(`${junk}GO\n`)).at(-1)).toBe('GO');
  });

  test.for([
    ['shift_jis', '\x8a\xae\x97\xb9\n', '完了'],
    ['cp1251', '\xc4\xe0\n', 'Да'],
    ['latin-1', '\xc3\xb6\n', 'Ã¶'],
    ['UTF16LE', '\x0a\x4e\n\0', '上'],
    ['utf-16', '\xfe\xff\x4e\x0a\0\n', '上'],
  ])('--encoding %s', ([name, bytes, line]) => {
    expect(linesOf(latin1(bytes), { encoding: encodingNamed(name) })).toEqual([line]);
  });
});

describe('an unfinished line', () => {
  const peek = (pattern, bytes, options) => {
    const scanner = new Scanner([compile(pattern, options)], undefined);
    return [...scanner.push(Buffer.from(bytes)), ...scanner.peek()].length > 0;
  };

  test.for([
    ['Continue\\?', 'Continue? ', true],
    ['^>', '>', true],
    ['^step 1$', 'step 1', false],
    ['ready\\b', 'ready', false],
    ['ready\\b', 'ready ', true],
    ['\\<ready\\>', 'ready', false],
    ['ready(?!ing)', 'readyi', false],
    ['ready(?!ing)', 'ready>', true],
    ['done$|ready', 'ready', true],
    ['ok.', 'ok\x1b[3', false],
    ['ok.', latin1('ok\xe2\x82'), false],
    ['Weiter\\?', utf16le('Weiter? '), true],
  ])('%s on %j: %s', ([pattern, text, expected]) => {
    expect(peek(pattern, text)).toBe(expected);
  });

  test.for([
    ['port (?<p>\\d+)', 'port 80', false],
    ['port (?<p>\\d*)', 'port ', false],
    ['port (?<p>\\d+)', 'port 80.', true],
    ['(?<p>\\d+) ready', '80 ready', true],
  ])('%s on %j needs no second of silence: %s', ([pattern, text, isAtOnce]) => {
    const scanner = new Scanner([compile(pattern)]);
    const steps = [[...scanner.push(latin1(text)), ...scanner.peek()], [...scanner.peek(true)]];
    expect(steps.map(({ length }) => length)).toEqual(isAtOnce ? [1, 0] : [0, 1]);
  });

  test('is not tested for numbers', () => {
    expect(peek('r=(?<r>\\S+)', 'r=1', { when: ['r < 5'] })).toBe(false);
  });

  test('counts once although it was tested before its encoding was known', () => {
    const scanner = new Scanner([compile('^(GO)?')]);
    const steps = [
      [...scanner.push(latin1('GO'))],
      [...scanner.peek()],
      [...scanner.push(latin1('\n'))],
      [...scanner.peek()],
      [...scanner.end()],
    ];
    expect(steps.map((findings) => findings.length)).toEqual([0, 1, 0, 0, 0]);
  });

  test('counts once, but can still turn into a failure', () => {
    const scanner = new Scanner([compile('GO'), compile('BAD', { role: 'fail-on' })], undefined);
    const steps = [
      [...scanner.push(latin1('GO'))],
      [...scanner.peek()],
      [...scanner.peek()],
      [...scanner.push(latin1(' BAD\nGO\n'))],
    ];
    expect(steps.map((findings) => hitsAmong(findings).map(({ kind }) => kind))).toEqual([
      [],
      ['until'],
      [],
      ['fail-on', 'until'],
    ]);
  });
});

describe('a line that is redrawn for ever', () => {
  test.for([
    ['the first frame ends', latin1('\x1b[1GWatching\x1b[1G')],
    ['the first frame is wiped out', latin1('Watching\x1b[2K')],
    ['a later line is redrawn in UTF-16', utf16le('first\n\x1b[1GWatching\x1b[1G')],
  ])('is matched when %s', ([, bytes]) => {
    const [finding] = new Scanner([compile('^Watching$')]).push(bytes);
    expect(finding).toMatchObject({ text: 'Watching', isWhole: true, end: bytes.length });
  });

  test('with backspaces asks to be tested, and counts once', () => {
    const scanner = new Scanner([compile('Watching')]);
    expect([...scanner.push(latin1('Watching |\b/'))]).toEqual([]);
    expect(scanner.isRedrawing).toBe(true);
    expect([...scanner.peek()]).toMatchObject([{ text: 'Watching /' }]);
    expect([...scanner.push(latin1('\b-\n'))]).toEqual([]);
    expect(scanner.isRedrawing).toBe(false);
  });

  test.for(['\x1b[9G\x1b[K |', ...ifThorough('\b|', '\x1b[D|')])('with %j stays one short line', (frame) => {
    expect(linesMatching('^', `Watching /${frame.repeat((1.1 * MIB) / frame.length)}\n`)).toEqual(['Watching |']);
  });
});

describe('a long line', () => {
  const count = (pattern, text, options) => linesMatching(pattern, text, options).length;

  test.for([0, MIB - 70_000, MIB - 30_000, MIB - 1, MIB - 16_000, MIB - 14_000, 2 * MIB - 100_000])(
    'gives up a match of 64 KiB at %i, once',
    (offset) => {
      const text = `${'.'.repeat(offset)}<${'é'.repeat(32_767)}>${'.'.repeat(2 * MIB)}\n`;
      expect(count('<é+>', text)).toBe(1);
    },
  );

  test('has one start and one end', () => {
    const text = `x${'a'.repeat(3 * MIB)}y\n`;
    expect([count('^a', text), count('a$', text), count('\\ba|a\\b', text)]).toEqual([0, 0, 0]);
    expect([count('^xa', text), count('ay$', text)]).toEqual([1, 1]);
  });

  test('is searched in windows although the cursor moves in it', () => {
    const text = `x${`${'a'.repeat(1000)}\x1b[C`.repeat(1300)}y\n`;
    expect([count('^xa', text), count('^a', text), count('a y$', text)]).toEqual([1, 0, 1]);
  });

  test('of exactly 1 MiB is searched whole', () => {
    expect(count('^xa+y$', `x${'a'.repeat(MIB - 2)}y\n`)).toBe(1);
  });

  test('does not have a number cut at the edge of a window', () => {
    const text = `${' '.repeat(MIB - 3)}r=1000 ${' '.repeat(MIB)}\n`;
    expect(count('r=(?<r>\\d+)', text, { when: ['r < 5'] })).toBe(0);
    expect(count('r=(?<r>\\d+)', text, { when: ['r == 1000'] })).toBe(1);
  });

  test('that is ignored stays ignored', () => {
    const patterns = [compile('BAD'), compile('^#', { role: 'ignore' })];
    expect(scan(patterns, latin1(`#${' '.repeat(3 * MIB)}BAD\nBAD\n`))).toHaveLength(1);
  });

  test.for([
    ['.*ERROR.*', 'a'.repeat(900_000), 0],
    ['.*ERROR\\d', `${'a'.repeat(200_000)}ERROR`, 0],
    ['(\\w+\\s?)+!$', `${'a'.repeat(5000)}! b!`, 1],
  ])('does not freeze %s', ([pattern, line, expected]) => {
    const hits = scan([compile(pattern, { ignoreCase: true })], latin1(`${line}\n`));
    expect(hits.map(({ kind }) => kind)).toEqual(Array(expected).fill('until'));
  });
});
