import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { visibleLines } from '../../../src/match/lines/visible-lines.ts';
import { quotedName } from '../../../src/text.ts';
import { surveyOf } from '../../../src/values/list/survey.ts';
import { Memory, TextMemory } from '../../../src/values/reading/memory.ts';
import { Run } from '../../../src/values/reading/run.ts';
import { Cutter } from '../../../src/values/reading/tokens/cutter.ts';
import { piecesOf, shapeOf } from '../../../src/values/reading/tokens/shape.ts';
import { judge, RUNS, samplesOf } from '../../support/values.js';

const PIECES = [
  'a',
  'b',
  'Step',
  '=',
  ': ',
  ' ',
  ' ',
  '  ',
  ',',
  ';',
  '\t',
  '|',
  '"',
  '#',
  '1',
  '2',
  '0.5',
  '-',
  'e',
  'nan',
  '***',
  's',
  'é',
  '\x1b[1m',
];
const anyLine = fc.oneof(
  fc.array(fc.constantFrom(...PIECES), { maxLength: 8 }).map((all) => all.join('')),
  fc.constantFrom(
    'a b',
    'b,a',
    'Step a',
    'x y',
    '1 2',
    '3 0',
    '0,4',
    'a=0',
    'a=5 b=1',
    'b: 0',
    'end',
    'AVERAGES',
    '   a    b',
    '   1    2.5',
    'X: 1 2',
    '   2',
    '(K) (s)',
    'a b is 3',
    'saving a',
    'b (x) 1,200',
  ),
);
const anyOutput = fc
  .array(fc.tuple(anyLine, fc.constantFrom('\n', '\n', '\r\n', '\r')), { maxLength: 25, size: 'max' })
  .map((all) => all.flat().join(''));

test('any output gives the same samples and verdict, however its bytes are cut into chunks', () => {
  const rules = fc.constantFrom(
    ['--stop-if', 'max(a, 3) < 2'],
    ['--stop-if', 'a < 1 and b < 1', '--step', 'end'],
    ['--fail-if', 'count(a) > 4', '--ignore', '#'],
    ['--after', 'Step', '--stop-if', 'spread(a + b, 2) < 1'],
    ['--track', '(?<name>\\w)=(?<value>\\S+)', '--fail-if', 'mean(a, 2) > b'],
  );
  const sizes = fc.array(fc.integer({ min: 1, max: 60 }), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(rules, anyOutput, sizes, (rules, output, sizes) => {
      const outcome = (sizes) => {
        const { kind, line, match, samples } = judge(rules, output, sizes);
        return { kind, line, match, samples };
      };
      expect(outcome(sizes)).toEqual(outcome(undefined));
    }),
    RUNS,
  );
});

test('the lines that the prefilter passes over would have given no sample', () => {
  fc.assert(
    fc.property(anyOutput, (output) => {
      const rules = ['--fail-if', 'a + b + never > 0'];
      // A pattern with no literal text makes every line a candidate.
      expect(judge(rules, output).samples).toEqual(judge([...rules, '--fail-on', '^\\w{99}$'], output).samples);
    }),
    { ...RUNS, numRuns: 3 * RUNS.numRuns },
  );
});

test('nor would those between the rows of a table, in output of any size', () => {
  const lines = fc.constantFrom(
    ...['  Step     a', '    10   1.5', '    20   2.5', '    30   nan', '    40   3.5  accepted', '     1     2     3'],
    ...[
      '  Bin  Count',
      'restarting now',
      '',
      'wrote 2 files',
      '\x1b[1m    50   4.5\x1b[m',
      'é text',
      'AVERAGES',
      'a = 7',
    ],
  );
  const runs = fc.tuple(lines, fc.constantFrom(1, 1, 1, 3, 8, 25, 400)).map(([line, count]) => Array(count).fill(line));
  const sizes = fc.array(fc.integer({ min: 30, max: 9000 }), { minLength: 1, maxLength: 3 });
  let sampled = 0;
  fc.assert(
    fc.property(fc.array(runs, { maxLength: 12 }), fc.constantFrom('\n', '\r\n', '\r'), sizes, (runs, end, sizes) => {
      const output = ['  Step     a', '     0   0.5', ...runs.flat(), '    60   0.0', ''].join(end);
      const outcome = (more, sizes) => {
        const { line, samples, said } = judge(['--fail-if', 'a == 0 and count(a) > 0', ...more], output, sizes);
        return { line, samples, said };
      };
      const expected = outcome(['--fail-on', '^\\w{99}$']);
      expect(outcome([], sizes)).toEqual(expected);
      if (expected.samples.length > 1) sampled++;
    }),
    RUNS,
  );
  expect(sampled).toBeGreaterThan(RUNS.numRuns / 2);
});

