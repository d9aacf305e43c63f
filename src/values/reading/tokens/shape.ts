/** A line is texts and numbers, in turn. Its shape is what stays when the numbers change. */
import { BARE_NUMBER } from '../../../numbers.ts';

/** Digits of other scripts are never read, but they stand where a number does. */
const FOREIGN_DIGITS = String.raw`[\u0660-\u0669\u06f0-\u06f9\u0966-\u096f\uff10-\uff19]+`;
/** The digits in `E0`, `top-5`, `v1.2` and `x(5)` are part of a word. */
const OUTSIDE_WORDS = String.raw`(?<![\p{L}\d_]|[\p{L}_](?<![\d.][edq])[\d.]{0,9}[-@./#](?=\d)|[\p{L}\d_][([](?=\d+[)\]]))`;
/** The minus in `2026-12-21` and `(a)-1` is a hyphen. The one in `-1.5-2.5` is a sign that left no room for a blank.
 * The digits in `batch12;` are a count, which would give each line a shape of its own. */
const MAY_START = String.raw`(?:${OUTSIDE_WORDS}(?!(?<=[)\]])[-+]|(?<=\.)\.)|(?<=\d)(?=-\d*\.\d)|(?<=\p{L})(?=\d+;))`;
const NUMBER = new RegExp(
  String.raw`(?=[-+−.\d*]|inf|[qs]?nan|${FOREIGN_DIGITS})${MAY_START}(${BARE_NUMBER}|${FOREIGN_DIGITS})`,
  'iu',
);

/** What stands for each format of number in a shape's text. `inf` and `nan` are spelt, and may also be headings. */
export const [WHOLE, FRACTION, SPELT, STARS, FOREIGN] = ['0', '0.0', '0e0', '**', '０'];
/** For a negative fraction straight after another number. */
export const JOINED = '-00.0';

let shapesMade = 0;

export interface Shape {
  /** A short key under which to remember things about it. */
  id: number;
  /**
   * The line with each number written as `0` or `0.0`, and the blanks beside it as one. So `E0 =  -1.5e3 Ry, n=12` has
   * the shape `E0 = 0.0 Ry, n=0`.
   */
  text: string;
  /** The texts before, between and after the numbers. */
  texts: string[];
  formats: string[];
  /** Where each number stands in `text`. */
  starts: number[];
  /**
   * It has only numbers, with blanks, commas or bars between. Such rows change their formats and their padding all the
   * time, so here every number is written as `0.0`, and a blank stays only where nothing else parts two.
   */
  isBare: boolean;
}

/** The texts and the numbers of a line, in turn. */
export function piecesOf(line: string): string[] {
  return line.split(NUMBER);
}

export function shapeOf(pieces: string[]): Shape {
  const isBare = pieces.length > 1 && pieces.every((piece, at) => isPieceOfBareRow(piece, at, pieces.length - 1));
  const shape: Shape = { id: shapesMade++, text: '', texts: [], formats: [], starts: [], isBare };
  for (let at = 0; at < pieces.length; at += 2) {
    const [piece, number] = [pieces[at] as string, pieces[at + 1]];
    const isBetween = at > 0 && number !== undefined;
    const text = isBare
      ? piece.replaceAll(' ', '') || (isBetween ? ' ' : '')
      : withOneBlank(piece, at > 0, number !== undefined);
    shape.texts.push(text);
    shape.text += text;
    if (number === undefined) break;
    const isJoined = isBetween && text === '' && number[0] === '-';
    shape.starts.push(shape.text.length);
    shape.formats.push(isBare ? FRACTION : isJoined ? JOINED : formatOf(number));
    shape.text += shape.formats.at(-1);
  }
  return shape;
}

function isPieceOfBareRow(piece: string, at: number, last: number): boolean {
  if (at % 2 === 1) return /[!-)+-~]$/.test(piece) && !piece.includes('*');
  return (piece !== '' || at === 0 || at === last) && /^ *(?:[,|\t] *)?$/.test(piece);
}

function formatOf(number: string): string {
  if (/^[-+−]?\d+$/.test(number)) return WHOLE;
  if (number.includes('*')) return /\d/.test(number) ? WHOLE + STARS : STARS;
  return /^\W?[a-z]/i.test(number) ? SPELT : /[!-~]$/.test(number) ? FRACTION : FOREIGN;
}

function withOneBlank(text: string, followsNumber: boolean, precedesNumber: boolean): string {
  let [start, end] = [0, text.length];
  while (followsNumber && text[start] === ' ' && text[start + 1] === ' ') start++;
  while (precedesNumber && end - 2 >= start && text[end - 1] === ' ' && text[end - 2] === ' ') end--;
  return text.slice(start, end);
}
