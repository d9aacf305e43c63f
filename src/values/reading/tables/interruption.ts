/** Whether a line that fits a table is still one of its rows, when other text has come in between. */
import { type Cell, isPadded } from './cells.ts';
import { hasDecimalsInARow, MAX_LINES_TO_FIRST_ROW, rivalOf, sharesHeadings, textsOf } from './header.ts';
import { linesUp, type Row } from './row.ts';

const RESTART = /restart(?:ing|ed| from)|resum|restor|reload|roll\w* ?back/i;
/** More lines than this are no longer a message within the table. */
const FEW_LINES = 3;

export interface Past {
  first: Row;
  /** Up to three rows, the very latest first. */
  latest: [Row, ...Row[]];
  /** The last lines of text since then. */
  texts: string[];
}

export interface Ruling {
  isRow: boolean;
  endsTable?: boolean;
  /** The line to blame, where the user may disagree. */
  after?: string | undefined;
}

export function ruleOn(line: string, row: Row, past: Past): Ruling {
  const { latest, texts } = past;
  const [last] = latest;
  const after = texts.at(-1);
  const countsOn = strides(row, latest) === 1;
  const mayStray = (!last.isAligned && row.tag === last.tag) || (countsOn && texts.length <= FEW_LINES);
  const resembles = linesUp(row, last)
    ? texts.length === 0 || stepOf(row) === stepOf(last) + 1 || countsOn || hasSameFormats(row, last)
    : mayStray && isAlike(row, last);
  if (!row.isPlain && !resembles) return { isRow: false };
  for (const text of texts.toReversed()) {
    // A header before this line has had rows of its own.
    if (hasDecimalsInARow(text)) break;
    const rival = rivalOf(text, line, row);
    if (!rival) continue;
    if (sharesHeadings(rival, last) || (rival.isAligned && !countsOn)) return { isRow: false, endsTable: true };
    // A program that aligns one header aligns the next.
    if (last.isAligned && linesUp(row, last)) continue;
    const isMessage = countsOn || RESTART.test(text) || (readsAsProse(rival, last) && stepOf(row) > stepOf(last));
    if (!isMessage) return { isRow: false, endsTable: true, after: text };
  }
  if (!row.isPlain || !after) return { isRow: true };
  const isFar = texts.length >= MAX_LINES_TO_FIRST_ROW;
  // A wide number may shift a row, but a row that follows a line of numbers belongs with that.
  const goesOn = (countsOn || (texts.length <= FEW_LINES && stepOf(row) > stepOf(last))) && /\p{L}{2}/u.test(after);
  if (mustLineUp(past) && !linesUp(row, last) && !goesOn) {
    return { isRow: false, after: isFar ? undefined : after };
  }
  return goesBack(row, past) ? { isRow: false, after } : { isRow: true };
}

/** Its rows so far have had fixed places. */
function mustLineUp({ latest: [last, ...earlier] }: Past): boolean {
  const isSure = last.isAligned || (earlier.length > 1 && isPadded(last.cells.filter((cell) => cell !== undefined)));
  return isSure && earlier.every((row) => linesUp(last, row));
}

/** An inner loop starts again from the beginning, and a restart from one of the steps so far. Neither is going back. */
function goesBack(row: Row, { first, latest, texts }: Past): boolean {
  const steps = strides(row, latest);
  const lastSteps = strides(latest[0], latest.slice(1));
  const isCounter = lastSteps === 1 || (lastSteps > 0 && latest.every((each) => Number.isInteger(stepOf(each))));
  if (!(steps < 0 && isCounter) || row.cells[0]?.text === first.cells[0]?.text) return false;
  const repeatsStep = Number.isInteger(steps) && stepOf(row) > stepOf(first) && isAlike(row, latest[0]);
  return !repeatsStep && !texts.some((text) => RESTART.test(text));
}

/** How many of the table's usual steps this row is past the latest. NaN unless the table counts upwards. */
function strides(row: Row, [last, before]: Row[]): number {
  const stride = stepOf(last) - stepOf(before);
  return stride > 0 ? Math.round((1e6 * (stepOf(row) - stepOf(last))) / stride) / 1e6 : Number.NaN;
}

/** The first number, which in most tables counts steps. */
function stepOf(row: Row | undefined): number {
  return row?.cells.find((cell) => cell?.reading)?.reading?.value ?? Number.NaN;
}

/** Its cells are printed as those of the other row are. */
function isAlike(row: Row, other: Row): boolean {
  const isWhole = (cell: Cell | undefined): boolean => !cell?.text.includes('.');
  const isText = (cell: Cell | undefined): boolean => cell?.kind === 'text';
  return (
    isWhole(row.cells[0]) === isWhole(other.cells[0]) &&
    row.cells.every((cell, at) => isText(cell) === isText(other.cells[at]))
  );
}

/** Most of its numbers are whole, or have a point or an exponent, where the other row's do. */
function hasSameFormats(row: Row, other: Row): boolean {
  const formatOf = ({ text }: Cell): string => (/\d[ed][-+]?\d/i.test(text) ? 'e' : text.includes('.') ? '.' : '');
  let balance = 0;
  for (const [at, cell] of row.cells.entries()) {
    const above = other.cells[at];
    if (!cell || !above || !Number.isFinite((cell.reading?.value ?? Number.NaN) - (above.reading?.value ?? Number.NaN)))
      continue;
    balance += formatOf(cell) === formatOf(above) ? 1 : -1;
  }
  return balance >= 0;
}

/** As "checkpoint saved" does under `Step Temp`. */
function readsAsProse(rival: Row, own: Row): boolean {
  const isLowerCase = (text: string): boolean => /^\p{Ll}/u.test(text);
  const words = textsOf(rival);
  return words.some((word) => /[:.!]$/.test(word)) || (words.some(isLowerCase) && !textsOf(own).some(isLowerCase));
}
