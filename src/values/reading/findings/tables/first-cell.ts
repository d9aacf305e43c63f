/** Limits and totals stand under the headings too. What a row starts with tells them from samples. */
import { isFlag } from '../../tokens/cells.ts';
import type { Line } from '../../tokens/line.ts';
import { numberCells, type Row } from './row.ts';

const LIMITS = /^\W*(?:\w+ )?(?:limits?|criteri\w+|tol(?:erances?)?|thresh\w*|targets?|goals?)(?![\w-])/i;
/** With another word, as in `max force`, `max` and `min` name a value. */
const TOTALS = /^\W*(?:(?:\w+ )?(?:totals?|sum|mean|averages?|avg)(?![\w-])|(?:max|min)(?:imum|\.)?$)/i;
/** People type numbers of one or two digits, such as 100, 0.05 and 2.5e-8, and solvers do not compute them. */
const ROUND = /^[-+]?[0.]*\d\.?\d?[0.]*(?:[ed][-+]?\d+)?$/i;
const MIN_CELLS_AFTER_MARK = 5;

export function startsWithWord({ cells: [first] }: Row): boolean {
  // A mark may be joined to a number, as in `d67.0s`.
  return first?.kind === 'word' && !isFlag(first) && !/^\D\d/.test(first.text);
}

export function startsBlank({ cells, tag, layout }: Row): boolean {
  return !cells[0] && !tag && !layout.delimiter;
}

export function isRound(row: Row, line: Line): boolean {
  return numberCells(row).every(({ spot }) => ROUND.test(line.textAt(spot)));
}

/** `tolerance  1e-6  1e-4` and `required  0  1.0e-08` under a header are not its first row. */
export function holdsLimits(row: Row, line: Line): boolean {
  const words = wordsBefore(row);
  if (LIMITS.test(words) || TOTALS.test(words)) return true;
  if (row.layout.delimiter || !startsWithWord(row)) return false;
  return isRound(row, line) && numberCells(row).some(({ spot }) => /[ed]-\d|^0?\.00/i.test(line.textAt(spot)));
}

/** A first row may start blank only under the heading for a wide table's marks, and then it counts from 0. */
export function mayBeFirst(row: Row, line: Line): boolean {
  return !startsBlank(row) || (isWide(row) && countIn(row, line) === 0 && !isRound(row, line));
}

/** Whether a later row starts as the table's last one did. */
export function startsAlike(row: Row, line: Line, last: Row, lastLine: Line): boolean {
  // A tag may change, as from `CG:` to `SD:`. But the rows of `RUN TIME>` are not those of `RUN>`.
  const [ours, theirs] = [row.tag, last.tag].map((tag) => tag.split(' ').length);
  if ((ours !== theirs && row.tag.length > 1 && last.tag.length > 1) || TOTALS.test(wordsBefore(row))) return false;
  // A row such as `rolling 12 3.5` is no step.
  if (startsWithWord(row)) return last.cells[0]?.kind !== 'number';
  if (!startsBlank(row)) return true;
  // The first column is for marks, or has an outer count that is printed only when it changes.
  const { cells, tag } = row.layout.first;
  if ((cells[0] ? isFlag(cells[0]) : !tag) && isWide(row)) return countIn(row, line) >= 0;
  return countIn(row, line) === countIn(last, lastLine) + 1;
}

function wordsBefore({ tag, cells: [first] }: Row): string {
  return first?.kind === 'word' ? `${tag} ${first.text}`.trim() : tag;
}

function isWide({ cells }: Row): boolean {
  return cells.filter(Boolean).length >= MIN_CELLS_AFTER_MARK;
}

/** The whole number in its second cell, or NaN. */
function countIn({ cells: [, cell] }: Row, line: Line): number {
  return cell?.kind === 'number' && /^\d+[a-z]?$/i.test(cell.text) ? line.valueAt(cell.spot) : Number.NaN;
}
