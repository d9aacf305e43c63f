/** What makes a name in a line the label of a number. */
import { type Reading, readNumberAt, startsLikeNumber } from '../../numbers.ts';
import { knownUnitAt } from '../units.ts';

/** These would make the name the end of a longer one: val_loss, train/loss, train.loss, or the option --loss. */
export const PART_OF_NAME = String.raw`[\p{L}\p{N}_/\\.@$-]`;

const PLAIN_SEPARATOR = /["']?\s*[=:]\s*["']?|\s+/y;
const REMARK = String.raw`\s*(\([^()]{1,40}\)|\[[^[\]]{1,40}\])`;
const SIGNS = [
  String.raw`["']?\s*[=:]\s*["']?`,
  // Three dots are an ellipsis, as in "loading... 5".
  String.raw`\s*((?:\.{4,}|(?:\. ){3,}\.?)(?=\s)\s*[=:]?|\.{4,}(?=[-+\d])|\.{2,}\s*[=:])\s*`,
  String.raw`\s*(<|\|(?=[^|]*\|\s*$)|(?<=\s)is\b:?)\s*`,
  String.raw`\s+`,
];
/** Its groups are the remark, the dots and the sign. */
const OTHER_SEPARATOR = new RegExp(`(?:${REMARK})?(?:${SIGNS.join('|')})`, 'y');
const NO_QUALIFIER = /^(?:trace|debug|info|notice|warn|warning|error|fatal)$/i;
const WORD_BEFORE = /(?<=(?:^|[\s"'([{,;|])(\p{L}+)[ \u00a0])/uy;
const UNREADABLE = /[^\s"')\]}|;]{1,64}/y;
const SUBJECT = /(?<=\bfor (\p{L}[\p{L}\d_.]{0,40}), )/uy;
const [SPACE, EQUALS] = [0x20, 0x3d];

/** What follows a name that is a label. */
export interface Tail {
  /** Undefined if it starts like a number, but is none. */
  reading: Reading | undefined;
  printed: string;
  separator: string;
  /** Empty after `=`, `:` or blanks. Otherwise it tells the forms apart: `<`, `is`, `....`, `|`, or the remark. */
  form: string;
}

/** One place in a line where a name is followed by a number. */
export interface Label extends Tail {
  line: string;
  /** Where the name starts. */
  start: number;
  /** The word just before the name, as in `kinetic energy`. Empty if there is none. */
  qualifier: string;
  /** For `--list`: the name has the line's subject in it, if there is one, and no other comma. */
  fitsSubject: boolean;
}

/** Reads on from the end of a name. */
export function tailAt(line: string, end: number): Tail | undefined {
  // The commonest form needs no pattern.
  const usual = hasSpacedEquals(line, end) ? tailOf(line, ' = ', end + 3, '') : undefined;
  if (usual) return usual;
  PLAIN_SEPARATOR.lastIndex = end;
  const plain = PLAIN_SEPARATOR.test(line) ? tailAfter(line, end, PLAIN_SEPARATOR.lastIndex, '') : undefined;
  if (plain) return plain;
  OTHER_SEPARATOR.lastIndex = end;
  const [, remark = '', dots, sign = ''] = OTHER_SEPARATOR.exec(line) ?? [];
  // The number in `(step 5)` changes from line to line, while that in `x(5)` is an index.
  const form = (remark.includes(' ') ? remark.replace(/\s*\d+/g, '') : remark) + (dots ? '....' : sign);
  return form ? tailAfter(line, end, OTHER_SEPARATOR.lastIndex, form) : undefined;
}

export function labelOf(line: string, start: number, tail: Tail, word = wordBefore(line, start)): Label | undefined {
  const { reading, printed, separator, form } = tail;
  const qualifier = form && /^the$/i.test(word) ? '' : word;
  if (form && !mayHaveForm(line.slice(Math.max(0, start - 80), start), qualifier, separator)) return undefined;
  return { reading, printed, separator, form, line, start, qualifier, fitsSubject: true };
}

export function hasSpacedEquals(line: string, at: number): boolean {
  const isInside = at >= 0 && at + 2 < line.length;
  return (
    isInside && line.charCodeAt(at + 1) === EQUALS && line.charCodeAt(at) === SPACE && line.charCodeAt(at + 2) === SPACE
  );
}

function tailAfter(line: string, end: number, at: number, form: string): Tail | undefined {
  return tailOf(line, line.slice(end, at), at, form);
}

function tailOf(line: string, separator: string, at: number, form: string): Tail | undefined {
  const reading = readNumberAt(line, at);
  if (reading) {
    if (!reading.unit && reading.end < line.length && line.charCodeAt(reading.end) === SPACE)
      reading.unit = knownUnitAt(line, reading.end + 1) ?? '';
    return { reading, printed: line.slice(at, reading.end), separator, form };
  }
  if (!startsLikeNumber(line, at)) return undefined;
  UNREADABLE.lastIndex = at;
  const printed = UNREADABLE.exec(line)?.[0].replace(/[,.:]$/, '') ?? '';
  return { reading, printed, separator, form };
}

/** `stop when residual < 1e-6` and `the limit for residual is 1e-6` tell of a setting, and a wider table is no list. */
function mayHaveForm(before: string, qualifier: string, separator: string): boolean {
  // With a word before it and a remark after it, as in `initial energy (at the start)`, too much of the name is left out.
  if (qualifier && /^\s*[([]/.test(separator)) return false;
  if (separator.includes('|')) return /^[^|]*\|[^|]*$/.test(before);
  if (/\s\s/.test(separator)) return true;
  if (separator.includes('<')) return !/\p{L}/u.test(before);
  return !/\sis\b/.test(separator) || !qualifier;
}

/** Empty unless it may qualify the name that starts here. */
export function wordBefore(line: string, at: number): string {
  if (at < 2 || !isBlank(line, at - 1) || line[at - 2] === ',' || line[at - 2] === ' ') return '';
  WORD_BEFORE.lastIndex = at;
  const word = WORD_BEFORE.exec(line)?.[1];
  return !word || NO_QUALIFIER.test(word) || knownUnitAt(word, 0) === word ? '' : word;
}

/** The `Ux` in `for Ux, residual = 1`, given where `residual` starts. */
export function subjectOf(line: string, start: number): string | undefined {
  SUBJECT.lastIndex = start;
  return SUBJECT.exec(line)?.[1];
}

export function isBlank(line: string, at: number): boolean {
  const code = line.charCodeAt(at);
  return code <= 0x20 || (code >= 0xa0 && /\s/.test(line[at] as string));
}
