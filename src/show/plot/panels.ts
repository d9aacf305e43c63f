import type { Limit, Steady } from '../../values/sample.ts';
import type { History } from '../history.ts';
import { type Range, rangeOf, reach, Scale } from '../scale.ts';
import { LINE_COLOURS } from './theme.ts';

/** Sharing an axis, or showing a limit, may shrink a curve to this part of its height and no further. */
const LEAST_SHARE = { log: 1 / 4, linear: 1 / 2 };

export interface Curve {
  series: History;
  scale: Scale;
}

/** One limit, for all the curves that have it. */
export interface LimitLine extends Omit<Limit, 'name'> {
  names: string[];
  level: number;
}

/** Curves that are drawn on one pair of axes. */
export interface Panel {
  curves: Curve[];
  isLog: boolean;
  limitLines: LimitLine[];
  /** Covers the curves, and the limits that are near enough. */
  range: Range;
  count: number;
  /** A steady value has its panel to itself. */
  steady: Steady | undefined;
}

/** Puts values together only where they are of a size and keep in step. */
export function panelsOf(all: History[], limits: Limit[]): Panel[] {
  const groups: Curve[][] = [];
  for (const series of all) {
    const curve = { series, scale: new Scale(series) };
    const group = groups.find((curves) => canShare([...curves, curve]));
    if (group) group.push(curve);
    else groups.push([curve]);
  }
  return groups.map((curves) => panelOf(curves, limits));
}

function canShare(curves: Curve[]): boolean {
  const [fewest, most] = rangeOf(curves.map(({ series }) => series.count)) ?? [0, 0];
  const isLog = curves.every(({ scale }) => scale.isLog);
  if (curves.length > LINE_COLOURS.length || most - fewest > 1 + most / 100) return false;
  if (curves.some(({ series }) => series.steady)) return false;
  if (!isLog && curves.some(({ scale }) => scale.isLog)) return false;
  const ranges = curves.flatMap(({ scale }) => (scale.range ? [scale.range] : []));
  const whole = rangeOf(ranges.flat());
  if (!whole || ranges.length < curves.length) return false;
  const overlap = Math.max(...ranges.map(([low]) => low)) <= Math.min(...ranges.map(([, high]) => high));
  return overlap && ranges.every((range) => reach(range) >= reach(whole) * LEAST_SHARE[isLog ? 'log' : 'linear']);
}

function panelOf(curves: Curve[], limits: Limit[]): Panel {
  const limitLines = limitLinesOf(curves, limits);
  const levels = curves.flatMap(({ series, scale: { range } }) =>
    range && series.steady ? rangeAround(series, series.steady, range) : (range ?? []),
  );
  const own = rangeOf(levels);
  const isNear = (level: number): boolean =>
    !own || reach(own) === 0 || reach(own) >= reach(rangeOf([...own, level]) ?? own) * LEAST_SHARE.log;
  const near = limitLines.map(({ level }) => level).filter((level) => Number.isFinite(level) && isNear(level));
  return {
    curves,
    isLog: curves.some(({ scale }) => scale.isLog),
    limitLines,
    range: rangeOf([...levels, ...near]) ?? [0, 1],
    count: Math.max(...curves.map(({ series }) => series.count)),
    steady: curves[0]?.series.steady,
  };
}

/** The range to draw. A start-up that would press the rest flat, and the band with it, runs off the scale. */
function rangeAround(series: History, { from }: Steady, [lowest, highest]: Range): Range {
  const kept = series.buckets().filter(({ lowAt, highAt }) => Math.min(lowAt, highAt) >= from);
  const own = rangeOf(kept.flatMap(({ low, high }) => [low, high]));
  if (!own || reach(own) === 0) return [lowest, highest];
  return [Math.max(lowest, own[0] - reach(own)), Math.min(highest, own[1] + reach(own))];
}

function limitLinesOf(curves: Curve[], limits: Limit[]): LimitLine[] {
  const limitLines = new Map<string, LimitLine>();
  for (const { series, scale } of curves) {
    for (const { name, role, value } of limits) {
      if (name !== series.name || Number.isNaN(value)) continue;
      // A log scale of positive samples has no place for a negative limit: it lies below all of it.
      const level = scale.isLog && !scale.dropsSign && value < 0 ? -Infinity : scale.levelOf(value);
      const limitLine = limitLines.get(`${role} ${value}`) ?? { role, value, level, names: [] };
      if (!limitLine.names.includes(name)) limitLine.names.push(name);
      limitLines.set(`${role} ${value}`, limitLine);
    }
  }
  return [...limitLines.values()];
}
