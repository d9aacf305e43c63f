/** Why a condition has not held. */
import type { Notices } from '../../messages/catalogue.ts';
import type { Plan } from '../../plan.ts';
import { knownNames, likeliestMention, whyMissing } from '../../values/missing.ts';
import type { ConditionTester } from '../condition-tester.ts';
import { profileWith } from './profiles.ts';

/** To find advice takes time, and nobody reads it for a thousand names. */
const MAX_EXPLAINED = 10;

/** `someLines` gives some of the output. */
export function explainMissingSamples(
  plan: Plan,
  { values, hasSeenStep }: ConditionTester,
  notices: Notices,
  someLines: () => string[],
): void {
  const typed = plan.patterns.filter(({ isFromProfile }) => !isFromProfile);
  const isAskedFor = (name: string): boolean =>
    typed.some(({ groupNumbers, namesItsValues }) => namesItsValues || groupNumbers.has(name));
  const missing = values.all.filter((series) => {
    const { name, count, textAt, isNamed, isOnlyTimed, seenAsText } = series;
    const hasCome = count > 0 || seenAsText || (isOnlyTimed && textAt >= 0);
    return !hasCome && !values.isHeldBack(series) && (isNamed || isAskedFor(name));
  });
  for (const series of missing.filter(({ isOnlyCounted }) => isOnlyCounted)) {
    const line = likeliestMention(series);
    if (line && /^\w+$/.test(series.name)) notices.raise({ code: 'nothing-counted', name: series.name, line });
  }
  const needed = missing.filter(({ isOnlyCounted }) => !isOnlyCounted);
  const lines = needed.length > 0 ? someLines() : [];
  const known = needed.length > 0 ? knownNames(values, lines) : [];
  for (const series of needed.slice(0, MAX_EXPLAINED)) {
    const profile = series.isTracked ? undefined : profileWith(series.name, lines, plan);
    notices.raise(
      profile ? { code: 'no-sample', name: series.name, profile } : whyMissing(series, known, lines.length > 0),
    );
  }
  for (const { name } of needed.slice(MAX_EXPLAINED)) notices.raise({ code: 'no-sample', name });
  const hasTracked = values.all.some(({ isTracked }) => isTracked);
  for (const { role, text: pattern, namesItsValues, isFromProfile } of plan.patterns) {
    if (namesItsValues && !hasTracked && !isFromProfile) notices.raise({ code: 'track-unmatched', pattern });
    if (role === 'step' && !hasSeenStep && (!isFromProfile || plan.conditions.length > 0))
      notices.raise({ code: 'step-unmatched', pattern });
  }
}

/** For the end of a run. A side that is still unknown, though its names have samples, kept its comparison from holding. */
export function explainUnknownSides({ evaluators, values }: ConditionTester, notices: Notices): void {
  for (const evaluator of evaluators) {
    const { role, numericNames } = evaluator.condition;
    const counts = numericNames.map((name) => values.named(name).count);
    const [unknown] = evaluator.workings().find(([, value]) => value === undefined) ?? [];
    if (role !== 'stop-if' || unknown === undefined || counts.includes(0)) continue;
    notices.raise({ code: 'still-unknown', expression: unknown, samples: Math.min(...counts) });
  }
}

/** For the end of a run. A name with no sample has a warning of its own. */
export function warnOfUnknownFailures({ evaluators, values }: ConditionTester, notices: Notices): void {
  for (const evaluator of evaluators) {
    const { role, text, numericNames } = evaluator.condition;
    const hasSamples = numericNames.every((name) => values.named(name).count > 0);
    if (role !== 'fail-if' || !hasSamples || !evaluator.wasNeverKnown) continue;
    const [expression = text] = evaluator.workings().find(([, value]) => value === undefined) ?? [];
    notices.raise({ code: 'never-known', condition: text, expression });
  }
}
