/** Why a condition has not held. */
import type { Notices } from '../../messages/catalogue.ts';
import type { Plan } from '../../plan.ts';
import { whyMissing } from '../../values/missing.ts';
import type { ConditionTester } from '../condition-tester.ts';
import { profileWith } from './profiles.ts';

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
  let lines: string[] | undefined;
  for (const series of values.all) {
    const { name, count, isOnlyCounted, seenAsText } = series;
    const mention = values.mentions.get(series);
    if (count > 0 || seenAsText || values.isHeldBack(series) || !(series.isNamed || isAskedFor(name))) continue;
    if (!isOnlyCounted) {
      lines ??= someLines();
      const profile = series.isTracked ? undefined : profileWith(name, lines, plan);
      notices.raise(profile ? { code: 'no-sample', name, profile } : whyMissing(series, values, lines));
    } else if (mention && /^\w+$/.test(name)) notices.raise({ code: 'nothing-counted', name, line: mention });
  }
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
