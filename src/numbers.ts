/** The one grammar of numbers, as C and Fortran print them, and all the ways to read by it. */

export interface Reading {
  /** NaN also stands for Fortran's overflow stars. */
  value: number;
  /** Empty if it has none. */
  unit: string;
  /** Where the number ends in the text, with a unit that is joined to it. */
  end: number;
}

/** No printed number is longer. */
const LONGEST = 64;
const SIGN = String.raw`[+\-−]`;
const WITH_POINT = String.raw`(?:\d+\.\d*|\.\d+)`;
export const DIGITS = String.raw`(?:\d+(?:\.\d*)?|\.\d+)`;
export const EXPONENT = String.raw`[edqEDQ]${SIGN}?\d+`;
/** Fortran drops the E to make room for a third digit. It needs a point before it, or `2024-101` would be a number. */
const BARE_EXPONENT = String.raw`[+\-]\d{3}`;
const THOUSANDS = String.raw`[1-9]\d{0,2}(?:,\d{3})+`;
const UNIT = String.raw`/?[%°\p{L}]+(?:[/·*.-]\p{L}+)*(?:\^-?\d|[²³])?`;
/** What may follow a number. A digit after punctuation shows that it is part of something else: 1,200 or 12:30. */
const BOUNDARY = String.raw`(?=$|\s|[;|)\]}>]|<\/|[,"'](?![\d.])|[.:!?]+(?:$|[\s"',;|)\]}>])|:\p{L})`;
/** The forms with # are Microsoft's C runtime's. */
const INFINITE = String.raw`${SIGN}?(?:inf(?:inity)?|1\.#inf[\de+]*)`;
const NAN = String.raw`[+\-]?(?:[qs]?nan[qs]?(?:\(\w*\))?|1\.#(?:[qs]nan|ind)[\de+]*)`;
/** Fortran prints stars for a number that does not fit, and they may touch the number beside them. */
const OVERFLOW = String.raw`(?:${SIGN}?[\d.]+\*)?\*+(?:(?<=\*\*)[\d.]*\d)?`;
const NUMBER = new RegExp(
  [
    `(${SIGN}?${WITH_POINT})(${BARE_EXPONENT})${BOUNDARY}`,
    String.raw`(${SIGN}?${DIGITS})(${EXPONENT})?((?<!\.)(?!e(?!\p{L})|(?<=(?<![\d.])0)x[\da-f])${UNIT})?${BOUNDARY}`,
    `(${INFINITE})%?${BOUNDARY}`,
    `(?:${NAN}%?|${OVERFLOW})${BOUNDARY}`,
  ].join('|'),
  'iuy',
);
/**
 * The source of a regular expression for a number alone, whatever follows it. A lone star is only a mark, and `Inf: 5`
 * is a label.
 */
