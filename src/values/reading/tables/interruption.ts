/** Whether a line that fits a table is still one of its rows, when other text has come in between. */
import { isPadded } from './cells.ts';
import { hasDecimalsInARow, MAX_LINES_TO_FIRST_ROW, rivalOf, sharesHeadings, textsOf } from './header.ts';
import { hasSameFormats, hasSameKinds, linesUp } from './likeness.ts';
import type { Row } from './row.ts';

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
  if (!row.isPlain && !looksLikeLast(row, past)) return { isRow: false };
  const ending = endingAtRival(line, row, past);
  const after = past.texts.at(-1);
  if (ending || !row.isPlain || !after) return ending ?? { isRow: true };

  if (mustLineUp(past) && !looksLikeLast(row, past) && !isShifted(row, past)) {
    return { isRow: false, after: past.texts.length < MAX_LINES_TO_FIRST_ROW ? after : undefined };
  }
  return goesBack(row, past) ? { isRow: false, after } : { isRow: true };
}

function looksLikeLast(row: Row, { latest, texts }: Past): boolean {
  const [last] = latest;
  const isNext = strides(row, latest) === 1 || stepOf(row) === stepOf(last) + 1;
  if (linesUp(row, last)) return texts.length === 0 || isNext || hasSameFormats(row, last);
  const hasFreeForm = !row.isPlain && !last.isAligned && row.tag === last.tag;
  return (hasFreeForm || (!row.isPlain && isNext && texts.length <= FEW_LINES)) && hasSameKinds(row, last);
}

/** A wide number may shift a row. But a row that follows a line of numbers belongs with that line. */
function isShifted(row: Row, { latest, texts }: Past): boolean {
  const goesOn = strides(row, latest) === 1 || (texts.length <= FEW_LINES && stepOf(row) > stepOf(latest[0]));
  return goesOn && /\p{L}{2}/u.test(texts.at(-1) ?? '');
}

/** A new header ends the table. A message may have as many words as a header by chance, and does not. */
function endingAtRival(line: string, row: Row, { latest, texts }: Past): Ruling | undefined {
  const [last] = latest;
  const countsOn = strides(row, latest) === 1;
  // A header further back has had rows of its own.
  for (const text of texts.slice(texts.findLastIndex(hasDecimalsInARow) + 1).reverse()) {
    const rival = rivalOf(text, line, row);
    if (!rival) continue;
    if (sharesHeadings(rival, last) || (rival.isAligned && !countsOn)) return { isRow: false, endsTable: true };
    // A program that aligns one header aligns the next.
    const isMessage = countsOn || (last.isAligned && linesUp(row, last)) || RESTART.test(text);
    if (!isMessage && !(readsAsProse(rival, last) && stepOf(row) > stepOf(last))) {
      return { isRow: false, endsTable: true, after: text };
    }
  }
  return undefined;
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
  const repeatsStep = Number.isInteger(steps) && stepOf(row) > stepOf(first) && hasSameKinds(row, latest[0]);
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

/** As "checkpoint saved" does under `Step Temp`. */
function readsAsProse(rival: Row, own: Row): boolean {
  const isLowerCase = (text: string): boolean => /^\p{Ll}/u.test(text);
  const words = textsOf(rival);
  return words.some((word) => /[:.!]$/.test(word)) || (words.some(isLowerCase) && !textsOf(own).some(isLowerCase));
}
