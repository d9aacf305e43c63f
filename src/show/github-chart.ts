import type { Limit } from '../values/sample.ts';
import type { History } from './history.ts';
import { rangeOf, reach, Scale } from './scale.ts';

const POINTS = 100;
const MAX_LIMITS = 2;
/** Mermaid's own first colour is all but invisible on a light page. */
const STYLE = {
  xyChart: { height: 320 },
  themeVariables: { xyChart: { plotColorPalette: '#1f83c6,#8c959f,#8c959f' } },
};

/** A Mermaid chart of one value and its limits. A job summary draws these, and takes no image of its own. */
export function mermaidChart(series: History, limits: Limit[]): string | undefined {
  const scale = new Scale(series);
  const profile = scale.profile(series.buckets(POINTS));
  // Mermaid has no gaps, so the chart ends at the last number, and bridges a NaN before it.
  const levels = profile.slice(0, profile.findLastIndex(Number.isFinite) + 1);
  let held = levels.find(Number.isFinite) ?? 0;
  for (const [index, level] of levels.entries()) levels[index] = held = Number.isNaN(level) ? held : level;
  const own = rangeOf(levels);
  if (!own || reach(own) === 0) return undefined;

  const limitLines = limits
    .filter(({ name }) => name === series.name)
    .map(({ value }) => scale.levelOf(value))
    .filter((level) => reach(rangeOf([...own, level]) ?? own) <= 4 * reach(own))
    .slice(0, MAX_LIMITS);
  // It adds the stride up, and drops the last point if rounding passes the end. Sums of 1/64 are exact.
  const stride = Math.round((64 * (series.count - 1)) / (profile.length - 1)) / 64;
  // It has no log scale either, and reads no exponents.
  const exponent = Math.max(Math.floor(Math.log10(Math.max(-own[0], own[1]))), -300);
  const power = scale.isLog || (exponent > -3 && exponent < 5) ? 0 : exponent;
  const written = (level: number): string => (level / 10 ** power).toFixed(12).replace(/\.?0+$/, '');
  // Inside its quotes, Mermaid still reads entities, comments and directives.
  const name = series.name.slice(0, 40).replace(/[^\p{L}\p{N} _./()-]/gu, '_');
  const sized = scale.dropsSign ? `|${name}|` : name;
  return [
    '```mermaid',
    `%%{init: ${JSON.stringify(STYLE)}}%%`,
    'xychart-beta',
    `  x-axis "sample" 1 --> ${1 + stride * (levels.length - 1)}`,
    `  y-axis "${scale.isLog ? `log10 ${sized}` : power ? `${name} / 1e${power}` : name}"`,
    ...[levels, ...limitLines.map((limitLine) => levels.map(() => limitLine))].map(
      (line) => `  line [${line.map(written).join(', ')}]`,
    ),
    '```',
  ].join('\n');
}