export const BARE_NUMBER = [
  String.raw`(?:${INFINITE}|${NAN})(?![\p{L}\d_]|\.? ?[=:] *[-+]?\.?\d)`,
  String.raw`(?=${SIGN}?[\d.]{0,${LONGEST}}\*\*)${OVERFLOW}`,
  String.raw`${SIGN}?${WITH_POINT}(?:${EXPONENT}|${BARE_EXPONENT}(?![\d.]))`,
  String.raw`${SIGN}?(?:\d*\.\d+|\d+\.(?![\p{L}.])|\d+(?:${EXPONENT})?)`,
].join('|');
/** The sources for the commonest numbers without their sign, and for those of them that are not whole. */
export const PLAIN_NUMBER = String.raw`\d+(?:\.\d+|)(?:[eEdD][-+]?\d+|)`;
export const PLAIN_FRACTION = String.raw`\d+(?:\.\d+(?:[eEdD][-+]?\d+)?|[eE][-+]?\d+)`;
/** A number in the midst of other text, with the commas that would make its first part wrong by orders of magnitude. */
const IN_TEXT = new RegExp(
  [
    // A version or an address is taken first, so that no part of it passes for a number.
    String.raw`\d+(?:\.\d+){2,}`,
    // After a word or a number, a minus is a hyphen, and a point starts no fraction.
    String.raw`(?<number>(?:(?<![\w.)\]-])-)?(?!(?<=[\w.])\.)(?:${[
      String.raw`(?<=[=:\s]-?)(?:${THOUSANDS}(?:\.\d+)?|\d+,\d+${EXPONENT}|0,\d+)(?![.,]?\d)`,
      String.raw`${WITH_POINT}(?:${EXPONENT}|${BARE_EXPONENT}(?!\.?\d))`,
      // The d in `3d12h` is no exponent.
      String.raw`\d+(?![dq]\d|e\d+[a-z_])${EXPONENT}`,
      String.raw`${DIGITS}(?<!\.)`,
    ].join('|')}))`,
  ].join('|'),
  'gi',
);
const NUMBER_START = new RegExp(String.raw`${SIGN}?\.?\p{Nd}`, 'uy');
const DECIMAL_COMMA = new RegExp(String.raw`^[\s"']*${SIGN}?\d*,\d+(?:${EXPONENT})?(?![\d.]|,\d)`);
const THOUSANDS_COMMA = new RegExp(String.raw`^${SIGN}?${THOUSANDS}(?!\d)`);
const OPENING = /^[\s"']*/;
const CLOSING = new RegExp(String.raw`(?:\s+(${UNIT}))?[\s"',;:.!?|)\]}>]*$`, 'uy');

const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const [SPACE, PLUS, MINUS, POINT, ZERO, LOWER_E] = [32, 43, 45, 46, 48, 101];

/** Reads the number that starts at this place in a line, as C or Fortran prints it. */
export function readNumberAt(text: string, start: number): Reading | undefined {
  NUMBER.lastIndex = start;
  const found = NUMBER.exec(text);
  if (!found) return undefined;
  const [, bareDigits, bareExponent, digits = bareDigits, exponent, unit = '', infinity] = found;
  let value = Number.NaN;
  if (digits) value = Number(`${digits}e${bareExponent ?? exponent?.slice(1) ?? 0}`.replaceAll('−', '-'));
  else if (infinity) value = /^[-−]/.test(infinity) ? -Infinity : Infinity;
  return { value, unit, end: NUMBER.lastIndex };
}

/** The value of a number with no unit, whose ends are known. */
export function valueBetween(text: string, start: number, end: number): number {
  return plainValueBetween(text, start, end) ?? readNumberAt(text.slice(start, end), 0)?.value ?? Number.NaN;
}

/** Reads text that is one number, such as a group or a cell. Quotes, closing punctuation and a unit may go with it. */
export function readNumber(text: string): Reading | undefined {
  const value = plainValueBetween(text, 0, text.length);
  if (value !== undefined) return { value, unit: '', end: text.length };
  const reading = readNumberAt(text, OPENING.exec(text)?.[0].length ?? 0);
  CLOSING.lastIndex = reading?.end ?? 0;
  const closing = reading && CLOSING.exec(text);
  if (!closing || (closing[1] && reading.unit)) return undefined;
  reading.unit ||= closing[1] ?? '';
  return reading;
}

/** The number as it was printed, from the text that `readNumber` read it in. */
export function withoutPunctuation(text: string, { end }: Reading): string {
  const printed = end === text.length ? text : text.slice(0, end);
  return text.charCodeAt(0) >= PLUS ? printed : printed.replace(OPENING, '');
}

export function startsLikeNumber(text: string, start: number): boolean {
  NUMBER_START.lastIndex = start;
  return NUMBER_START.test(text);
}

export function hasDecimalComma(text: string): boolean {
  return DECIMAL_COMMA.test(text);
}

export function hasThousandsComma(text: string): boolean {
  return THOUSANDS_COMMA.test(text);
}

export function isDigitAt(text: string, at: number): boolean {
  const code = codeAt(text, at);
  return code >= ZERO && code <= ZERO + 9;
}

export function mayBeInNumber(character: string): boolean {
  return '0123456789.+-edqEDQ'.includes(character);
}

/** Whether a number that ends here might go on past the end of the text. */
export function mayBeCutShort(text: string, end: number): boolean {
  return text.length - end < LONGEST && [...text.slice(end)].every(mayBeInNumber);
}

/** Whether this number, as it was printed, is the very last thing in the text. */
export function endsInNumber(text: string, printed: string): boolean {
  return mayBeCutShort(text, text.lastIndexOf(printed) + printed.length);
}

/** Where the numbers lie that are in or near this part of the text. */
export function numbersAround(text: string, start: number, end: number): { start: number; end: number }[] {
  const offset = Math.max(0, start - LONGEST);
  return [...text.slice(offset, end + LONGEST).matchAll(IN_TEXT)].flatMap(({ index, groups }) =>
    groups?.number ? { start: offset + index, end: offset + index + groups.number.length } : [],
  );
}

/**
 * Nearly every number is a few digits and an exponent, and this reads it five times faster than the grammar does. It is
 * exact: up to 15 digits and a power of ten up to 22 are both exact doubles, so the result is rounded once.
 */
function plainValueBetween(text: string, start: number, end: number): number | undefined {
  const sign = codeAt(text, start);
  const first = sign === MINUS || sign === PLUS ? start + 1 : start;
  let at = first;
  let whole = 0;
  let pointAt = -1;
  for (; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) whole = whole * 10 + (code - ZERO);
    else if (code === POINT && pointAt < 0) pointAt = at;
    else break;
  }
  const digits = pointAt < 0 ? at - first : at - first - 1;
  const exponent = at === end ? 0 : at + 4 === end ? exponentAt(text, at) : undefined;
  if (digits === 0 || exponent === undefined) return undefined;
  const power = exponent + (pointAt < 0 ? 0 : pointAt + 1 - at);
  if (digits > 15 || power < -22 || power > 22) return Number(text.slice(start, end));
  const size = power < 0 ? whole / (POWERS_OF_TEN[-power] as number) : whole * (POWERS_OF_TEN[power] as number);
  return sign === MINUS ? -size : size;
}

/** An E, a sign and two digits. */
function exponentAt(text: string, at: number): number | undefined {
  const sign = codeAt(text, at + 1);
  const isExponent = (codeAt(text, at) | SPACE) === LOWER_E && (sign === MINUS || sign === PLUS);
  if (!isExponent || !isDigitAt(text, at + 2) || !isDigitAt(text, at + 3)) return undefined;
  const size = 10 * (codeAt(text, at + 2) - ZERO) + codeAt(text, at + 3) - ZERO;
  return sign === MINUS ? 0 - size : size;
}

/** A read past the end would make V8 drop its fast code. */
function codeAt(text: string, at: number): number {
  return at < text.length ? text.charCodeAt(at) : SPACE;
}
