import { counted } from '../text.ts';
import { column, fitted, formatValue, widest } from './format.ts';
import type { History } from './history.ts';
import { fractionOf, Scale } from './scale.ts';

const MAX_VALUES = 12;
const MAX_NAME_WIDTH = 24;
const MIN_NAME_WIDTH = 8;
const MAX_SPARK_WIDTH = 24;
const MIN_SPARK_WIDTH = 6;
const GAP = '  ';

export interface Glyphs {
  /** From low to high. */
  heights: string;
  arrow: string;
}

export const UNICODE: Glyphs = { heights: '▁▂▃▄▅▆▇█', arrow: '→' };
export const ASCII: Glyphs = { heights: '_.-=*#', arrow: '->' };

export function glyphsFor({ LC_ALL, LC_CTYPE, LANG, WT_SESSION }: NodeJS.ProcessEnv): Glyphs {
  return WT_SESSION || /utf-?8/i.test(LC_ALL || LC_CTYPE || LANG || '') ? UNICODE : ASCII;
}

/** A `!` stands for NaN or infinity. */
export function sparkline(series: History, width: number, { heights }: Glyphs): string {
  const scale = new Scale(series);
  const glyphOf = (level: number): string | undefined =>
    heights[Math.floor(fractionOf(level, scale.range ?? [0, 0]) * (heights.length - 1) + 0.499)];
  return scale
    .profile(series.buckets(width))
    .map((level) => (Number.isNaN(level) ? '!' : glyphOf(level)))
    .join('');
}

/** One line for each value, in columns. Where room is short, the sparklines shrink, then the names. */
export function summaryLines(
  all: History[],
  width: number,
  glyphs: Glyphs,
  paint = (spark: string) => spark,
): string[] {
  const shown = all.slice(0, MAX_VALUES);
  const firsts = column(
    shown.map(({ first }) => formatValue(first)),
    'right',
  );
  const lasts = column(shown.map(({ last }) => formatValue(last)));
  const ends = shown.map((_, row) => `${firsts[row]} ${glyphs.arrow} ${lasts[row]}${GAP}`);
  const longestName = widest(shown.map(({ name }) => fitted(name, MAX_NAME_WIDTH)));
  const roomBeside = (texts: string[]): number => width - widest(texts) - 2 * GAP.length;

  const wordy = shown.map(({ count }, row) => ends[row] + counted(count, 'sample'));
  const terse = shown.map(({ count }, row) => `${ends[row]}(${count})`);
  const figures = roomBeside(wordy) >= longestName + 2 * MIN_SPARK_WIDTH ? wordy : terse;
  const room = roomBeside(figures);
  const nameWidth = Math.min(longestName, Math.max(room - MIN_SPARK_WIDTH, MIN_NAME_WIDTH));
  const sparkWidth = Math.min(room - nameWidth, MAX_SPARK_WIDTH);

  const names = column(shown.map(({ name }) => fitted(name, nameWidth)));
  const sparks = sparkWidth > 1 ? column(shown.map((series) => sparkline(series, sparkWidth, glyphs))) : [];
  const lines = names.map((name, row) => [name, ...sparks.slice(row, row + 1).map(paint), figures[row]].join(GAP));
  return all.length > shown.length ? [...lines, `and ${counted(all.length - shown.length, 'more value')}`] : lines;
}