test('nor those above the longest word of a heading that has several lines', () => {
  const others = fc.array(fc.constantFrom('some words', 'é', '', 'x = 1', `${'-'.repeat(99)}\n`.repeat(50)), {
    maxLength: 9,
  });
  const headers = fc.constantFrom(
    '  Step     max     dt\n           net\n         force',
    '  Step  max net     dt\n          force',
  );
  const sizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 4900, max: 5200 })), {
    minLength: 1,
    maxLength: 3,
  });
  fc.assert(
    fc.property(
      fc.array(fc.tuple(others, headers), { maxLength: 3 }),
      fc.constantFrom('\n', '\r\n'),
      sizes,
      (parts, end, sizes) => {
        const lines = parts.flatMap(([others, header], at) => [...others, header, `     1     ${at}.5    0.1`]);
        const output = `${lines.join('\n')}\n`.replaceAll('\n', end);
        const samples = (more, sizes) => judge(['--fail-if', '"max net force" < 0', ...more], output, sizes).samples;
        const expected = samples(['--fail-on', '^\\w{99}$']);
        expect(expected.length > 0).toBe(parts.length > 0);
        expect(samples([], sizes)).toEqual(expected);
      },
    ),
    RUNS,
  );
});

test('a name has the same samples whichever others are wanted', () => {
  fc.assert(
    fc.property(anyOutput, (output) => {
      const { samples } = judge(['--fail-if', 'a + b + Step + x + saving + "a b" + never > 0'], `${output}\n`);
      const together = samples.filter(([name]) => name === 'b').map(([, value]) => value);
      expect(samplesOf('b', output)).toEqual(together);
    }),
    RUNS,
  );
});

test('each listed name gives a condition the samples that are listed', () => {
  fc.assert(
    fc.property(anyOutput, (output) => {
      for (const { name, count, first, last } of surveyOf(visibleLines(Buffer.from(output), undefined)).listed) {
        const { samples } = judge(['--fail-if', `${quotedName(name)} + never > 0`], output);
        expect([name, samples.length, samples[0]?.[1], samples.at(-1)?.[1]]).toEqual([name, count, first, last]);
      }
    }),
    RUNS,
  );
});

/** Everything that is read in these lines, with the reader's memory and without. */
function withAndWithoutMemory(lines) {
  const outcome = () => {
    const { samples, said } = judge(['--fail-if', 'a + Step + b[2] + column(2) + never > 0'], `${lines.join('\n')}\n`);
    const listed = surveyOf(lines).listed.map(({ name, count, last }) => [name, count, last]);
    return { samples, said, listed };
  };
  const quick = outcome();
  // A spy would keep the arguments of every call, which is slow.
  const getters = [Memory, TextMemory].map(({ prototype }) => [prototype, prototype.get]);
  for (const [prototype] of getters) prototype.get = () => undefined;
  try {
    return [quick, outcome()];
  } finally {
    for (const [prototype, get] of getters) prototype.get = get;
  }
}

test('what is remembered of a table changes nothing that is read', () => {
  const headers = ['  Step     a', 'Step a', '# Step  a', 'x: Step a', 'Step\ta', '0 Step  a', '1 Step  a', 'Step,a'];
  const rows = [
    '    10   1.5',
    '    20   2.5',
    '    30   100',
    '5 4.5',
    '-1\t5.5',
    '        15          6.5',
    '7,1e-3',
  ];
  const odd = [
    '    30   nan',
    '    40   3.5  accepted',
    '    50',
    ' *  60   7.5',
    '     1     2     3',
    '    7012345.6',
  ];
  const texts = ['', '-----', '   (s)   (K)', 'wrote 2 files', '  Bin  Count', 'AVERAGES', 'a = 7'];
  const some = (lines, maxLength) => fc.array(fc.constantFrom(...lines), { maxLength });
  const stage = fc.tuple(some(texts, 1), some(rows, 3), some([...rows, ...odd, ...texts], 5)).map((all) => all.flat());
  fc.assert(
    fc.property(fc.constantFrom(...headers), fc.array(stage, { maxLength: 6 }), (header, stages) => {
      const [quick, plain] = withAndWithoutMemory(stages.flatMap((stage) => [header, ...stage]));
      expect(quick).toEqual(plain);
    }),
    RUNS,
  );
});

