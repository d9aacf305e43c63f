import fc from 'fast-check';
import { expect, test } from 'vitest';
import { linearAxis, logAxis } from '../../src/show/plot/axes.ts';
import { panelsOf } from '../../src/show/plot/panels.ts';
import { drawPlot } from '../../src/show/plot/plot.ts';
import { anyNumber, anySeries, anyText, SEEDED, seriesOf } from './samples.js';
import { render, textsOf } from './svg.js';

const MATCHED = { outcome: 'matched', succeeded: true, statusLine: 'it matched' };
const draw = (series, limits = [], ending = MATCHED) => drawPlot({ title: './solver', series, limits, ending });
const decay = (name, from, count = 100) => seriesOf(name, count, (index) => from * 0.9 ** index);

test('values share a panel only if they are of a size and keep in step', () => {
  const all = [
    decay('Ux', 1),
    seriesOf('Temp', 100, (index) => 300 + index),
    decay('Uy', 0.3),
    decay('mass', 1e12),
    decay('p', 1, 150),
    seriesOf('Tmax', 100, (index) => 320 + index),
    seriesOf('Step', 100, (index) => 50 * index),
  ];
  const names = panelsOf(all, []).map(({ curves }) => curves.map(({ series }) => series.name).join());
  expect(names).toEqual(['Ux,Uy', 'Temp,Tmax', 'mass', 'p', 'Step']);
});

test.for([
  [linearAxis([1.63, 3]), '1.6 1.8 2.0 2.2 2.4 2.6 2.8 3.0'],
  [linearAxis([-15.84471, -15.84469]), '-15.844710 -15.844705 -15.844700 -15.844695 -15.844690'],
  [linearAxis([0, 2.4e-7]), '0 5e-8 1e-7 1.5e-7 2e-7 2.5e-7'],
  [linearAxis([5, 5]), '4.4 4.6 4.8 5.0 5.2 5.4 5.6'],
  [logAxis([-3.9, 0.5]), '1e-4 1e-3 1e-2 1e-1 1 10'],
  [logAxis([-2, 290]), '1 1e50 1e100 1e150 1e200 1e250'],
])('ticks are round and distinct: %#', ([{ ticks }, expected]) => {
  expect(ticks.map(({ label }) => label).join(' ')).toBe(expected);
});

test('the limits, the stop and the last values are named', () => {
  const limits = [
    { name: 'Ux', value: 1e-4, role: 'stop-if' },
    { name: 'Uy', value: 1e-4, role: 'stop-if' },
    { name: 'Ux', value: 1e30, role: 'fail-if' },
  ];
  expect(textsOf(draw([decay('Ux', 1), decay('Uy', 2)], limits))).toEqual(
    expect.arrayContaining([
      './solver',
      'it matched',
      'matched',
      'Ux = 2.951e-5',
      'stop limit 1e-4 (Ux, Uy)',
      'fail limit 1e30 (Ux), above this scale',
    ]),
  );
});

test('a long status line is wrapped with nothing lost, and no value parted from its name', () => {
  for (let length = 100; length < 140; length++) {
    const statusLine = `${'x'.repeat(length)} so, Ux = 1e-4, Uy = 2e-4`;
    const lines = textsOf(draw([], [], { ...MATCHED, statusLine })).slice(3, -1);
    expect(lines.join('').replaceAll(' ', '')).toBe(statusLine.replaceAll(' ', ''));
    expect(lines.filter((line) => line.length > 128 || /^=|=$/.test(line))).toEqual([]);
  }
});

test('a run with NaN, one sample, none, or no end yet says so', () => {
  expect(textsOf(draw([seriesOf('r', [1, 2, NaN])]))).toEqual(
    expect.arrayContaining(['r = NaN', '× is NaN or infinite']),
  );
  expect(render(draw([seriesOf('r', [1])])).curvePixels.length).toBeGreaterThan(10);
  expect(textsOf(draw([]))).toContain('No value had a sample.');
  expect(textsOf(drawPlot({ title: 't', series: [], limits: [] }))).toContain('still running');
});

test('one spike among two million samples is visible', () => {
  const svg = draw([seriesOf('x', 2e6, (index) => (index === 1_000_001 ? 9 : Math.sin(index)))]);
  const { curvePixels, width, height } = render(svg);
  const raised = curvePixels.filter(({ y }) => y < height / 2);
  expect(svg.length).toBeLessThan(30_000);
  expect(raised.length).toBeGreaterThan(50);
  expect(raised.filter(({ x }) => Math.abs(x / width - 0.45) > 0.03)).toEqual([]);
});

test('the most that can be drawn stays under 300 KB', () => {
  const noisy = (index) => (index % 8 === 0 ? NaN : Math.sin(index));
  const all = Array.from({ length: 256 }, (_, each) =>
    seriesOf(`${each}${'<'.repeat(99)}`, 1600 * 1.1 ** (each % 24), noisy),
  );
  const limits = all.flatMap(({ name }) => [1, 2, 3, 4, 5, 6, 7].map((n) => ({ name, value: n / 7, role: 'stop-if' })));
  const svg = draw(all, limits);
  expect(Buffer.byteLength(svg)).toBeLessThan(300_000);
  expect(textsOf(svg)).toContain('sample (232 more values not drawn)');
});

test('whatever the names and numbers, it is well-formed, with finite places and no markup of theirs', () => {
  const property = fc.property(fc.array(anySeries, { maxLength: 4 }), anyText, anyNumber, (series, text, value) => {
    const limits = series.map(({ name }) => ({ name, value, role: 'fail-if' }));
    const svg = drawPlot({ title: text, series, limits, ending: { ...MATCHED, statusLine: text } });
    const tags = svg.match(/<[^>]*>/g);
    expect(tags.filter((tag) => !/^<\/?(svg|title|style|rect|text|tspan|g|path)\b/.test(tag))).toEqual([]);
    expect(tags.join('')).not.toMatch(/NaN|Infinity|undefined/);
    expect(svg.isWellFormed()).toBe(true);
    render(svg, 0.02);
  });
  fc.assert(property, SEEDED);
});
