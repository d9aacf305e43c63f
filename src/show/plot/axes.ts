import { nice, tickStep, ticks } from 'd3-array';
import { formatValue, withExponent } from '../format.ts';
import { type Range, reach } from '../scale.ts';

const TICKS = 5;
const MAX_DECADE_TICKS = 8;

export interface Axis {
  range: Range;
  ticks: { level: number; label: string }[];
}

/** Runs from one whole decade to another. */
export function logAxis([low, high]: Range): Axis {
  const range: Range = [Math.floor(low), Math.max(Math.ceil(high), Math.floor(low) + 1)];
  const decades = range[1] - range[0];
  const levels = ticks(...range, decades <= MAX_DECADE_TICKS ? decades : TICKS);
  return { range, ticks: levels.map((level) => ({ level, label: ['1', '10'][level] ?? `1e${level}` })) };
}

export function linearAxis([low, high]: Range): Axis {
  const size = Math.max(-low, high);
  // At the very ends of what a double holds, there are no round numbers to be had.
  if (size > 1e300 || (size > 0 && size < 1e-290)) {
    return { range: [low, high], ticks: [low, high].map((level) => ({ level, label: formatValue(level) })) };
  }
  // What varies only in its last bits is drawn as a constant.
  const margin = reach([low, high]) > size * 1e-13 ? 0 : size / 10 || 1;
  const range = nice(low - margin, high + margin, TICKS);
  return { range, ticks: labelled(ticks(...range, TICKS), tickStep(...range, TICKS)) };
}

/** Ends at the last sample, so that the stop is at the right edge. */
export function sampleAxis(count: number): Axis {
  const range: Range = [count > 20 ? 0 : 1, count];
  const levels = ticks(...range, Math.min(count - range[0], count < 1e5 ? 7 : 4) || 1).filter(Number.isInteger);
  return { range, ticks: levels.map((level) => ({ level, label: String(level).replace(/\B(?=(\d{3})+$)/g, ',') })) };
}

/** All in one style, with just the digits that tell them apart. */
function labelled(levels: number[], step: number): Axis['ticks'] {
  const exponentOf = (value: number): number => Number(value.toExponential().split('e')[1]);
  const [largest, finest] = [exponentOf(Math.max(...levels.map(Math.abs))), exponentOf(step * 1.001)];
  const isPlain = largest < 6 && largest >= -3;
  const labelOf = (level: number): string =>
    isPlain ? level.toFixed(Math.max(0, -finest)) : withExponent(level, Math.max(0, largest - finest));
  return levels.map((level) => ({ level, label: level === 0 ? '0' : labelOf(level) }));
}
