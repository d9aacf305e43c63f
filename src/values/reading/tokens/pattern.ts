import { PLAIN_FRACTION, PLAIN_NUMBER } from '../../../numbers.ts';
import { escaped } from '../../names.ts';
import { FRACTION, JOINED, type Shape, SPELT, WHOLE } from './shape.ts';

const MAX_NUMBERS = 500;
const SOURCES = new Map([
  [WHOLE, String.raw`\d+`],
  [FRACTION, PLAIN_FRACTION],
  [JOINED, String.raw`-(?=\d+\.)${PLAIN_FRACTION}`],
  [SPELT, '(?:nan|NaN|inf|Inf)'],
]);
/** A minus after one of these can be nothing but a sign, so it may come and go. */
const BEFORE_SIGN = /[\s=:,;|"'<>]$/;
/** After such text, other digits could be part of a word, or of a number with the text's sign or point. */
const BEFORE_OTHER_CUT = /[^\p{L}\d][-+.]$|[\p{L}_][\d.]{0,9}[-@./#]$/u;
/** After a number, this is an exponent unless the number has one already. */
const LIKE_EXPONENT = /^[edq](?:\d|[-+]?$)/i;

/**
 * The source of a regular expression that matches only lines of this shape, or undefined if there is none. It takes
 * only the usual ways to write a number, so a line with any other is cut in the plain way.
 */
export function sourceOf(shape: Shape, isCaptured: (number: number) => boolean): string | undefined {
  const { texts, formats, isBare } = shape;
  if (formats.length > MAX_NUMBERS || !formats.every((_, at) => isAlwaysCutAlike(shape, at))) return undefined;
  const parts = texts.map((text, at) => {
    const format = formats[at];
    const padded = isBare ? betweenBareNumbers(text) : withPadding(text, at > 0, format !== undefined);
    if (format === undefined) return padded;
    const sign = BEFORE_SIGN.test(text) || (at === 0 && text === '') ? '-?' : '';
    const number = sign + (isBare ? PLAIN_NUMBER : SOURCES.get(format));
    return padded + (isCaptured(at + 1) ? `(${number})` : number);
  });
  return parts.join('');
}

/** Whether any usual number could stand at this index, and the line would still have the same shape. */
function isAlwaysCutAlike({ texts, formats }: Shape, at: number): boolean {
  const [before, format, after] = [texts[at], formats[at], texts[at + 1]] as [string, string, string];
  const isAfterSign = /^[-+]$/.test(before) && [format, formats[at - 1]].includes(FRACTION);
  const touchesNumber = at > 0 && (before === '' ? format !== JOINED : isAfterSign);
  const mayBeIndex =
    format === WHOLE &&
    /[([]$/.test(before) &&
    /^[)\]]/.test(after) &&
    !/[^\p{L}\d_].$/u.test(at === 0 ? ` ${before}` : before);
  const mayStartWord = format === SPELT && /^[-@./#([]/.test(after);
  if (touchesNumber || mayBeIndex || mayStartWord || !SOURCES.has(format)) return false;
  return !BEFORE_OTHER_CUT.test(at === 0 ? ` ${before}` : before) && !LIKE_EXPONENT.test(after);
}

function betweenBareNumbers(text: string): string {
  return text === ' ' ? ' +' : text ? ` *${escaped(text)} *` : ' *';
}

function withPadding(text: string, followsNumber: boolean, precedesNumber: boolean): string {
  const source = followsNumber ? escaped(text).replace(/^ /, ' +') : escaped(text);
  return precedesNumber ? source.replace(/ $/, ' +') : source;
}
