/** Tables whose cells are parted by blanks. A line may have the right number of words by chance, so these are strict. */
import {
  type Cell,
  cellOf,
  type Extent,
  isFlag,
  isPadded,
  overlap,
  sharesEdge,
  spacedCellsOf,
} from '../../tokens/cells.ts';
import type { Line } from '../../tokens/line.ts';
import { hasLittleWord, isSentence } from '../prose.ts';
import { byPosition, nearest, splitAtEdges } from './by-position.ts';
import { isNumber, phrasesIn, wordsIn } from './headings.ts';
import { type Heading, linesUp, type Split } from './row.ts';

const NEAR = 4;

/** `from` is where the line's cells start. */
export function firstSpacedRow(header: string, line: Line, from: number): Split | undefined {
  const cells = cellsOfRow(line, from);
  const phrases = cells ? phrasesIn(header) : [];
  if (!cells || phrases.length === 0 || phrases.some(({ text }) => isNumber(text) || isSentence(text)))
    return undefined;
  const words = wordsIn(header);
  const mayBeWords = !words.some(({ text }) => isNumber(text) || text === '...') && !hasLittleWord(header);
  const counted = (mayBeWords ? [words, phrases] : [phrases]).flatMap((headings) => byCount(cells, headings) ?? []);
  const isOnePhrase = phrases.length === 1;

  let split = counted.find(({ isPlain }) => isPlain);
  if (!split && !/=|, |: /.test(header)) {
    const aligned = mostlyNumbers(byPosition(splitAtEdges(line, cells, phrases), phrases, true));
    // A sentence has single blanks, and could be cut to fit any row. So its words must start or end where the cells do.
    const isSure =
      !isOnePhrase ||
      (aligned &&
        hasEdgesOfHeadings(aligned) &&
        isPadded(cells) &&
        !hasLittleWord(header) &&
        !line.text.includes('\t'));
    const near = counted.find((each) => isOnePhrase || !isPadded(cells) || standsNear(each));
    split = surer(isSure ? aligned : undefined, near);
  }
  return split && isOnePhrase && !hasEdgesOfHeadings(split) ? { ...split, isAligned: false } : split;
}

/** A later row, of a table whose headings and first row are known. */
export function spacedRow(line: Line, from: number, headings: readonly Heading[], first: Split): Split | undefined {
  const found = cellsOfRow(line, from);
  if (!found) return undefined;
  // Where the header is off its columns, the first row shows where they are.
  const columns = headings.map((heading, at) => {
    const cell = headings === first.headings ? first.cells[at] : undefined;
    return cell?.kind === 'number' ? { text: '', start: cell.start, end: cell.end } : heading;
  });
  const cells = found.length > headings.length ? found : splitAtEdges(line, found, columns);
  const counted = byCount(found, headings);
  if (counted?.isPlain && !first.tag) return counted;
  if (first.isAligned) {
    const placed = mostlyNumbers(byPosition(cells, headings, false));
    return withoutMark(line, surer(placed?.isCrowded && !linesUp(placed, first) ? undefined : placed, counted));
  }
  const placed = isPadded(columns) ? mostlyNumbers(byPosition(cells, columns, false)) : undefined;
  return counted ?? (placed && linesUp(placed, first) ? { ...placed, headings } : undefined);
}

/** What a further line of a header adds to each heading. Unless the table is aligned, that can only be units. */
export function wordsUnder(text: string, { headings, cells, isAligned }: Split): string[] | undefined {
  const words = wordsIn(text);
  const areUnits = words.length === headings.length && words.every((word) => /^[-([]/.test(word.text));
  if (!isAligned) return areUnits ? words.map((word) => word.text) : undefined;
  const columns = headings.map(({ start, end }, at) => {
    return { start: Math.min(start, cells[at]?.start ?? start), end: Math.max(end, cells[at]?.end ?? end) };
  });
  const under = headings.map((): string[] => []);
  let column = 0;
  for (const word of words) {
    // A heading may be spread over more columns than it covers.
    if (under.at(-1)?.length && word.start > (columns.at(-1) as Extent).end) break;
    column = nearest(columns, word, column);
    if (overlap(columns[column] as Extent, word) < -1) return undefined;
    under[column]?.push(word.text);
  }
  return under.map((each) => each.join(' '));
}

/** Undefined for a comment, an assignment, and a line whose only numbers are stars. */
function cellsOfRow(line: Line, from: number): Cell[] | undefined {
  const cells = spacedCellsOf(line, from);
  const hasNumber = cells.some(({ kind, text }) => kind === 'number' && !text.startsWith('*'));
  return hasNumber && !cells[0]?.text.startsWith('#') && !cells.some(({ text }) => text === '=') ? cells : undefined;
}

/** One cell for each heading, perhaps after a tag such as `ROW:`. */
function byCount(all: readonly Cell[], headings: readonly Heading[]): Split | undefined {
  const tag = all.length === headings.length + 1 && all[0]?.kind === 'word' ? all[0].text : '';
  const cells = tag ? all.slice(1) : all;
  if (cells.length !== headings.length) return undefined;
  const isPlain = !tag && cells.every(({ kind }) => kind === 'number');
  const isAligned = isPadded(cells) && cells.every((cell, at) => overlap(cell, headings[at] as Heading) >= 0);
  const split = { headings, cells, tag, isPlain, isCounted: true, isAligned };
  const hasLabel =
    headings.some(({ text }) => text.endsWith(':')) ||
    cells.some(({ kind, text }) => kind === 'word' && /[=:]/.test(text));
  return isPlain ? split : hasLabel ? undefined : mostlyNumbers(split);
}

/** Position beats count, unless it leaves numbers over. Where they agree, the count will do for the next row too. */
function surer(placed: (Split & { isCrowded: boolean }) | undefined, counted: Split | undefined): Split | undefined {
  if (!placed || !counted) return placed ?? counted;
  const agree =
    counted.cells.every((cell, at) => cell === placed.cells[at]) && counted.headings.length === placed.headings.length;
  return agree ? { ...placed, isCounted: true } : placed.isCrowded ? counted : placed;
}

function mostlyNumbers<Found extends Split>(split: Found | undefined): Found | undefined {
  const cells = split?.cells.filter((cell) => cell !== undefined) ?? [];
  const words = cells.filter((cell) => cell.kind === 'word');
  const numeric = cells.length - words.length;
  const isRow = numeric >= 2 && numeric > words.filter((cell) => !isFlag(cell)).length;
  // `centre of mass  1  0.5` may stand under a header by chance.
  const isProse = words.some(({ text }) => text.includes(' ') && hasLittleWord(text));
  return isRow && !isProse && cells.some(({ kind }) => kind === 'number') ? split : undefined;
}

/** A long count leaves no blank after the mark before it, as in `H123456`. */
function withoutMark(line: Line, split: Split | undefined): Split | undefined {
  const [first, ...others] = split?.cells ?? [];
  if (!split || first?.kind !== 'word' || !/^\D\d{3,}$/.test(first.text)) return split;
  const count = cellOf(line, first.offset + 1, first.text.slice(1), first.start + 1);
  return { ...split, cells: [count, ...others], isCounted: false };
}

/** Half of its cells are by their headings. Where both lines are padded and they are not, the count is chance. */
function standsNear({ headings, cells }: Split): boolean {
  return (
    2 * headings.filter((heading, at) => overlap(heading, cells[at] ?? heading) >= -NEAR).length >= headings.length
  );
}

function hasEdgesOfHeadings({ headings, cells }: Split): boolean {
  return headings.every((heading, at) => cells[at] && sharesEdge(heading, cells[at]));
}
