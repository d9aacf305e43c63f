import { counted } from '../../text.ts';
import { fitted, widest } from '../format.ts';
import type { ShownEnding, ShownRun } from '../shown-run.ts';
import { describeBand, drawBand, drawStartUp } from './band.ts';
import { drawCurves, LABEL_INDENT, labelOf, nameOf } from './curves.ts';
import { CHARACTER_WIDTH, Frame, LINE_HEIGHT, stroke, verticalAxis } from './frame.ts';
import { drawLimitLines } from './limit-lines.ts';
import { type Panel, panelsOf } from './panels.ts';
import { element, type Markup } from './svg.ts';
import { darkStyle, paint } from './theme.ts';

const WIDTH = 880;
const MARGIN = 20;
const ABOVE_PANEL = 32;
const BELOW_PANEL = 28;
const CAPTION_WIDTH = 128;
const MAX_CAPTION_LINES = 3;
/** These two keep the file under 300 KB. */
const MAX_VALUES = 24;
const MAX_BUCKETS_IN_ALL = 6000;

/** One self-contained SVG: a heading, and a panel for each group of values. */
export function drawPlot({ title, series, limits, ending }: ShownRun): string {
  const drawn = series.slice(0, MAX_VALUES);
  const panels = panelsOf(drawn, limits);
  const caption = wrapped(ending ? (ending.statusLine ?? ending.outcome) : 'still running');
  const top = 42 + caption.length * LINE_HEIGHT;

  const room = (texts: string[]): number => Math.round(widest(texts) * CHARACTER_WIDTH);
  const left = MARGIN + 8 + room(panels.flatMap((panel) => verticalAxis(panel).ticks.map(({ label }) => label)));
  const right = LABEL_INDENT + room(panels.flatMap(({ curves }) => curves.map(labelOf))) + MARGIN / 2;
  const width = WIDTH - left - right;
  const height = Math.max(130, Math.round(340 / Math.sqrt(panels.length || 1)));
  const pitch = ABOVE_PANEL + height + BELOW_PANEL;
  const bottom = top + (panels.length * pitch || ABOVE_PANEL);
  const bucketsEach = Math.floor(MAX_BUCKETS_IN_ALL / drawn.length);

  const { xml } = element(
    'svg',
    {
      xmlns: 'http://www.w3.org/2000/svg',
      width: WIDTH,
      height: bottom + 30,
      viewBox: `0 0 ${WIDTH} ${bottom + 30}`,
      role: 'img',
      'font-family': 'Helvetica, Arial, Liberation Sans, DejaVu Sans, sans-serif',
      'font-size': 12,
      'stroke-linecap': 'round',
      'stroke-linejoin': 'round',
    },
    element('title', {}, fitted(title, 200)),
    element('style', {}, darkStyle()),
    element('rect', { width: '100%', height: '100%', ...paint('fill', 'paper') }),
    element(
      'text',
      { x: MARGIN, y: 29, 'font-size': 15, 'font-weight': 'bold', ...paint('fill', 'ink') },
      fitted(title, 90),
    ),
    ...caption.map((line, row) =>
      element('text', { x: MARGIN, y: 48 + row * LINE_HEIGHT, ...paint('fill', 'muted') }, line),
    ),
    ...panels.map((panel, row) => {
      const frame = new Frame(panel, width, height);
      return element(
        'g',
        { transform: `translate(${left} ${top + row * pitch + ABOVE_PANEL})` },
        heading(panel),
        ...frame.draw(),
        ...(ending ? drawStop(ending, frame.x(panel.count), height) : []),
        ...(panel.steady ? drawStartUp(panel.steady, panel, frame) : []),
        ...drawCurves(panel.curves, frame, bucketsEach),
        ...(panel.steady ? drawBand(panel.steady, frame) : []),
        ...drawLimitLines(panel, frame),
      );
    }),
    element(
      'text',
      { x: left + width / 2, y: bottom + 10, 'text-anchor': 'middle', ...paint('fill', 'muted') },
      footnote(series.length),
    ),
  );
  return xml;
}

function heading({ curves, steady }: Panel): Markup {
  const hasCrosses = curves.some(({ series }) => series.buckets().some(({ brokenAt }) => brokenAt));
  return element(
    'text',
    { y: -11, ...paint('fill', 'ink') },
    element('tspan', { 'font-weight': 'bold' }, fitted(curves.map(nameOf).join(', '), 48)),
    steady && element('tspan', { dx: 8 }, describeBand(steady)),
    hasCrosses && element('tspan', { dx: 8, ...paint('fill', 'muted') }, '× is NaN or infinite'),
  );
}

function drawStop({ outcome, succeeded }: ShownEnding, x: number, height: number): Markup[] {
  const colour = succeeded ? 'ink' : 'bad';
  return [
    stroke(`M${x} -20V${height}`, colour),
    element('text', { x: x - 6, y: -11, 'text-anchor': 'end', ...paint('fill', colour) }, outcome),
  ];
}

function footnote(values: number): string {
  if (values === 0) return 'No value had a sample.';
  return values > MAX_VALUES ? `sample (${counted(values - MAX_VALUES, 'more value')} not drawn)` : 'sample';
}

/** Breaks at blanks, but keeps `name = value` together. */
function wrapped(text: string): string[] {
  const line = new RegExp(`\\S.{0,${CAPTION_WIDTH - 1}}(?:(?<! =)(?= [^=])|$)|\\S.{0,${CAPTION_WIDTH - 1}}`, 'gu');
  const lines = fitted(text, 4 * CAPTION_WIDTH).match(line) ?? [];
  const rest = lines.splice(MAX_CAPTION_LINES - 1).join(' ');
  return rest ? [...lines, fitted(rest, CAPTION_WIDTH)] : lines;
}
