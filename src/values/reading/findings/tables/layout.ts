/** Whether a line fits a header, and what its cells are called. All of this depends on the lines' outlines alone. */
import { copyOf } from '../../../../text.ts';
import { Memory, remembered, TextMemory } from '../../memory.ts';
import { type Cell, spacedCellsOf, splitAtEdges, withoutProgressBar } from '../../tokens/cells.ts';
import type { Line, Outline } from '../../tokens/line.ts';
import type { Column, Finding } from '../finding.ts';
import { hasLittleWord, isLikeMessage, startsWithCounter } from '../prose.ts';
import { DELIMITERS, delimitedRow, fieldsOf } from './delimited.ts';
import { headingsIn, namesOf, PHRASES, WORDS, withGroupsParted, wordsUnder } from './headings.ts';
import { endOfPrefix, sharedPrefix } from './prefix.ts';
import { type Heading, isFull, type Layout, numberCells, type Row, type Split } from './row.ts';
import { firstSpacedRow, laterSpacedRow, MAX_COLUMNS_BY_POSITION } from './spaced.ts';

/** A comment's mark, with a keyword as in `#! FIELDS time`, and a lone colon, which parts headings as a bar does. */
const NO_HEADING = /^\s*(?:#! [A-Z]+|[#%@!]+)(?=\s)|^\s*#+|(?<= ):(?= )/g;
/** As in `TITLE: step energy` over `ENERGY: 1 -5.0`. */
export const OWN_TAG = /^ {0,8}(?!warn|error|note)[a-z]{2,12}(?: [a-z]{2,12})?[:>](?= )/i;
/** A rule, a banner or an equation is no further line of a header. */
const ENDS_HEADER = /[*!]{2}|\* \*|-{4}|=|^\P{L}*$/u;

/** `texts` are those of the header's lines that have a number, which may be part of a heading. */
const firstRows = new TextMemory<{ row: Row | undefined; texts: string }>(100_000);
const laterRowsOf = remembered((_: Layout) => new Memory<Outline, Row | false>());

/** The line as the first row under a header. The lines of `header` after its first may or may not belong to it. */
export function firstRowOf(header: Line[], line: Line): Row | undefined {
  const key = [line, ...header].map(({ outline }) => outline.id).join();
  const texts = header.map(({ count, text }) => (count > 0 ? withoutProgressBar(text) : '')).join();
  const known = firstRows.get(key);
  if (known && (!known.row || known.texts === texts)) return known.row;
  const row = fitHeader(
    header.map(({ text }) => copyOf(text)),
    line,
  );
  return firstRows.keep(key, { row, texts }).row;
}

export function laterRowOf(layout: Layout, line: Line): Row | undefined {
  const rows = laterRowsOf(layout);
  return (rows.get(line.outline) ?? rows.keep(line.outline, fitLayout(layout, line) ?? false)) || undefined;
}

export const findingsOf = remembered(({ layout, cells }: Row): Finding<Column>[] =>
  cells.flatMap((cell, at) => {
    if (!cell || cell.kind === 'word' || cell.kind === 'dash') return [];
    return {
      place: layout.columns[at] as Column,
      spot: cell.spot,
      unit: cell.kind === 'number' ? cell.unit : undefined,
    };
  }),
);

function fitHeader(texts: string[], line: Line): Row | undefined {
  const prefix = sharedPrefix(texts[0] as string, line.text);
  const [header = '', ...below] = texts.map((text) =>
    withoutProgressBar(text.slice(Math.max(0, endOfPrefix(text, prefix)))).replace(NO_HEADING, blanked),
  );
  const [delimiter = '', first] = firstSplit(header, below[0] ?? '', line, endOfPrefix(line.text, prefix));
  if (!first?.cells.some((cell, at) => cell?.kind === 'number' && first.headings[at]?.text)) return undefined;

  const wordsOf = (text: string): Heading[] => (delimiter ? fieldsOf(text, delimiter) : headingsIn(text, WORDS));
  const further: string[][] = [];
  for (const text of first.isAligned || delimiter ? below : []) {
    const words = ENDS_HEADER.test(text) ? undefined : wordsUnder(wordsOf(text), first);
    if (!words || (delimiter && wordsOf(text).length !== first.headings.length)) break;
    further.push(words);
  }
  // The lines of a wrapped header all start in its first column.
  const startsAlike = further.every(([word]) => word);
  const mayWrap = !prefix && !delimiter && startsAlike && isFull(first) && areHeadingsOfTheirOwn(first, below);
  const lines = mayWrap ? texts.length : 1 + further.length;
  return rowOf(first, { prefix, delimiter, lines, mayWrap }, further);
}

function firstSplit(header: string, below: string, line: Line, from: number): [delimiter?: string, Split?] {
  for (const delimiter of DELIMITERS) {
    const headings = fieldsOf(header, delimiter);
    const split =
      headings.length > 1 && !headings.some(isNumber) ? delimitedRow(line, from, delimiter, headings) : undefined;
    if (split) return [delimiter, split];
  }
  const cells = spacedCellsOf(line, from);
  for (const text of new Set([header.replace(OWN_TAG, blanked), header])) {
    // `list of heat` and `WARNING 1` are no headings word by word, although `Probe 1` may be one.
    const words = hasLittleWord(text) || /(?:^| )\d+(?: |$)/.test(text) ? [] : headingsIn(text, WORDS);
    const phrases = headingsIn(text, PHRASES);
    const split =
      cells.length > 0 && phrases.length > 0 && !phrases.some(isNumber)
        ? firstSpacedRow(cells, words, phrases)
        : undefined;
    if (split)
      return ['', split.isCounted ? split : (firstSpacedRow(cells, [], withGroupsParted(split, below)) ?? split)];
  }
  return [];
}

/** Whether the lines below a header could each head a line of numbers: no word is a unit or a counter, or repeats. */
function areHeadingsOfTheirOwn({ headings, isAligned }: Split, below: string[]): boolean {
  const words = [...headings, ...below.flatMap((text) => headingsIn(text, WORDS))].map(({ text }) => text);
  const areHeaders = below.length > 0 && !below.some((text) => startsWithCounter(text) || isLikeMessage(text.trim()));
  const areNew = new Set(words).size === words.length && !words.some((word) => /^[-([]/.test(word));
  return areHeaders && areNew && (isAligned || headings.length > 2);
}

function fitLayout(layout: Layout, line: Line): Row | undefined {
  const { prefix, delimiter, first } = layout;
  const from = endOfPrefix(line.text, prefix);
  if (from < 0) return undefined;
  const split = delimiter
    ? delimitedRow(line, from, delimiter, first.headings)
    : laterSpacedRow(cellsFor(first, line, from), first);
  if (!split || numberCells(split).length === 0) return undefined;
  return split.headings === first.headings ? { ...split, layout } : rowOf(split, layout, []);
}

/** Too few cells may have run together. */
function cellsFor(first: Split, line: Line, from: number): Cell[] {
  const cells = spacedCellsOf(line, from);
  const columns = first.headings.map((heading, at) => first.cells[at] ?? heading);
  return cells.length < columns.length && columns.length <= MAX_COLUMNS_BY_POSITION
    ? splitAtEdges(line, cells, columns)
    : cells;
}

/** The first row of a new layout. `further` has what the further lines of the header add to each heading. */
function rowOf(first: Split, form: Omit<Layout, 'first' | 'columns'>, further: string[][]): Row {
  const headings = first.headings.map(({ text }) => text).filter(Boolean);
  const table = {
    headings,
    isPlain: isFull(first) || form.delimiter !== '',
    isInventory: first.cells[0]?.kind === 'word',
  };
  const columns = first.headings.map(({ text }, at): Column => {
    // A further line names the column by itself if it has a word for every column, or tells those of a group apart.
    const isInGroup = first.headings[at - 1]?.text === text || first.headings[at + 1]?.text === text;
    const alone = form.mayWrap ? [] : further.filter((words) => isInGroup || !words.includes(''));
    const [all, own] = [further, alone].map((lines) => [text, ...lines.map((words) => words[at] ?? '')]);
    const names = namesOf(all as string[], own as string[]);
    return { kind: 'column', names, heading: text, ...table };
  });
  return { ...first, layout: { ...form, first, columns } };
}

/** `STEP NR.    10` is a label with its number, and no header. */
function isNumber({ text }: Heading): boolean {
  return /^(?:[-+]?\.?\d[\d.,]*|\*\*+)$/.test(text);
}

function blanked(text: string): string {
  return text.replace(/\S/g, ' ');
}
