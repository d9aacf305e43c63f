/** Tables whose cells are parted by blanks. A line may have the right number of words by chance, so these are strict. */
import { hasLittleWord, isSentence } from '../prose.ts';
import { isFlag, nearest, rowByPosition } from './by-position.ts';
import { type Cell, cellOf, cellsIn, type Extent, isNumeric, isPadded, overlap, splitAtEdges } from './cells.ts';
import { type Heading, isNumber, phrasesIn, wordsIn } from './headings.ts';
import { linesUp } from './likeness.ts';
import type { Fit, Row } from './row.ts';

export function fitSpaced(headerLine: string, rowLine: string): Fit | undefined {
  const [header, line] = [expandTabs(headerLine), expandTabs(rowLine)];
  const cells = cellsIn(line);
  if (!hasNumber(cells) || line.includes(' = ')) return undefined;
  const words = wordsIn(header);
  const phrases = phrasesIn(header);
  if (words.length === 0 || phrases.some(({ text }) => isNumber(text) || isSentence(text))) return undefined;
  const mayBeWords = !words.some(({ text }) => isNumber(text) || text === '...') && !hasLittleWord(header);
  const splits = mayBeWords ? [words, phrases] : [phrases];
  const firstOf = (match: (headings: Heading[]) => Row | undefined) => splits.map(match).find(Boolean);
  const row =
    firstOf((headings) => plainRow(cells, headings)) ??
    (/=|, |: /.test(header)
      ? undefined
      : (alignedRow(splitAtEdges(cells, phrases), phrases) ?? firstOf((headings) => countedRow(cells, headings))));
  // Words with single blanks stand over some cell or other by chance.
  if (row && phrases.length === 1 && !sharesEdges(row)) row.isAligned = false;
  return row && { row, layout: { delimiter: '', rowOf: (each, last) => rowOf(each, row, last), wordsUnder } };
}

function rowOf(line: string, first: Row, last: Row): Row | undefined {
  const { headings } = last;
  const all = cellsIn(expandTabs(line));
  if (!hasNumber(all) || all[0]?.text.startsWith('#') || line.includes(' = ')) return undefined;
  const cells = all.length < headings.length + 1 ? splitAtEdges(all, edgesOf(last)) : all;
  const row =
    (first.tag && last.tag ? undefined : (plainRow(all, headings) ?? plainRow(cells, headings))) ??
    (first.isAligned ? checked(rowByPosition(cells, headings, false)) : undefined) ??
    countedRow(all, headings) ??
    (first.isAligned ? undefined : rowUnder(first, cells));
  return row && withFirstCellLike(last, row);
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
  return phrases.length > 1 || (row && sharesEdges(row) && isPadded(cells) && !hasLittleWord(phrases[0]?.text ?? ''))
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

/** A row is mostly numbers, and has something under its first heading. */
function checked(row: Row | undefined): Row | undefined {
  if (!row?.cells[0] && !row?.tag) return undefined;
  const cells = row.cells.filter((cell) => cell !== undefined);
  const numeric = cells.filter(isNumeric).length;
  const texts = cells.filter((cell) => !isNumeric(cell) && !isFlag(cell)).length;
  return numeric >= 2 && numeric > texts && cells.some(({ reading }) => reading) ? row : undefined;
}

/** Where the first column counts, a row has a number there, though a mark may be joined to it, as in `H1234`. */
function withFirstCellLike(last: Row, row: Row): Row | undefined {
  const [first, ...others] = row.cells;
  if (row.isPlain || !last.cells[0]?.reading || first?.reading) return row;
  if (first?.kind === 'digits') return row;
  const marked = first && /^\D\d+$/.test(first.text) ? cellOf(first.text.slice(1), first.start + 1) : undefined;
  return marked && { ...row, cells: [marked, ...others] };
}

function standsUnder(cells: readonly Cell[], headings: readonly Heading[]): boolean {
  return isPadded(cells) && cells.every((cell, at) => overlap(cell, headings[at] as Heading) >= 0);
}

function edgesOf({ headings, cells }: Row): Extent[] {
  return headings.map((heading, at) => (cells[at]?.reading ? (cells[at] as Cell) : heading));
}

function wordsUnder(line: string, { headings, cells, isAligned }: Row): string[] | undefined {
  const words = wordsIn(expandTabs(line));
  const areUnits = words.length === headings.length && words.every(({ text }) => /^[-([]/.test(text));
  if (!isAligned) return areUnits ? words.map(({ text }) => text) : undefined;
  const columns = headings.map(({ start, end }, at) => {
    return { start: Math.min(start, cells[at]?.start ?? start), end: Math.max(end, cells[at]?.end ?? end) };
  });
  const under = headings.map((): string[] => []);
  let column = 0;
  for (const word of words) {
    column = nearest(columns, word, column);
    if (overlap(columns[column] as Extent, word) < -1) return undefined;
    under[column]?.push(word.text);
  }
  return under.map((each) => each.join(' '));
}

function expandTabs(line: string): string {
  if (!line.includes('\t')) return line;
  return line.replace(
    /([^\t]*)(\t|$)/g,
    (_, text: string, tab: string) => text + (tab && ' '.repeat(8 - (text.length % 8))),
  );
}
