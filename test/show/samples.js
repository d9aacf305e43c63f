import fc from 'fast-check';
import { History } from '../../src/show/history.ts';

export const SEEDED = { seed: 13, numRuns: 150 };

/** From the values, or from their number and a function of the index. */
export function seriesOf(name, values, valueAt) {
  const series = new History(name);
  if (valueAt) for (let index = 0; index < values; index++) series.add(valueAt(index));
  else for (const value of values) series.add(value);
  return series;
}

const AWKWARD_NUMBERS = [0, -0, NaN, Infinity, -Infinity, Number.MAX_VALUE, -Number.MAX_VALUE, Number.MIN_VALUE];
const AWKWARD_TEXT = [
  '<a>',
  '&',
  '"',
  '`',
  '```',
  '\n',
  '\r',
  '\x1b[2J',
  '\0',
  '\ud800',
  '\uffff',
  '温',
  ' ',
  '##[',
  'x',
];

export const anyNumber = fc.oneof(fc.double(), fc.integer(), fc.constantFrom(...AWKWARD_NUMBERS));
export const anyText = fc.string({ unit: fc.constantFrom(...AWKWARD_TEXT), minLength: 1, maxLength: 40, size: 'max' });
export const anySeries = fc
  .tuple(anyText, fc.array(anyNumber, { minLength: 1, maxLength: 30 }))
  .map(([name, values]) => seriesOf(name, values));
