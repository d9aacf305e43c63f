import { spotOfNumber } from '../tokens/line.ts';
import type { Shape } from '../tokens/shape.ts';
import type { Finding, Position } from './finding.ts';

const BETWEEN_CELLS = /^[\s,;]*$/;

/** The cells of a line that holds only numbers, as `300 12 -900` or `300,12,-900`. */
export function positionsOf({ texts, formats }: Shape): Finding<Position>[] {
  const isBanner = formats.every((format) => format.includes('*'));
  if (isBanner || !texts.every((text) => BETWEEN_CELLS.test(text))) return [];
  let index = 1;
  return formats.map((_, at) => {
    // In `1,,5` the second cell is blank.
    index += Math.max((texts[at] as string).replace(/\s/g, '').length, at > 0 ? 1 : 0);
    return { place: { kind: 'position', index }, spot: spotOfNumber(at + 1), unit: '' };
  });
}
