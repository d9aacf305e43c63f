import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { UTF8_OR_WINDOWS_1252, UTF16BE, UTF16LE } from '../../src/match/lines/encoding.ts';
import { OpenLine, SLICE_SIZES } from '../../src/match/lines/open-line.ts';
import { visibleTextOf } from '../../src/match/lines/piece.ts';
import { Sweep } from '../../src/match/prefilter/sweep.ts';
import { compile, matches, scan } from '../support/scan.js';

// These only compute, so how long they take says nothing but how busy the machine is.
vi.setConfig({ testTimeout: 300_000 });

const RUNS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 1000) };
const joined = (pieces, maxLength, minLength = 0) =>
  fc.array(pieces, { minLength, maxLength, size: 'max' }).map((all) => all.join(''));

const ATOMS = ['a', 'b', 'ab', 'ba', 'm', 'k', 's', '1', ' ', 'é', '\\[', '.', '\\s', '\\S', '\\d', '[ab]', '[^a]'];

/** Patterns that are valid JavaScript as they stand, so that RegExp can be the judge. */
function patterns(openers, atoms = ATOMS, repeats = ['?', '{1,2}']) {
  return fc.letrec((tie) => ({
    sequence: joined(tie('element'), 3, 1),
    choice: fc.array(tie('sequence'), { minLength: 1, maxLength: 2 }).map((branches) => branches.join('|')),
    element: fc.oneof(
      { maxDepth: 2, withCrossShrink: true },
      { weight: 6, arbitrary: fc.constantFrom(...atoms) },
      fc.tuple(fc.constantFrom(...atoms), fc.constantFrom('*', '+', '?', '{2}', '+?')).map((parts) => parts.join('')),
      fc.constantFrom('^', '$', '\\b', '\\B'),
      fc.tuple(fc.constantFrom(...openers), tie('choice')).map(([opener, body]) => `${opener}${body})`),
      fc.tuple(tie('choice'), fc.constantFrom(...repeats)).map(([body, repeat]) => `(?:${body})${repeat}`),
    ),
  })).choice;
}
const anyPattern = patterns(['(', '(?:', '(?=', '(?!', '(?<=', '(?<!']);

const LETTERS = ['a', 'b', 'a', 'b', 'A', 'm', 'k', 's', '1', ' ', '[', 'é', 'É', '\u212a', 'ſ', '\u00a0'];
const HIDING = [
  '\x1b[1m',
  '\x1b[0;31m',
  '\x1b[K',
  '\x1b[m\x0f',
  '\x1b]0;ab\x07',
  '\x1b(B',
  '\x1b',
  '\0',
  '\x07',
  '\ufeff',
];
const MOVES = ['\b', '\b', '\x1b[G', '\x1b[3G', '\x1b[2D', '\x1b[C', '\x1b[A', '\x1b[2K', '\x1b[2J', '\x1b[P'];
const visible = (maxLength) => joined(fc.constantFrom(...LETTERS), maxLength);
const output = joined(
  fc.oneof(
    { weight: 8, arbitrary: fc.constantFrom(...LETTERS) },
    { weight: 2, arbitrary: fc.constantFrom('\n', '\n', '\r', '\r\n') },
    { weight: 2, arbitrary: fc.constantFrom(...HIDING, '\x1b[1m'.repeat(5)) },
    { weight: 1, arbitrary: fc.constantFrom(...MOVES) },
  ),
  60,
);
const sizes = fc.array(fc.integer({ min: 1, max: 150 }), { minLength: 1, maxLength: 4 });

/** Every line, with the offset of its end. */
function linesIn(bytes, encoding) {
  const lines = [];
  const open = new OpenLine(SLICE_SIZES);
  const take = (piece) => lines.push({ line: visibleTextOf(piece, encoding), end: piece.end * encoding.bytesPerUnit });
  for (const found of encoding.toUnits(bytes).matchAll(/([^\r\n]*)(\r\n|\r|\n)|([^\r\n]+)$/g)) {
    open.add(found[1] ?? found[3], found.index, encoding, take);
    open.finish(0, found.index + found[0].length, encoding, take);
  }
  return lines;
}

/** The plain way: take the lines one by one, decode each, and try each pattern on it. */
function reference(rules, ignoreCase, bytes, encoding) {
  return linesIn(bytes, encoding).flatMap(({ line, end }) => {
    const matching = (role) =>
      rules.some((rule) => rule.role === role && new RegExp(rule.text, ignoreCase ? 'sui' : 'su').test(line));
    const kind = matching('ignore') ? undefined : ['fail-on', 'until'].find(matching);
    return kind ? { kind, line, end } : [];
  });
}

/** A hit at the very end of a chunk cannot know of the LF that follows its CR. */
function withWholeLineEnds(hits, bytes) {
  return hits.map(({ kind, line, end, possibleLf }) => {
    const completed = possibleLf?.equals(bytes.subarray(end, end + possibleLf.length));
    return { kind, line, end: end + (completed ? possibleLf.length : 0) };
  });
}

