import { parseDuration } from '../../duration.ts';
import { attempt } from '../../failure.ts';
import { EXPONENT, readNumberAt } from '../../numbers.ts';
import { quotedName } from '../../text.ts';
import { plainName } from '../names.ts';
import { ConditionError, type Span } from './syntax.ts';

export type Token = Span & { text: string } & (
    | { kind: 'number'; value: number; isDuration: boolean }
    | { kind: 'word' | 'quoted'; name: string }
    | { kind: 'symbol' | 'end' }
  );

const TOKEN = new RegExp(
  [
    new RegExp(String.raw`(?<number>\d+-\d+:[\d:]+|\.?\d[\d.:]*(?:${EXPONENT}(?![\p{L}\d]))?[\p{L}\d._%]*)`, 'u'),
    /(?<column>column\( *[1-9]\d* *\))/,
    /(?<word>[\p{L}_][\p{L}\p{M}\p{N}_.]*(?:\[[1-9]\d*\])?)/u,
    /(?<quoted>"[^"]*"|'[^']*')(?<index>\[[1-9]\d*\])?/,
    /(?<symbol>[<>=!]+|&&?|\|\||\*\*|\S)/,
  ]
    .map((part) => part.source)
    .join('|'),
  'gu',
);
const SYMBOLS = new Set(['<', '<=', '>', '>=', '==', '!=', '+', '-', '*', '/', '(', ')', ',']);

/** What people write, and what to write instead. */
const FIXES: [RegExp, string][] = [
  [/^(?:=|===)$/, 'write == to compare'],
  [/^=>$/, 'write >='],
  [/^=<$/, 'write <='],
  [/^(?:<>|!==)$/, 'write !='],
  [/^!$/, 'turn the comparison round, as in x >= 1 for "not x < 1"'],
  [/^[<>=!]+$/, 'the comparisons are <, <=, >, >=, == and !='],
  [/^&/, 'write and'],
  [/^\|\|$/, 'write or'],
  [/^\|$/, 'write abs(x) for a size, or or between comparisons'],
  [/^(?:\^|\*\*)$/, 'there are no powers; write 1e-6 for a power of ten, or x * x'],
  [/^["']$/, 'close the quote'],
  [/^\$$/, 'write the name without $, or use double quotes if the shell should fill it in'],
];

/** The last token is always of the kind `end`. */
export function tokensOf(condition: string): Token[] {
  const tokens = [...condition.matchAll(TOKEN)].map(({ 0: text, index: start, groups = {} }): Token => {
    const place = { text, start, end: start + text.length };
    const refuse = (message: string): never => {
      throw new ConditionError(message, condition, place);
    };
    if (groups.number) return { ...place, kind: 'number', ...(numberIn(text) ?? refuse(whyNoNumber(text))) };
    if (groups.column) return { ...place, kind: 'quoted', name: text.replaceAll(' ', '') };
    if (groups.quoted) {
      const name = plainName(groups.quoted.slice(1, -1)) || refuse('the name is empty; fill it in');
      return { ...place, kind: 'quoted', name: name + (groups.index ?? '') };
    }
    if (/^(?:and|or)$/i.test(text)) return { ...place, kind: 'symbol', text: text.toLowerCase() };
    if (groups.word) return { ...place, kind: 'word', name: text };
    if (SYMBOLS.has(text)) return { ...place, kind: 'symbol' };
    const fix = FIXES.find(([written]) => written.test(text))?.[1];
    return refuse(`${text} has no meaning here; ${fix ?? quoteAdvice(condition, start)}`);
  });
  return [...tokens, { kind: 'end', text: '', start: condition.length, end: condition.length }];
}

function numberIn(text: string): { value: number; isDuration: boolean } | undefined {
  const reading = readNumberAt(text, 0);
  if (reading?.end === text.length && !reading.unit) return { value: reading.value, isDuration: false };
  const ms = attempt(() => parseDuration(text));
  return ms === undefined ? undefined : { value: ms / 1000, isDuration: true };
}

function whyNoNumber(text: string): string {
  const [, digits = '', rest = ''] = /^([\d.]+(?:e[+-]?\d+)?)(.*)$/i.exec(text) ?? [];
  if (rest === '%') return `${text} is no number; write ${digits} if the output has a % too, or else the fraction`;
  if (!numberIn(digits) || !/^\p{L}/u.test(rest) || /^[ed]$/i.test(rest))
    return `${text} is no number; write it like 1000, 0.5, 1e-6 or 10m`;
  return `${text} is no number or duration; leave a unit out, multiply with *, or put a name in quotes`;
}

function quoteAdvice(condition: string, at: number): string {
  const name = `${/[^\s<>=!(,]*$/.exec(condition.slice(0, at))?.[0]}${/^[^\s<>=!),]*/.exec(condition.slice(at))?.[0]}`;
  return `if it is part of a name, put the name in quotes: ${quotedName(name)}`;
}
