/** After other text, a line is a table's row if it looks like its rows, has no header of its own, and goes on. */
import { remembered } from '../../memory.ts';
import { isPadded } from '../../tokens/cells.ts';
import type { Line } from '../../tokens/line.ts';
import type { TableDoubt } from '../finding.ts';
import { hasVerb, isLikeMessage, tellsOfRestart } from '../prose.ts';
import type { Start } from './headers.ts';
import { formatOf, type Layout, linesUp, numberCells, type Row, shareOfSameFormats, sharesHeadings } from './row.ts';

/** After more lines of text than this, numbers that do not line up with the table are not worth a warning. */
export const NEARBY_LINES = 10;
const FEW_LINES = 3;

export interface Seen {
  row: Row;
  line: Line;
}

/** What the table has had so far. */
export interface Past {
  firstStep: number;
  last: Seen;
  beforeLast: Seen | undefined;
  /** The latest line since then that fitted the table's columns, but was another table's. */
  foreign: Seen | undefined;
  /** The lines since its last row. Of many, only the latest. */
  texts: Line[];
  /** The headers among them of which the new line could be the first row. */
  rivals: Start[];
}

/** An `unlike` line is no row at all, and a `foreign` one is another table's. */
export type Ruling = 'row' | 'unlike' | 'foreign' | TableDoubt;

/** How the new line compares with the table's last row. */
interface Likeness {
  step: number;
  lastStep: number;
  /** From the row before the last to the last. NaN if there was none. */
  stride: number;
  isNextStep: boolean;
  /** The table's numbers have always stood in the same columns. */
  hasFixedPlaces: boolean;
  isInLine: boolean;
  sameFormats: number;
}

export function ruleAfterText(now: Seen, past: Past): Ruling {
  const { row } = now;
  const likeness = likenessOf(now, past);
  const doubt: TableDoubt = { kind: 'other-table', after: past.texts.at(-1)?.text ?? '' };
  const fits = looksLikeItsRows(row, likeness, past);
  if (!fits && !(row.isPlain && past.texts.length > 0 && past.texts.length < NEARBY_LINES)) return 'unlike';

  const rival = past.rivals.find((start) => isHeader(start.row, row, likeness, past));
  if (rival) {
    const isSure = rival.row.isAligned || sharesHeadings(rival.row.layout, row.layout);
    return isSure ? 'foreign' : { ...doubt, after: rival.header.line.text };
  }
  if (past.foreign && goesOnFrom(past.foreign, now, likeness, past)) {
    // After a message, it may as well be this table that goes on.
    const mayBeOwn = fits && likeness.step > likeness.lastStep && past.texts.at(-1)?.count === 0;
    return mayBeOwn ? doubt : 'foreign';
  }
  return fits && !countsBackwards(row, likeness, past) ? 'row' : doubt;
}

export const mayBeMessage = remembered(({ title }: Layout) => hasVerb(title) || isLikeMessage(title));

/** The first number, which in most tables counts steps. */
export function stepOf({ row, line }: { row: Pick<Row, 'cells'>; line: Line }): number {
  const cell = row.cells.find((each) => each?.kind === 'number');
  return cell ? line.valueAt(cell.spot) : Number.NaN;
}

function likenessOf(now: Seen, { last, beforeLast }: Past): Likeness {
  const [step, lastStep] = [stepOf(now), stepOf(last)];
  const stride = beforeLast ? lastStep - stepOf(beforeLast) : Number.NaN;
  const keepsPlaces = beforeLast !== undefined && isPadded(numberCells(last.row)) && linesUp(last.row, beforeLast.row);
  return {
    step,
    lastStep,
    stride,
    isNextStep: step === lastStep + 1 || (stride > 0 && Math.abs(step - lastStep - stride) < 1e-6 * stride),
    hasFixedPlaces: last.row.isAligned || keepsPlaces,
    isInLine: linesUp(now.row, last.row),
    sameFormats: shareOfSameFormats(now.row, last.row),
  };
}

/** It has the signature of the table's rows: their edges and formats, or their count where they have no fixed places. */
function looksLikeItsRows(row: Row, likeness: Likeness, { last, texts }: Past): boolean {
  const { step, lastStep, isNextStep, hasFixedPlaces, isInLine, sameFormats } = likeness;
  if (hasFixedPlaces ? isInLine && (isNextStep || sameFormats >= 0.5) : row.isCounted && row.tag === last.row.tag)
    return true;
  // A wide number may shift a row, and so may another tag, as in `restarted: 30 1.25`.
  const isSoon = row.isPlain ? texts.length <= FEW_LINES : texts.length === 0 && sameFormats === 1;
  return row.isCounted && (isNextStep || (isSoon && step > lastStep));
}

/** `Rank Errors` is a header. `checkpoint saved` is a message that has as many words as `Step Temp` by chance. */
function isHeader(rival: Row, row: Row, likeness: Likeness, { last }: Past): boolean {
  const { title, texts } = rival.layout;
  if (numberCells(rival).length < numberCells(row).length) return false;
  if (sharesHeadings(rival.layout, row.layout) && !isLikeMessage(title)) return true;
  if (likeness.isNextStep && mayBeMessage(rival.layout)) return false;
  if (rival.isAligned) return true;
  // A program that aligns one header aligns the next.
  if ((last.row.isAligned && likeness.isInLine && likeness.sameFormats === 1) || tellsOfRestart(title)) return false;
  const isProse =
    /[:.!](?: |$)/.test(title) || (hasLowerCase(texts) && (!hasLowerCase(row.layout.texts) || hasVerb(title)));
  return !(isProse && likeness.step > likeness.lastStep);
}

/** The later rows of another table are that table's too, unless they have this one's width or only its steps go on in them. */
function goesOnFrom(foreign: Seen, { row, line }: Seen, likeness: Likeness, { texts, last }: Past): boolean {
  const { step, isNextStep, hasFixedPlaces, isInLine } = likeness;
  if (line.count !== foreign.line.count && (line.count === last.line.count || isNextStep)) return false;
  if (isNextStep && (isInLine || !hasFixedPlaces) && step !== stepOf(foreign) + 1) return false;
  return linesUp(row, foreign.row) || (!(hasFixedPlaces && isInLine) && texts.at(-1) === foreign.line);
}

/** An inner loop starts again from the beginning, and a restart from one of the steps so far. Neither is going back. */
function countsBackwards(row: Row, { step, lastStep, stride }: Likeness, { firstStep, last, texts }: Past): boolean {
  const isWhole = (each: Row): boolean => numberCells(each).some((cell, at) => at === 0 && formatOf(cell) === 'whole');
  if (!(step < lastStep && stride > 0 && isWhole(last.row)) || texts.some(({ text }) => tellsOfRestart(text)))
    return false;
  return !(isWhole(row) && step >= firstStep && (step - firstStep) % stride === 0);
}

function hasLowerCase(headings: Set<string>): boolean {
  return [...headings].some((heading) => /^\p{Ll}/u.test(heading));
}