test('the block search finds what the line-by-line reference finds, wherever the reads split', () => {
  const rules = fc.array(
    fc.record({ text: anyPattern, role: fc.constantFrom('until', 'until', 'fail-on', 'ignore') }),
    {
      minLength: 1,
      maxLength: 3,
    },
  );
  const writers = fc.constantFrom(
    [UTF8_OR_WINDOWS_1252, (text) => Buffer.from(text)],
    [UTF8_OR_WINDOWS_1252, (text) => Buffer.from(text, 'latin1')],
    [UTF16LE, UTF16LE.toBytes],
    [UTF16BE, UTF16BE.toBytes],
  );
  fc.assert(
    fc.property(rules, fc.boolean(), output, writers, sizes, (rules, ignoreCase, text, [encoding, write], sizes) => {
      const bytes = write(text);
      const compiled = rules.map(({ text, role }) => compile(text, { role, ignoreCase }));
      const hits = withWholeLineEnds(scan(compiled, bytes, { sizes, encoding }), bytes);
      expect(hits).toEqual(reference(rules, ignoreCase, bytes, encoding));
    }),
    RUNS,
  );
});

test('the searches for bulk output find what the reference finds', () => {
  const word = joined(fc.constantFrom('a', 'a', 'b', 'B', ' ', '_', '\\d', '\\d{2}', '(a|1b)', 'b+', 'a?'), 9, 3);
  const rules = fc.array(fc.record({ text: fc.oneof(word, word, anyPattern), role: fc.constant('until') }), {
    minLength: 1,
    maxLength: 3,
  });
  const exampleOf = (text) =>
    text
      .replace(/\\d\{2\}/g, '11')
      .replace(/\\d/g, '1')
      .replace(/\(a\||[)+?]/g, '');
  const plain = ['a', 'a', 'a', 'b', 'A', 'B', ' ', '1', '\n', '\r'];
  const colours = [...plain, ...plain, '\x1b[1m', '\x1b[K\x0f', '\x1b(B\x1b[m'];
  const part = fc.oneof(joined(fc.constantFrom(...plain), 40), joined(fc.constantFrom(...colours), 40), output);
  const parts = fc.array(fc.tuple(part, fc.nat(), fc.nat(), fc.constantFrom('\n', '\r', '\r\n')), {
    minLength: 1,
    maxLength: 4,
  });
  fc.assert(
    fc.property(rules, fc.boolean(), parts, fc.nat(2), (rules, ignoreCase, parts, turn) => {
      // Each part follows enough of a dull line to be bulk, and has a pattern's own text somewhere in it.
      const text = parts.map(([part, at, length, end]) => {
        const cut = at % (part.length + 1);
        const own = exampleOf(rules[at % rules.length].text).slice(0, length % 16);
        const [head, tail] = [own.slice(0, at % 7), own.slice(at % 7)];
        const colour = at % 3 === 0 ? '\x1b[1m' : '';
        return `${'-'.repeat(50).concat(end).repeat(90)}${part.slice(0, cut)}${head}${colour}${tail}${part.slice(cut)}${end}`;
      });
      const bytes = Buffer.from(text.join(''));
      const compiled = rules.map(({ text }) => compile(text, { ignoreCase }));
      // A step that every line may match leaves the other patterns a search of their own.
      if (turn === 0) compiled.push(compile('\\S', { role: 'step' }));
      const sizes = text.map((each) => Buffer.byteLength(each));
      const hits = withWholeLineEnds(scan(compiled, bytes, { sizes }), bytes);
      expect(hits).toEqual(reference(rules, ignoreCase, bytes, UTF8_OR_WINDOWS_1252));
    }),
    { ...RUNS, numRuns: Math.ceil(RUNS.numRuns / 3) },
  );
});

test.for([
  ['ASCII', '', 'utf8'],
  ['UTF-8', 'éÉ\u00a0━😀\ufeff', 'utf8'],
  ['Windows-1252', 'éÉ\u00a0', 'latin1'],
])('a sweep rules out lines of %s only if none matches, even without its trailing blanks', ([, more, encoding]) => {
  const block = joined(fc.constantFrom(...'aabbAmks1 [\n\r', ...more), 10);
  const anchored = anyPattern.map((text) => `^(?:${text})`);
  let ruledOut = 0;
  fc.assert(
    fc.property(fc.oneof(anyPattern, anchored), fc.boolean(), block, (text, ignoreCase, block) => {
      if (!new Sweep([compile(text, { ignoreCase })], true).rulesOut(Buffer.from(`${block}\n`, encoding))) return;
      ruledOut++;
      const bytes = Buffer.from(`${block}\n${block.replace(/ +$/gm, '')}\n`, encoding);
      expect(reference([{ text, role: 'until' }], ignoreCase, bytes, UTF8_OR_WINDOWS_1252)).toEqual([]);
    }),
    RUNS,
  );
  expect(ruledOut).toBeGreaterThan(RUNS.numRuns / 10);
});