test('nor does what is remembered of any other lines', () => {
  fc.assert(
    fc.property(fc.array(anyLine, { maxLength: 6 }), (lines) => {
      const [quick, plain] = withAndWithoutMemory(Array(8).fill(lines).flat());
      expect(quick).toEqual(plain);
    }),
    RUNS,
  );
});

test("a shape's pattern cuts a line just as the grammar does", () => {
  const texts = [
    '',
    '',
    ' ',
    '  ',
    ',',
    ', ',
    '=',
    ' = ',
    'a',
    ' a ',
    '-',
    '.',
    'e',
    '(',
    ')',
    ':',
    '/',
    '|',
    '\t',
    'x[',
  ];
  const numbers = ['1', '-2', '35', '0.5', '-1.25', '1e5', '2.5E-07', '1.0D+03', '5.', '.5', '+3', 'nan', '**', '101'];
  const parts = fc.array(fc.tuple(...[texts, numbers, numbers].map((all) => fc.constantFrom(...all))), {
    maxLength: 4,
  });
  const cutOf = ({ shape, numbers }) => [shape.text, numbers.slice(1)];
  fc.assert(
    fc.property(parts, fc.constantFrom(...texts), (parts, end) => {
      const [usual, other] = [1, 2].map((at) => parts.map((part) => part[0] + part[at]).join('') + end);
      const cutter = new Cutter();
      for (let times = 0; times < 10; times++) cutter.cut(usual);
      const pieces = piecesOf(other);
      const line = cutter.cut(other);
      expect(cutOf(line)).toEqual([shapeOf(pieces).text, pieces.filter((_, at) => at % 2 === 1)]);
      for (let at = 1; at <= line.count; at++)
        expect(line.startOf(at)).toBe(pieces.slice(0, 2 * at - 1).join('').length);
    }),
    { ...RUNS, numRuns: 10 * RUNS.numRuns },
  );
});

test('a run of rows gives the samples, and decides at the row, that line after line does', () => {
  const rows = [
    '  1  1.5',
    '  2  2.5',
    '  3  0.5e+01',
    '  4  7 ',
    '  5  nan',
    'note',
    '\x1b[1m  6  7\x1b[m',
    '  7  3 4',
  ];
  const stretch = fc.tuple(fc.constantFrom(...rows), fc.constantFrom(1, 2, 3, 9)).map(([row, n]) => Array(n).fill(row));
  const options = fc.constantFrom([], ['--count', '3'], ['--step', 'note'], ['--reset', 'note']);
  const ends = fc.constantFrom('\n', '\r\n', '\r');
  const sizes = fc.array(fc.integer({ min: 30, max: 3000 }), { minLength: 1, maxLength: 3 });
  const settling = Array.from({ length: 110 }, (_, at) => `${String(at).padStart(3)}  0.${at}`);
  const readRow = vi.spyOn(Run.prototype, 'readRow');
  fc.assert(
    fc.property(fc.array(stretch, { maxLength: 12 }), options, ends, sizes, (stretches, options, end, sizes) => {
      const output = ['  n    a', ...settling, ...stretches.flat(), ''].join(end);
      const outcome = (more, sizes) => {
        const { kind, line, match, samples } = judge(
          ['--stop-if', 'min(a, 4) > 4 + 0 * n', ...options, ...more],
          output,
          sizes,
        );
        return { kind, line, match, samples };
      };
      expect(outcome([], sizes)).toEqual(outcome(['--fail-on', '^\\w{99}$']));
    }),
    RUNS,
  );
  expect(readRow.mock.results.filter(({ value }) => value).length).toBeGreaterThan(RUNS.numRuns);
  readRow.mockRestore();
});
