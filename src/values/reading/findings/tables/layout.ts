/** Whether a line fits a header, and what its cells are called. All of this depends on the lines' outlines alone. */
import { copyOf } from '../../../../text.ts';
import { remembered, TextMemory } from '../../memory.ts';
import { withoutProgressBar } from '../../tokens/cells.ts';
import type { Line } from '../../tokens/line.ts';
import type { Column, Finding } from '../finding.ts';
import { delimitedRow, fieldsUnder, firstDelimitedRow, withPlainBars } from './delimited.ts';
import { namesOf } from './headings.ts';
import { endOfPrefix, sharedPrefix } from './prefix.ts';
import { headingsOf, type Layout, type Row, type Split } from './row.ts';
import { firstSpacedRow, spacedRow, wordsUnder } from './spaced.ts';

const COMMENT_MARK = /^\s*[#%@!]+(?=\s)|^\s*#+/;
/** As in `TITLE: step energy` over `ENERGY: 1 -5.0`. */
const OWN_TAG = /^ {0,8}(?!warn|error|note)[a-z]{2,12}(?: [a-z]{2,12})?[:>](?= )/i;
/** As in the comment `#! FIELDS time energy`. */
const KEYWORD = /^ *[A-Z]{4,}(?= )/;
/** A rule, a banner or an equation is no further line of a header. */
const ENDS_HEADER = /\d\.\d|[*!]{2}|\* \*|-{4}|=/;

/** `texts` are those of the header's lines, if any has a number that may be part of a heading. */
const firstRows = new TextMemory<{ row: Row | undefined; texts: string }>(200_000);
const laterRows = new TextMemory<Row | false>(200_000);
let layoutsMade = 0;

/** The line as the first row under a header. All lines of `header` after its first may or may not belong to it. */
export function firstRowOf(header: Line[], line: Line): Row | undefined {
  let [key, texts] = [line.outline, ''];
  for (const each of header) {
    key += `\n${each.outline}`;
    if (each.count > 0) texts += withoutProgressBar(each.text);
  }
  const known = firstRows.get(key);
  if (known && (!known.row || known.texts === texts)) return known.row;
  const [top = '', ...below] = header.map(({ text }) => copyOf(text));
  return firstRows.keep(key, { row: fitHeader(top, below, line), texts }).row;
}

export function laterRowOf(layout: Layout, line: Line): Row | undefined {
  const key = layout.key + line.outline;
  return (laterRows.get(key) ?? laterRows.keep(key, fitLayout(layout, line) ?? false)) || undefined;
}

export function hasOwnTag(header: string): boolean {
  return OWN_TAG.test(header);
}

export const findingsOf = remembered(({ layout, cells }: Row): Finding<Column>[] =>
  columnsOf(layout).flatMap((place, at) => {
    const cell = cells[at];
    if (cell?.kind !== 'number' && cell?.kind !== 'digits') return [];
    return { place, spot: cell.spot, unit: cell.kind === 'number' ? cell.unit : undefined };
  }),
);

export const columnsOf = remembered((layout: Layout): Column[] => {
  const { isPlain, cells } = layout.first;
  const table = { headings: headingsOf(layout), isPlain, isInventory: cells[0]?.kind === 'word' };
  return layout.headings.map((heading) => ({
    kind: 'column',
    names: namesOf(heading),
    heading: heading.text,
    ...table,
  }));
});

function fitHeader(headerLine: string, below: string[], line: Line): Row | undefined {
  const prefix = sharedPrefix(headerLine, line.text);
  const bodyOf = (text: string): string =>
    withPlainBars(withoutProgressBar(text.slice(Math.max(0, endOfPrefix(text, prefix))))).replace(
      COMMENT_MARK,
      blanked,
    );
  const [header, from] = [bodyOf(headerLine), endOfPrefix(line.text, prefix)];
  if (!/\p{L}/u.test(header)) return undefined;
  const [delimiter, split] = firstDelimitedRow(header, line, from) ?? [
    '',
    fitSpaced(header, COMMENT_MARK.test(headerLine), line, from),
  ];
  // Under `RUN SIZE: a b`, the row `RUN TIME: 1 2` is another table's.
  if (!split || (prefix && hasOwnTag(header) && split.tag)) return undefined;

  const further: string[][] = [];
  for (const text of below.map(bodyOf)) {
    if (ENDS_HEADER.test(text) || !/\p{L}/u.test(text)) break;
    const words = delimiter ? fieldsUnder(text, delimiter, split.headings) : wordsUnder(text, split);
    if (!words) break;
    further.push(words);
  }
  const headings = split.headings.map((heading, at) => ({
    ...heading,
    below: further.map((words) => words[at] ?? ''),
  }));
  const first = { ...split, headings };
  return { ...first, layout: layoutOf({ prefix, delimiter, headings, lines: 1 + further.length, first }) };
}

function fitSpaced(header: string, isComment: boolean, line: Line, from: number): Split | undefined {
  const words = header.replaceAll(' : ', '   ');
  const withoutTag = hasOwnTag(words) ? firstSpacedRow(words.replace(OWN_TAG, blanked), line, from) : undefined;
  return (
    withoutTag ??
    firstSpacedRow(words, line, from) ??
    (isComment ? firstSpacedRow(words.replace(KEYWORD, blanked), line, from) : undefined)
  );
}

function fitLayout(layout: Layout, line: Line): Row | undefined {
  const { prefix, delimiter, headings, first } = layout;
  const from = endOfPrefix(line.text, prefix);
  if (from < 0) return undefined;
  const split = delimiter ? delimitedRow(line, from, delimiter, headings) : spacedRow(line, from, headings, first);
  return (
    split && {
      ...split,
      layout: split.headings === headings ? layout : layoutOf({ ...layout, headings: split.headings }),
    }
  );
}

function layoutOf(parts: Omit<Layout, 'key' | 'texts' | 'title'>): Layout {
  const texts = headingsOf(parts);
  return { ...parts, key: `${layoutsMade++} `, texts: new Set(texts), title: texts.join(' ') };
}

function blanked(text: string): string {
  return text.replace(/\S/g, ' ');
}
