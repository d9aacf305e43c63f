import { withMargin } from '../../text.ts';
import type { Steady } from '../../values/sample.ts';
import { CHARACTER_WIDTH, type Frame, stroke } from './frame.ts';
import type { Panel } from './panels.ts';
import { element, type Markup } from './svg.ts';
import { paint } from './theme.ts';

/** Goes under the curve. */
export function drawStartUp({ from }: Steady, { curves }: Panel, frame: Frame): Markup[] {
  if (from === 1) return [];
  const width = frame.x(from);
  const [low, high] = frame.vertical.range;
  const isCut = curves.some(({ scale }) => scale.range?.some((level) => level < low || level > high));
  const label = isCut ? 'start-up, partly off the scale' : 'start-up';
  const fits = width > label.length * CHARACTER_WIDTH;
  return [
    element('rect', { width, height: frame.height, opacity: 0.15, ...paint('fill', 'muted') }),
    stroke(`M${width} 0V${frame.height}`, 'muted'),
    element(
      'text',
      { x: fits ? 5 : width + 5, y: frame.height - 6, ...paint('fill', 'muted') },
      fits ? label : `← ${label}`,
    ),
  ];
}

/** The mean and its margin, over the samples that were kept. */
export function drawBand({ mean, margin, from }: Steady, frame: Frame): Markup[] {
  const [x, top, bottom] = [frame.x(from), frame.y(mean + margin), frame.y(mean - margin)];
  return [
    element('rect', {
      x,
      y: top,
      width: frame.width - x,
      height: bottom - top,
      opacity: 0.6,
      ...paint('fill', 'orange'),
    }),
    stroke(`M${x} ${frame.y(mean)}H${frame.width}`, 'ink'),
  ];
}

export function describeBand({ mean, margin, from }: Steady): string {
  return `steady at ${withMargin(mean, margin, '±')} from sample ${from}`;
}
