import { constants } from 'node:os';
import { parseDuration } from '../duration.ts';
import { Failure } from '../failure.ts';
import { type Code, MESSAGES } from '../messages/catalogue.ts';
import { OCCASIONS, type Occasion, type Plan, STREAMS, type StreamName } from '../plan.ts';
import type { Signal } from '../process/tree.ts';
import { quoteLine } from '../text.ts';
import { nearest } from '../values/names.ts';
import { PER_STEP_CHOICES, type PerStep } from '../values/step-samples.ts';
import { STREAM_CHOICES } from './definitions.ts';

/** A duration for which 0 means "no limit". */
export function parseLimit(text: string): number {
  return parseDuration(text) || Infinity;
}

export function parseSignal(text: string): Signal {
  const wanted = `SIG${text.toUpperCase().replace(/^SIG/, '')}`;
  const found = Object.entries(constants.signals).find(([name, number]) => name === wanted || String(number) === text);
  if (!found) throw new Failure('unknown signal; use a name or number such as TERM, INT, KILL or 15');
  return found[0] as Signal;
}

export function parseStopSignal(text: string): Signal | undefined {
  const signal = text.toLowerCase() === 'none' ? undefined : parseSignal(text);
  if (signal === 'SIGKILL' || signal === 'SIGSTOP') throw new Failure('no program can catch that signal');
  return signal;
}

export function parsePerStep(text: string): PerStep {
  const choice = PER_STEP_CHOICES.find((each) => each === text);
  if (!choice) throw new Failure(`use one of ${PER_STEP_CHOICES.join(', ')}`);
  return choice;
}

export function parseOccasions(text: string): Occasion[] {
  const words = parseNonEmpty(text).split(',');
  return words.map((word) => {
    const occasion = OCCASIONS.find((each) => each === word.trim());
    if (occasion) return occasion;
    const [similar] = nearest(word.trim(), [...OCCASIONS]);
    const offer = similar ? `; did you mean ${similar}?` : '';
    throw new Failure(`${quoteLine(word)} is no kind of stop; write some of ${OCCASIONS.join(',')}${offer}`);
  });
}

export function parseCode(text: string): Code {
  if (Object.hasOwn(MESSAGES, parseNonEmpty(text))) return text as Code;
  const [similar] = nearest(text, Object.keys(MESSAGES));
  const fix = similar ? `did you mean ${similar}?` : 'docs/messages.md has them all';
  throw new Failure(`no warning or hint has that code; ${text.includes(',') ? 'give each code its own --allow' : fix}`);
}

export function requireOneLine(script: string): void {
  if (script.trimEnd().includes('\n'))
    throw new Failure('cmd.exe runs only its first line; join the lines with &&, or run a .cmd file');
}

export function parseFrom(text: string): Plan['from'] {
  if (text !== 'start' && text !== 'end') throw new Failure('write start or end');
  return text;
}

export function parseStreams(choice: string): StreamName[] {
  if (!STREAM_CHOICES.includes(choice)) throw new Failure(`unknown stream; use one of ${STREAM_CHOICES.join(', ')}`);
  return STREAMS.filter((name) => choice === name || choice === 'both');
}

export const parseCount = wholeNumber(/^0*[1-9]\d*$/, 'not a count; use a whole number from 1 up');
export const parseLineCount = wholeNumber(/^\d+$/, 'not a number of lines; use a whole number from 0 up');
export const parsePid = wholeNumber(/^\s*0*[1-9]\d{0,8}\s*$/, 'not a pid; give the number of one process');

export function parseNonEmpty(text: string): string {
  if (text.trim() === '') throw new Failure('it is empty; is a shell variable unset?');
  return text;
}

function wholeNumber(form: RegExp, complaint: string): (text: string) => number {
  return (text) => {
    if (!form.test(parseNonEmpty(text))) throw new Failure(complaint);
    return Number(text);
  };
}
