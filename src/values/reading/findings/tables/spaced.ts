/** Matches cells that blanks part to headings: by their count, or else by where they stand. */
import { type Cell, type Extent, isFlag, isPadded, overlap } from '../../tokens/cells.ts';
import { hasLittleWord } from '../prose.ts';
import { type Heading, isFull, linesUp, numberCells, type Split } from './row.ts';

/** A short number may stand this far beside its heading. */
const SLACK = 2;
const MIN_NUMBERS_PER_CROWD = 3;
/** Nobody lines up more columns than this, and to try it takes time with the square of their number. */
export const MAX_COLUMNS_BY_POSITION = 500;

/** `words` are the header's words, and `phrases` the same with those joined that have a single blank between them. */
export function firstSpacedRow(cells: Cell[], words: Heading[], phrases: Heading[]): Split | undefined {
  const counted = [words, phrases].flatMap((headings) => byCount(cells, headings) ?? []);
  const full = counted.find((split) => isFull(split) && !split.tag);
  // A sentence has single blanks, and its words stand over some cell or other by chance.
  if (phrases.length === 1) return counted[0] && { ...(full ?? counted[0]), isAligned: false };
  const placed = full ? undefined : byPosition(cells, phrases);
  const crowds = placed?.cells.filter((cell) => cell?.kind === 'crowd').length ?? 0;
  const isSure = placed && numberCells(placed).length >= MIN_NUMBERS_PER_CROWD * crowds;
  return (
    full ??
    surer(
      isSure ? placed : undefined,
      counted.find((split) => !isPadded(cells) || standsNear(split)),
    )
  );
}

/** A later row of a table. Where the header is off its columns, the first row shows where they are. */
export function laterSpacedRow(cells: Cell[], first: Split): Split | undefined {
  const { headings } = first;
  const counted = byCount(cells, headings);
  if (counted && isFull(counted) && !counted.tag) return counted;
  const placed = byPosition(
    cells,
    first.isAligned ? headings : first.cells.map((cell) => ({ ...(cell as Cell), text: '' })),
  );
  const isSure = placed && ((first.isAligned && !hasCrowd(placed)) || linesUp(placed, first));
  if (!first.isAligned)
    return counted ?? (isSure && isPadded(numberCells(first)) ? { ...placed, headings } : undefined);
  return surer(isSure ? placed : undefined, counted);
}

/** For each of these, the index of the extent that shares most with it, or else is closest. */
export function nearestOf(all: Extent[], extents: Extent[]): number[] {
  let best = 0;
  return all.map((each) => {
    const isBetter = (next: Extent | undefined): boolean =>
      next !== undefined && (next.end <= each.start || overlap(next, each) > overlap(extents[best] as Extent, each));
    while (isBetter(extents[best + 1])) best++;
    return best;
  });
}

/** One cell for each heading, perhaps after a tag such as `ROW:`. A label such as `DAV:` is never a cell. */
function byCount(all: Cell[], headings: Heading[]): Split | undefined {
  const tag = all.length === headings.length + 1 && all[0]?.kind === 'word' ? all[0].text : '';
  const cells = tag ? all.slice(1) : all;
  if (cells.length !== headings.length || cells.some(({ kind, text }) => kind === 'word' && /[=:]/.test(text)))
    return undefined;
  const isAligned = isPadded(cells) && cells.every((cell, at) => overlap(cell, headings[at] as Heading) >= 0);
  const split = { headings, cells, tag, isCounted: true, isAligned };
  return (isFull(split) && !tag) || isMostlyNumbers(cells) ? split : undefined;
}

function byPosition(all: Cell[], given: Heading[]): Split | undefined {
  if (Math.max(all.length, given.length) > MAX_COLUMNS_BY_POSITION) return undefined;
  const under = given.map((): Cell[] => []);
  const tags: string[] = [];
  for (const [index, column] of nearestOf(all, given).entries()) {
    const [cell, heading] = [all[index] as Cell, given[column] as Heading];
    const isWord = cell.kind === 'word';
    if (overlap(heading, cell) > 0) under[column]?.push(cell);
    else if (column === 0 && cell.end <= heading.start && (isWord || overlap(heading, all[index + 1] ?? cell) > 0))
      tags.push(cell.text);
    else if (!isWord) under[column]?.push(overlap(heading, cell) >= -SLACK ? cell : { ...cell, kind: 'crowd' });
    // What follows the last column is a comment.
    else if (column === given.length - 1 && cell.start >= heading.end) break;
  }
  const pairs = given.flatMap((heading, at) => columnsUnder(heading, under[at] as Cell[]));
  const headings = pairs.length === given.length ? given : pairs.map(([heading]) => heading);
  const cells = pairs.map(([, cell]) => cell);
  return isMostlyNumbers(cells)
    ? { headings, cells, tag: tags.join(' '), isCounted: false, isAligned: true }
    : undefined;
}

/**
 * A phrase over several numbers is several headings, as `lowest highest` is. If it cannot be cut so, it gets no number.
 */
function columnsUnder(heading: Heading, all: Cell[]): [Heading, Cell | undefined][] {
  const cells = all.length > 1 ? all.filter((cell) => !isFlag(cell)) : all;
  const [first, last] = [cells[0], cells.at(-1)];
  if (!first || !last || first === last) return [[heading, first]];
  if (cells.some(({ kind }) => kind === 'word'))
    return [[heading, { ...first, text: cells.map(({ text }) => text).join(' '), kind: 'word' }]];
  const words = [...heading.text.matchAll(/\S+(?: [([]\S+)?/g)].map(({ 0: text, index }) => {
    return { text, start: heading.start + index, end: heading.start + index + text.length };
  });
  const owners = nearestOf(words, cells);
  const parts = cells.map((_, at) => words.filter((_, word) => owners[word] === at));
  const spot = { ...first.spot, last: last.spot.last, to: last.spot.to };
  if (parts.some((part) => part.length === 0)) return [[heading, { ...first, kind: 'crowd', spot }]];
  return parts.map((part, at) => {
    const text = part.map((word) => word.text).join(' ');
    return [{ text, start: (part[0] as Heading).start, end: (part.at(-1) as Heading).end }, cells[at]];
  });
}

/** Position beats count, unless it leaves numbers over. Where they agree, the count will do for the next row too. */
function surer(placed: Split | undefined, counted: Split | undefined): Split | undefined {
  if (!placed || !counted) return placed ?? counted;
  if (placed.cells.every((cell, at) => cell === counted.cells[at])) return { ...placed, isCounted: true };
  return hasCrowd(placed) ? counted : placed;
}

function hasCrowd({ cells }: Split): boolean {
  return cells.some((cell) => cell?.kind === 'crowd');
}

/** Prose such as `centre of mass  1  0.5` may stand under a header by chance. */
function isMostlyNumbers(cells: (Cell | undefined)[]): boolean {
  const words = cells.filter((cell) => cell?.kind === 'word' && !isFlag(cell));
  const numeric = cells.filter((cell) => cell && cell.kind !== 'word').length;
  return (
    numeric >= 2 &&
    numeric > words.length &&
    !words.some((cell) => cell?.text.includes(' ') && hasLittleWord(cell.text))
  );
}

/** Half of its cells are by their headings. Where both lines are padded and they are not, the count is chance. */
function standsNear({ headings, cells }: Split): boolean {
  const near = headings.filter((heading, at) => overlap(heading, cells[at] ?? heading) >= -2 * SLACK);
  return 2 * near.length >= headings.length;
}
