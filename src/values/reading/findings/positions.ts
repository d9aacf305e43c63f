import { spotOfNumber } from '../tokens/line.ts';
import type { Shape } from '../tokens/shape.ts';
import type { Finding, Position } from './finding.ts';

const BETWEEN_CELLS = /^(?:\s*[,;]?\s*)$/;

/** The cells of a line that holds only numbers, as `300 12 -900` or `300,12,-900`. */
export function positionsOf({ texts, formats }: Shape): Finding<Position>[] {
  const isBanner = formats.every((format) => format.includes('*'));
  if (isBanner || !texts.every((text) => text.length < 100 && BETWEEN_CELLS.test(text))) return [];
  let index = 1;
  return formats.map((_, at) => {
    // In `,5` the first cell is blank.
    if (at > 0 || /[,;]/.test(texts[0] as string)) index++;
    return { place: { kind: 'position', index }, spot: spotOfNumber(at + 1), unit: '' };
  });
}
