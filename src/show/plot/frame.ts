import { fractionOf } from '../scale.ts';
import { type Axis, linearAxis, logAxis, sampleAxis } from './axes.ts';
import type { Panel } from './panels.ts';
import { element, type Markup, pixel } from './svg.ts';
import { type Colour, paint } from './theme.ts';

/** A log scale has no zero, so zeros get a row of their own below it. */
const ZERO_ROW = 16;
/** Keeps curves and limits off the edges. */
const INSET = 8;
export const LINE_HEIGHT = 15;
/** Of an average character, rather too much than too little. */
export const CHARACTER_WIDTH = 7.2;

export function verticalAxis({ isLog, range }: Panel): Axis {
  return isLog ? logAxis(range) : linearAxis(range);
}

/** The axes of a panel, and where things lie between them. Its top left corner is at 0, 0. */
export class Frame {
  readonly width: number;
  readonly height: number;
  readonly vertical: Axis;
  private readonly horizontal: Axis;
  private readonly zeroRow: number;

  constructor(panel: Panel, width: number, height: number) {
    this.width = width;
    this.height = height;
    this.vertical = verticalAxis(panel);
    this.horizontal = sampleAxis(panel.count);
    this.zeroRow = panel.curves.some(({ scale }) => scale.hasZeros) ? ZERO_ROW : 0;
  }

  x(at: number): number {
    return pixel(fractionOf(at, this.horizontal.range) * this.width);
  }

  /** What is off the scale is put at its edge. */
  y(level: number): number {
    const y = INSET + (1 - fractionOf(level, this.vertical.range)) * (this.height - this.zeroRow - 2 * INSET);
    return pixel(Math.min(Math.max(y, 0), this.height - INSET));
  }

  draw(): Markup[] {
    const { width, height } = this;
    const rows = [...this.vertical.ticks, ...(this.zeroRow ? [{ level: -Infinity, label: '0' }] : [])];
    const columns = this.horizontal.ticks;
    const grid = [
      ...rows.map(({ level }) => `M0 ${this.y(level)}H${width}`),
      ...columns.map(({ level }) => `M${this.x(level)} 0V${height}`),
    ];
    return [
      stroke(grid.join(''), 'grid'),
      stroke(`M0 0V${height}H${width}`, 'muted'),
      element(
        'g',
        { ...paint('fill', 'muted'), 'text-anchor': 'end' },
        ...rows.map(({ level, label }) => element('text', { x: -8, y: this.y(level) + 4 }, label)),
      ),
      element(
        'g',
        { ...paint('fill', 'muted'), 'text-anchor': 'middle' },
        ...columns.map(({ level, label }) => element('text', { x: this.x(level), y: height + 17 }, label)),
      ),
    ];
  }
}

export function stroke(d: string, colour: Colour, style: Record<string, string | number> = {}): Markup {
  return element('path', { d, fill: 'none', ...paint('stroke', colour), ...style });
}

/** Moves labels up or down, no further than they must, until none covers another or leaves the frame. */
export function spreadOut<T extends { y: number }>(labels: T[], height: number): T[] {
  const spread = labels.toSorted((a, b) => a.y - b.y).map((label) => ({ ...label }));
  let free = 0;
  for (const label of spread) {
    label.y = Math.max(label.y, free);
    free = label.y + LINE_HEIGHT;
  }
  free = height;
  for (const label of spread.toReversed()) {
    label.y = Math.min(label.y, free);
    free = label.y - LINE_HEIGHT;
  }
  return spread;
}
