/** Tables whose cells are parted by blanks. A line may have the right number of words by chance, so these are strict. */
import { hasLittleWord, isSentence } from '../prose.ts';
import { remembered } from '../remembered.ts';
import { isFlag, rowByPosition } from './by-position.ts';
import { type Cell, cellsIn, type Extent, expandTabs, isNumeric, isPadded, overlap, splitAtEdges } from './cells.ts';
import { mayBeFirst, mayFollow, withFirstCellLike } from './first-cell.ts';
import { type Heading, isNumber, phrasesIn, wordsIn } from './headings.ts';
import { linesUp } from './likeness.ts';
import type { Fit, Row } from './row.ts';
import { wordsUnder } from './stacked.ts';

const NEAR = 4;

/** The ways in which a header may part into headings. */
const splitsOf = remembered((header): { phrases: Heading[]; splits: Heading[][] } => {
  const words = wordsIn(header);
  const phrases = phrasesIn(header);
  if (words.length === 0 || phrases.some(({ text }) => isNumber(text) || isSentence(text)))
    return { phrases, splits: [] };
  const mayBeWords = !words.some(({ text }) => isNumber(text) || text === '...') && !hasLittleWord(header);
  return { phrases, splits: mayBeWords ? [words, phrases] : [phrases] };
});

export function fitSpaced(headerLine: string, rowLine: string): Fit | undefined {
  const [header, line] = [expandTabs(headerLine), expandTabs(rowLine)];
  const cells = cellsIn(line);
  if (!hasNumber(cells) || line.includes(' = ')) return undefined;
  const { phrases, splits } = splitsOf(header);
  if (splits.length === 0) return undefined;
  const firstOf = (match: (headings: Heading[]) => Row | undefined) => splits.map(match).find(Boolean);
  const looseRow = (): Row | undefined => {
    const counted = firstOf((headings) => countedRow(cells, headings));
    const isOff = counted && phrases.length > 1 && isPadded(cells) && !standsNear(counted);
    // Nobody lines words with single blanks up with tab stops.
    const mayAlign = phrases.length > 1 || !rowLine.includes('\t');
    return surer(mayAlign ? alignedRow(splitAtEdges(cells, phrases), phrases) : undefined, isOff ? undefined : counted);
  };
  const row = firstOf((headings) => plainRow(cells, headings)) ?? (/=|, |: /.test(header) ? undefined : looseRow());
  // Words with single blanks stand over some cell or other by chance.
  if (row && phrases.length === 1 && !sharesEdges(row)) row.isAligned = false;
  return row && { row, layout: { delimiter: '', rowOf: (each, last) => rowOf(each, row, last), wordsUnder } };
}

function rowOf(line: string, first: Row, last: Row): Row | undefined {
  const { headings } = last;
  const all = cellsIn(expandTabs(line));
  if (!hasNumber(all) || all[0]?.text.startsWith('#') || line.includes(' = ')) return undefined;
  const plain = first.tag && last.tag ? undefined : plainRow(all, headings);
  if (plain) return plain;
  const cells = all.length < headings.length + 1 ? splitAtEdges(all, edgesOf(last)) : all;
  const following = (row: Row | undefined): Row | undefined => (row && mayFollow(first, last, row) ? row : undefined);
  const row =
    (first.tag && last.tag ? undefined : plainRow(cells, headings)) ??
    (first.isAligned
      ? surer(following(checked(rowByPosition(cells, headings, false))), countedRow(all, headings))
      : (countedRow(all, headings) ?? following(rowUnder(first, cells))));
  return row && withFirstCellLike(last, row);
}

/** Position beats count, unless it leaves numbers over. */
function surer(byPosition: Row | undefined, byCount: Row | undefined): Row | undefined {
  return byPosition?.isCrowded ? (byCount ?? byPosition) : (byPosition ?? byCount);
}

/** Half of its cells are by their headings. Where both lines are padded and they are not, the count is chance. */
function standsNear({ headings, cells }: Row): boolean {
  return (
    2 * headings.filter((heading, at) => overlap(heading, cells[at] ?? heading) >= -NEAR).length >= headings.length
  );
}

/** A line of nothing but stars is a rule or a banner. */
function hasNumber(cells: readonly Cell[]): boolean {
  return cells.some(({ reading, text }) => reading && !text.startsWith('*'));
}

/** One number for each heading. */
function plainRow(cells: readonly Cell[], headings: readonly Heading[]): Row | undefined {
  if (cells.length !== headings.length || !cells.every(({ reading }) => reading)) return undefined;
  return { headings, cells, isPlain: true, isAligned: standsUnder(cells, headings), tag: '' };
}

/** A sentence has single blanks, and may be cut to fit any row. So its words must then start or end where the cells do. */
function alignedRow(cells: readonly Cell[], phrases: Heading[]): Row | undefined {
  const row = checked(rowByPosition(cells, phrases, true));
  if (!row || !mayBeFirst(row)) return undefined;
  return phrases.length > 1 || (sharesEdges(row) && isPadded(cells) && !hasLittleWord(phrases[0]?.text ?? ''))
    ? row
    : undefined;
}

function sharesEdges({ headings, cells }: Row): boolean {
  return headings.every(({ start, end }, at) => cells[at]?.end === end || cells[at]?.start === start);
}

/** One cell for each heading, after a tag such as `ROW:`. */
function countedRow(all: readonly Cell[], headings: readonly Heading[]): Row | undefined {
  const first = all[0] as Cell;
  const hasTag = all.length === headings.length + 1 && first.kind === 'text';
  const cells = hasTag ? all.slice(1) : all;
  if (cells.length !== headings.length) return undefined;
  if (
    headings.some(({ text }) => text.endsWith(':')) ||
    cells.some(({ kind, text }) => kind === 'text' && /[=:]/.test(text))
  )
    return undefined;
  const tag = hasTag ? first.text : '';
  return checked({ headings, cells, isPlain: false, isAligned: standsUnder(cells, headings), tag });
}

/** Where the header is off its columns, the first row shows where they are. */
function rowUnder(first: Row, cells: readonly Cell[]): Row | undefined {
  const places = edgesOf(first).map(({ start, end }) => ({ text: '', start, end }));
  const row = isPadded(places) ? checked(rowByPosition(cells, places, false)) : undefined;
  return row && linesUp(row, first) ? { ...row, headings: first.headings } : undefined;
}

/** A row is mostly numbers. */
function checked(row: Row | undefined): Row | undefined {
  if (!row) return undefined;
  const cells = row.cells.filter((cell) => cell !== undefined);
  const numeric = cells.filter(isNumeric).length;
  const texts = cells.filter((cell) => !isNumeric(cell) && !isFlag(cell)).length;
  return numeric >= 2 && numeric > texts && cells.some(({ reading }) => reading) ? row : undefined;
}

function standsUnder(cells: readonly Cell[], headings: readonly Heading[]): boolean {
  return isPadded(cells) && cells.every((cell, at) => overlap(cell, headings[at] as Heading) >= 0);
}

function edgesOf({ headings, cells }: Row): Extent[] {
  return headings.map((heading, at) => (cells[at]?.reading ? (cells[at] as Cell) : heading));
}
