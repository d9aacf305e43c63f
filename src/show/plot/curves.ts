import { fitted, formatValue } from '../format.ts';
import type { Point } from '../history.ts';
import { type Frame, spreadOut, stroke } from './frame.ts';
import type { Curve } from './panels.ts';
import { element, type Markup } from './svg.ts';
import { type Colour, LINE_COLOURS, paint } from './theme.ts';

const MAX_NAME_WIDTH = 22;
/** Up to this many, each sample gets a dot. */
const FEW_SAMPLES = 40;
const CROSS_SPACING = 12;
export const LABEL_INDENT = 26;

export function nameOf({ series, scale }: Curve): string {
  const name = fitted(series.name, MAX_NAME_WIDTH);
  return scale.dropsSign ? `|${name}|` : name;
}

export function labelOf({ series }: Curve): string {
  return `${fitted(series.name, MAX_NAME_WIDTH)} = ${formatValue(series.last)}`;
}

/** Each curve is named at its end, so that nobody has to match colours. */
export function drawCurves(curves: Curve[], frame: Frame, bucketsEach: number): Markup[] {
  const ends = curves.map((curve, index) => {
    const { last } = curve.series;
    const y = Number.isFinite(last) ? frame.y(curve.scale.levelOf(last)) : 0;
    return { curve, colour: LINE_COLOURS[index] ?? 'ink', y, endY: y };
  });
  return [
    ...ends.flatMap(({ curve, colour }) => drawCurve(curve, colour, frame, bucketsEach)),
    ...spreadOut(ends, frame.height).flatMap(({ curve, colour, y, endY }) => [
      stroke(`M${frame.width + 6} ${endY}L${frame.width + 13} ${y}h9`, colour, { 'stroke-width': 2 }),
      element('text', { x: frame.width + LABEL_INDENT, y: y + 4, ...paint('fill', 'ink') }, labelOf(curve)),
    ]),
  ];
}

function drawCurve({ series, scale }: Curve, colour: Colour, frame: Frame, bucketsEach: number): Markup[] {
  const buckets = series.buckets(bucketsEach);
  const place = ({ at, value }: Point): string => `${frame.x(at)} ${frame.y(value)}`;
  const pieces: Point[][] = [[]];
  for (const bucket of buckets) {
    if (bucket.hasNumbers) pieces.at(-1)?.push(...scale.outline(bucket));
    else pieces.push([]);
  }
  const last = Number.isFinite(series.last) ? [{ at: series.count, value: scale.levelOf(series.last) }] : [];
  if (pieces.at(-1)?.at(-1)?.at !== series.count) pieces.at(-1)?.push(...last);

  // With round caps, a line of no length is a dot.
  const line = pieces.flatMap((piece) => (piece.length > 0 ? `M${piece.map(place).join(' ')}h0` : []));
  const dots = (series.count <= FEW_SAMPLES ? pieces.flat() : last).map((point) => `M${place(point)}h0`);
  const broken = buckets.filter(({ brokenAt }) => brokenAt).map(({ brokenAt }) => frame.x(brokenAt));
  return [
    stroke(line.join(''), colour, { 'stroke-width': 1.6 }),
    stroke(dots.join(''), colour, { 'stroke-width': 6 }),
    ...(broken.length > 0 ? [stroke(crosses(broken), colour, { 'stroke-width': 2 })] : []),
  ];
}

/** Marks NaN and infinity along the top edge. */
function crosses(places: number[]): string {
  let path = '';
  let free = -Infinity;
  for (const x of places) {
    if (x < free) continue;
    path += `M${Math.round(x) - 4} -4l8 8m0 -8l-8 8`;
    free = x + CROSS_SPACING;
  }
  return path;
}
