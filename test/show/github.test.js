import fc from 'fast-check';
import { expect, test } from 'vitest';
import { jobSummary, stepOutputs } from '../../src/show/github.ts';
import { mermaidChart } from '../../src/show/github-chart.ts';
import { test as scripted } from '../support/scripted.js';
import { runnerEnvironment } from './runner.js';
import { anyNumber, anySeries, anyText, SEEDED, seriesOf } from './samples.js';

test('a chart has the log of a residual, and its limit', () => {
  const limits = [{ name: 'r', value: 1e-5, role: 'stop-if' }];
  expect(mermaidChart(seriesOf('r', [1, 1e-2, NaN, 1e-6, NaN]), limits).split('\n')).toEqual([
    '```mermaid',
    expect.stringContaining('plotColorPalette'),
    'xychart-beta',
    '  x-axis "sample" 1 --> 4',
    '  y-axis "log10 r"',
    '  line [0, -2, -2, -6]',
    '  line [-5, -5, -5, -5]',
    '```',
  ]);
});

test('a chart of small numbers names its factor', () => {
  expect(mermaidChart(seriesOf('t', [1e-9, 2.5e-9]), [])).toContain('"t / 1e-9"\n  line [1, 2.5]');
});

test("whatever the names and numbers, a chart keeps to Mermaid's grammar", () => {
  const number = String.raw`-?\d+(\.\d+)?`;
  const grammar = new RegExp(
    `^\`{3}mermaid\n%%.*%%\nxychart-beta\n  x-axis "sample" 1 --> ${number}\n  y-axis "[^"\`%#<&\n]+"\n(  line \\[${number}(, ${number})+\\]\n)+\`{3}$`,
  );
  const property = fc.property(anySeries, anyNumber, (series, value) => {
    const chart = mermaidChart(series, [{ name: series.name, value, role: 'fail-if' }]);
    return chart === undefined || grammar.test(chart);
  });
  fc.assert(property, { ...SEEDED, numRuns: 500 });
});

test("the command's text stays inside code blocks, and sets no other output", () => {
  const property = fc.property(anyText, anySeries, (text, series) => {
    const ending = { outcome: 'failed', succeeded: false, statusLine: text, line: text, groups: { [text]: text } };
    const markdown = jobSummary({ title: text, series: [series], limits: [], ending });
    const outside = markdown.replace(/^(`{3,})\w+\n.*?^ {0,3}\1`* *$/gms, '');
    expect(outside.trim()).toBe('### ❌ pipewatch: failed');
    expect(stepOutputs(ending)).toMatch(/^pipewatch-outcome=failed\npipewatch-line=.*\npipewatch-group-\w+=.*\n$/);
  });
  fc.assert(property, SEEDED);
});

scripted.for([190, 495, 995, 9995])(
  'no part of a secret at column %i is shown without the rest',
  async (column, { box }) => {
    const line = `BAD ${'x'.repeat(column - 5)} s3cret-t0ken-value end\n`;
    const args = ['--fail-on', 'BAD (?<rest>.*)', '--no-echo', '--tail', '1'];
    const { stderr } = await box.run(args, [line], { env: runnerEnvironment(box) });
    const shown = [stderr, box.read('output'), box.read('summary.md')];
    expect(shown.map((text) => text.includes('BAD'))).toEqual([true, true, true]);
    expect(shown.join().replaceAll('s3cret-t0ken-value', '***')).not.toMatch(/ s3/);
  },
);

test('the axis has a place for every point, when its stride is added up as Mermaid does', () => {
  for (let count = 2; count < 3000; count += 7) {
    const chart = mermaidChart(
      seriesOf('r', count, (index) => index),
      [],
    );
    const [end, points] = [Number(/--> (.*)/.exec(chart)[1]), /line \[(.*)\]/.exec(chart)[1].split(',').length];
    let places = 0;
    for (let at = 1; at <= end; at += (end - 1) / (points - 1)) places++;
    expect([places, Math.abs(end - count) < 1]).toEqual([points, true]);
  }
});
