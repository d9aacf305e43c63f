/** `--list --show NAME`: each place where a name stands, and whether it was read there. */
import { printable, quotedName, shortened } from '../text.ts';
import { plainName } from '../values/names.ts';
import type { Outcome, Place } from '../values/places.ts';
import type { Series } from '../values/series.ts';
import { column } from './format.ts';

const MAX_SHOWN = 40;
const MAX_LINE_LENGTH = 120;

const OUTCOMES: Record<Outcome, string> = {
  read: 'read',
  text: 'not read: no plain number',
  'other-unit': 'not read: another unit',
  early: 'not read: before --after',
  mention: 'not read: no label or heading of a number',
  twice: 'not read: the name stands twice',
  'other-place': 'not read: the name is read elsewhere',
  'other-name': "not read: another value's label",
  'other-table': 'not read: the row may be of another table',
  'earlier-row': 'in doubt: the row before this one',
  summary: 'not read: in a summary',
  statistics: 'not read: among averages',
  repeat: 'not read: it repeats the last sample',
};

export function placesTable(all: Series[]): string {
  return all.map((series) => `${linesOf(series).join('\n')}\n`).join('\n');
}

function linesOf({ name, places, isTracked }: Series): string[] {
  const title = printable(quotedName(name));
  if (isTracked) return [`${title} is read by --track, and nowhere else`];
  const found = places.all;
  if (found.length === 0) return [`${title} stands nowhere in the output`];
  const shown = found.toSorted((a, b) => Number(!a.offer) - Number(!b.offer)).slice(0, MAX_SHOWN);
  const counts = column(['count', ...shown.map(({ count }) => String(count))], 'right');
  const numbers = column([title, ...shown.map(({ printed }) => printable(printed))], 'right');
  const rows = shown.flatMap((place, at) => [
    `${counts[at + 1]}  ${numbers[at + 1]}  ${OUTCOMES[place.outcome]}`,
    ...exampleOf(place).map((line) => `${' '.repeat((counts[0] as string).length + 2)}| ${line}`),
  ]);
  const left = found.length - shown.length;
  return [`${counts[0]}  ${numbers[0]}`, ...rows, ...(left > 0 ? [`and ${left} more`] : [])];
}

function exampleOf({ header, line }: Place): string[] {
  return (header ? [header, line] : [line]).map((text) => printable(shortened(plainName(text), MAX_LINE_LENGTH)));
}