test.for([
  ['^ +9', 'a 9\r\n 8\r\n', true],
  ['^ +9', ' 9\na\n', false],
  ['^ +9', 'a\r 9\r', false],
  ['^ +9', 'a\n\n 9\n', false],
  ['^b|^c', 'ab\nc\n', false],
  ['^b|c', 'ab\nac\n', false],
  ['^$', 'a\n\n', false],
  ['a$\\b', 'a \n', false],
])('a sweep for %s over %j rules it out: %s', ([text, block, isClear]) => {
  expect(new Sweep([compile(text)], true).rulesOut(Buffer.from(block))).toBe(isClear);
});

test('no escape can hide a literal', () => {
  const gap = joined(fc.constantFrom(...HIDING.filter((text) => text.length > 1), '\0', '\x07', 'x\b\x1b[K'), 6);
  fc.assert(
    fc.property(fc.array(gap, { minLength: 5, maxLength: 5 }), sizes, (gaps, sizes) => {
      const line = [...'ready'].map((letter, index) => gaps[index] + letter).join('');
      expect(scan([compile('ready')], Buffer.from(`first\n${line}\nlast\n`), { sizes })).toHaveLength(1);
      expect(scan([compile('ready')], Buffer.from(`first\n${line}\n${'-'.repeat(5000)}\n`))).toHaveLength(1);
    }),
    RUNS,
  );
});

test('splits change neither the encoding that is detected nor the windows of a long line', () => {
  const bytes = fc.oneof(
    fc.tuple(output, fc.constantFrom('utf8', 'latin1', 'utf16le')).map(([text, name]) => Buffer.from(text, name)),
    fc
      .array(fc.constantFrom(0, 0, 10, 13, 97, 98, 4, 0xff, 0xfe, 0xc3), { maxLength: 40 })
      .map((all) => Buffer.from(all)),
  );
  const shortSizes = fc.array(fc.integer({ min: 1, max: 8 }), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(anyPattern, bytes, shortSizes, (pattern, bytes, sizes) => {
      const slices = { firstSize: 12, laterSize: 9, overlap: 6, context: 1 };
      const lines = (sizes) => scan([compile(pattern)], bytes, { sizes, slices }).map(({ line }) => line);
      expect(lines(sizes)).toEqual(lines([1]));
    }),
    RUNS,
  );
});

test('no further text undoes a match on an unfinished line', () => {
  fc.assert(
    fc.property(anyPattern, visible(5), fc.array(visible(3), { maxLength: 8 }), (pattern, start, endings) => {
      if (!matches(pattern, start, { extent: 'prompt' })) return;
      for (const ending of ['', ...endings]) expect(start + ending).toMatch(new RegExp(pattern, 'su'));
    }),
    RUNS,
  );
});

test('the linear engine agrees with the usual one, on the match and on its named groups', () => {
  const sets = ['[\\S]', '[^\\S]', '[\\s]', '[^\\s\\d]', '\\w', '\\W', '[\\W]', '[^\\W]', '\\D', '[^k]', '\\h'];
  const unicode = ['\\p{Lu}', '\\P{Lu}', '[^\\p{Ll}]', '[[:punct:]]', '\\p{Greek}', 'ß', 'σ', 'İ', '😀', '[à-ÿ]'];
  const text = patterns(['(', '(?:', '(?<>'], [...ATOMS, ...sets, ...unicode], ['?', '*', '+', '{1,2}']).map(
    (pattern) => pattern.replaceAll('(?<>', (_, at) => `(?<g${at}>`),
  );
  const unusual = [...'\t\v\x85\u2003\u2028\u3000\u180e\ufeff\u200b_٣ßẞςΣıİi😀\ud83d'];
  const lines = fc.array(joined(fc.constantFrom(...LETTERS, ...LETTERS, ...unusual), 8), {
    minLength: 5,
    maxLength: 5,
  });
  let compared = 0;
  fc.assert(
    fc.property(text, fc.boolean(), lines, fc.nat(1), (text, ignoreCase, lines, from) => {
      const pattern = compile(text, { ignoreCase });
      const find = (line) => {
        const found = pattern.find({ text: ` ${line}`.slice(1 - from), from, extent: 'finished' });
        return found && pattern.groupsIn(found.captures);
      };
      const usual = lines.map(find);
      if (!pattern.switchToLinearEngine()) return;
      compared++;
      expect(lines.map(find)).toEqual(usual);
    }),
    RUNS,
  );
  expect(compared).toBeGreaterThan(0.8 * RUNS.numRuns);
});
