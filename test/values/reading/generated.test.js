// Tables and labels whose true values are known, in random widths, prefixes and interruptions, such as another table.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RUNS, samplesOf } from '../../support/values.js';

const prefixes = fc.constantFrom(
  () => '',
  () => '[1,0]<stdout>:',
  () => '3: ',
  (line) => `2026-12-01 10:00:${10 + line} INFO `,
);
const messages = fc.constantFrom(
  '',
  '-----',
  'WARNING: 3 atoms were lost at step 12',
  'wrote 2 files in 0.5 s',
  'time = 1.5  memory = 200 MB',
  'The mesh has been refined.',
);
const numbers = fc
  .tuple(fc.integer({ min: -99_999, max: 99_999 }), fc.boolean())
  .map(([whole, isScientific]) => (isScientific ? (whole / 1e6).toExponential(2) : (whole / 100).toFixed(2)));

const tables = fc.record({
  headings: fc.shuffledSubarray(['energy', 'dE', 'Max force', 'rms[P]', 'gap', 'Total time'], { minLength: 2 }),
  gaps: fc.array(fc.integer({ min: 2, max: 6 }), { minLength: 7, maxLength: 7 }),
  style: fc.constantFrom('right', 'left', ',', '\t', '|'),
  tag: fc.constantFrom('', 'CG:', '@'),
  prefix: prefixes,
  /** The other table has as many columns, or two. It is followed by the header again, unless it has fewer. */
  isOtherAsWide: fc.boolean(),
  rows: fc.array(
    fc.record({
      cells: fc.array(numbers, { minLength: 6, maxLength: 6 }),
      blank: fc.option(fc.nat(5), { freq: 2 }),
      message: fc.option(messages, { freq: 2 }),
      otherRows: fc.option(fc.array(numbers, { minLength: 1, maxLength: 3 }), { freq: 2 }),
    }),
    { minLength: 1, maxLength: 8 },
  ),
});

test('a table gives each heading its own numbers, and all of them', () => {
  fc.assert(
    fc.property(tables, ({ headings, gaps, style, tag, prefix, isOtherAsWide, rows }) => {
      const pad = (cell, at) => (style === 'right' ? cell.padStart(10 + gaps[at]) : cell.padEnd(10 + gaps[at]));
      const lineOf = (cells, front) =>
        style.length === 1 ? cells.join(style) : front.padEnd(4) + cells.map(pad).join('');
      const cellsOf = ({ cells, blank }) =>
        headings.map((_, at) => (at === blank && headings.length > 3 ? '' : cells[at]));
      const header = lineOf(['step', ...headings], '');
      const otherHeadings = ['Rank', 'Errors', 'Bins', 'Cells', 'Faces', 'Bytes', 'Calls'].slice(
        0,
        isOtherAsWide ? headings.length + 1 : 2,
      );
      const otherTable = (numbers) => [
        lineOf(otherHeadings, ''),
        ...numbers.map((number, rank) => lineOf([String(rank), ...otherHeadings.slice(1).map(() => number)], '')),
        ...(isOtherAsWide ? [header] : []),
      ];
      const linesOfRow = (row, step) => [
        lineOf([String(step + 1), ...cellsOf(row)], tag),
        ...(row.message === null ? [] : [row.message]),
        ...(row.otherRows ? otherTable(row.otherRows) : []),
      ];
      const lines = [header, ...rows.flatMap(linesOfRow)];
      const text = lines.map((line, at) => prefix(at) + line).join('\n');
      for (const [at, heading] of headings.entries()) {
        const truth = rows.flatMap((row) => cellsOf(row)[at] || []).map(Number);
        expect(samplesOf(`"${heading}"`, text), `${heading} in\n${text}`).toEqual(truth);
      }
    }),
    { ...RUNS, numRuns: Math.ceil(RUNS.numRuns / 2) },
  );
});

test('a label gives its own numbers, and not those of its neighbours', () => {
  const lines = fc.array(fc.tuple(numbers, numbers, fc.option(messages)), { minLength: 1, maxLength: 6 });
  const separators = fc.constantFrom('=', ' = ', ': ', ' ', '   <  ', ' ...... ', ' (eV) : ');
  fc.assert(
    fc.property(lines, separators, prefixes, (lines, separator, prefix) => {
      const text = lines
        .flatMap(([loss, other, message]) =>
          [`val_loss${separator}${other}, loss${separator}${loss}`, message ?? []].flat(),
        )
        .map((line, at) => prefix(at) + line);
      expect(samplesOf('loss', text.join('\n'))).toEqual(lines.map(([loss]) => Number(loss)));
    }),
    RUNS,
  );
});
