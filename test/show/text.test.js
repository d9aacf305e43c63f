import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatValue, widthOf } from '../../src/show/format.ts';
import { liveText } from '../../src/show/live-line.ts';
import { ASCII, glyphsFor, sparkline, summaryLines, UNICODE } from '../../src/show/summary.ts';
import { textCell } from '../../src/show/values-file.ts';
import { anySeries, SEEDED, seriesOf } from './samples.js';

const residual = seriesOf('res', 8, (index) => 10 ** -index);
const temperature = seriesOf('Temp', [3, 1.6842, NaN]);

test('numbers are short', () => {
  const numbers = [0, 1500, 123456789, 2e6, -15.8447261, 0.25, 1e-3, 1.18356e-4, 1.5e300, NaN, -Infinity];
  expect(numbers.map(formatValue).join(' ')).toBe(
    '0 1500 123456789 2e6 -15.8447 0.25 1e-3 1.184e-4 1.5e300 NaN -Infinity',
  );
});

test('the summary has a sparkline, the first, the last and the count', () => {
  expect(summaryLines([residual, temperature], 80, UNICODE)).toEqual([
    'res   █▇▆▅▄▃▂▁  1 → 1e-7  8 samples',
    'Temp  █▁!       3 → NaN   3 samples',
  ]);
  expect(summaryLines([residual], 28, ASCII)).toEqual(['res  #**=-._  1 -> 1e-7  (8)']);
});

test('the summary shows twelve values, and counts the rest', () => {
  const lines = summaryLines(Array(15).fill(residual), 80, UNICODE);
  expect([lines.length, lines.at(-1)]).toEqual([13, 'and 3 more values']);
});

test.for([
  [9, '▁▁▁▁▁▁█▁▁▁'],
  [-9, '██████▁███'],
])('one sample of %i among many shows in the sparkline', ([spike, expected]) => {
  const series = seriesOf('x', 100_000, (index) => (index === 65_432 ? spike : 1));
  expect(sparkline(series, 10, UNICODE)).toBe(expected);
});

test('the locale decides between blocks and ASCII', () => {
  expect(glyphsFor({ LANG: 'de_DE.utf8' })).toBe(UNICODE);
  expect(glyphsFor({ LANG: 'en_US.UTF-8', LC_ALL: 'C' })).toBe(ASCII);
  expect(glyphsFor({})).toBe(ASCII);
});

test('the live line leaves out a value that does not fit', () => {
  expect(liveText(3900, [residual, temperature], 80)).toBe('3s  res=1e-7  Temp=NaN');
  expect(liveText(3900, [residual, temperature], 21)).toBe('3s  res=1e-7');
});

test('whatever the names and numbers, lines fit and hold no control', () => {
  const property = fc.property(fc.array(anySeries), fc.integer({ min: 45, max: 200 }), (series, width) => {
    for (const line of [...summaryLines(series, width, UNICODE), liveText(1e7, series, width)]) {
      expect(widthOf(line)).toBeLessThanOrEqual(width);
      expect(line).not.toMatch(/\p{Cc}|##\[|undefined/u);
    }
  });
  fc.assert(property, SEEDED);
});

test.for([
  ['rms[Rho]', 'rms[Rho]'],
  ['a,"b"', '"a,""b"""'],
  ['=1+1', "'=1+1"],
  [' @SUM(A1)', "' @SUM(A1)"],
  ['-x', "'-x"],
  ['a;+b', `"a;'+b"`],
  ['\t=a\r\nb', '\\t=a\\r\\nb'],
])('the name %j is inert in CSV', ([name, cell]) => {
  expect(textCell(name)).toBe(cell);
});
