import { constants } from 'node:os';
import { parseDuration } from '../duration.ts';
import { Failure } from '../failure.ts';
import type { Signal } from '../process/tree.ts';
import { PER_STEP_CHOICES, type PerStep } from '../values/step-samples.ts';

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
