import { fitted, formatValue, widthOf } from '../format.ts';
import { CHARACTER_WIDTH, type Frame, LINE_HEIGHT, stroke } from './frame.ts';
import type { LimitLine, Panel } from './panels.ts';
import { element, type Markup } from './svg.ts';
import { paint } from './theme.ts';

const MAX_LIMIT_LINES = 6;
const MAX_NAMES_WIDTH = 40;
const PLACES_ACROSS = 8;
const PADDING = 4;

const STYLES = {
  'stop-if': { verb: 'stop', colour: 'ink', dashes: '6 5' },
  'fail-if': { verb: 'fail', colour: 'bad', dashes: '2 4' },
} as const;

interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** The limits of the conditions. One that is far from the curves is named at the edge, and not drawn. */
export function drawLimitLines(panel: Panel, frame: Frame): Markup[] {
  const [low, high] = frame.vertical.range;
  const curves = boxesOfCurves(panel, frame);
  const labels: Box[] = [];
  return panel.limitLines.slice(0, MAX_LIMIT_LINES).flatMap((limitLine) => {
    const { verb, colour, dashes } = STYLES[limitLine.role];
    const off = limitLine.level > high ? ', above this scale' : limitLine.level < low ? ', below this scale' : '';
    const text = `${verb} limit ${formatValue(limitLine.value)}${whose(limitLine, panel)}${off}`;
    const y = frame.y(limitLine.level);
    const width = widthOf(text) * CHARACTER_WIDTH * 0.9;
    const cost = (box: Box): number => overlaps(box, curves) + overlaps(box, labels) * curves.length;
    const place = placesBeside(y, width, frame).reduce((best, box) => (cost(box) < cost(best) ? box : best));
    labels.push(place);
    return [
      ...(off ? [] : [stroke(`M0 ${y}H${frame.width}`, colour, { 'stroke-dasharray': dashes })]),
      element('rect', {
        x: place.left,
        y: place.top,
        width,
        height: LINE_HEIGHT,
        opacity: 0.7,
        ...paint('fill', 'paper'),
      }),
      element('text', { x: place.left + PADDING, y: place.bottom - PADDING, ...paint('fill', colour) }, text),
    ];
  });
}

function whose({ names }: LimitLine, { curves }: Panel): string {
  return curves.length > 1 ? ` (${fitted(names.join(', '), MAX_NAMES_WIDTH)})` : '';
}

/** Where a label could go, the best first: above the line and then below it, each from the left. */
function placesBeside(y: number, width: number, frame: Frame): Box[] {
  const tops = [y - LINE_HEIGHT - 2, y + 2].filter((top) => top >= 0 && top + LINE_HEIGHT < frame.height);
  return tops.flatMap((top) =>
    Array.from({ length: PLACES_ACROSS }, (_, index) => {
      const left = PADDING + (index / PLACES_ACROSS) * Math.max(frame.width - width, 0);
      return { left, right: left + width, top, bottom: top + LINE_HEIGHT };
    }),
  );
}

/** Roughly where the curves run: a box around each stretch. */
function boxesOfCurves({ curves }: Panel, frame: Frame): Box[] {
  return curves.flatMap(({ series, scale }) => {
    const points = series.buckets(100).flatMap((bucket) => scale.outline(bucket));
    return points.map((point, index) => {
      const next = points[index + 1] ?? point;
      const ys = [frame.y(point.value), frame.y(next.value)];
      return { left: frame.x(point.at), right: frame.x(next.at), top: Math.min(...ys), bottom: Math.max(...ys) };
    });
  });
}

function overlaps(box: Box, others: Box[]): number {
  return others.filter(
    ({ left, right, top, bottom }) => left <= box.right && right >= box.left && top <= box.bottom && bottom >= box.top,
  ).length;
}
