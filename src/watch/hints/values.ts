/** Why a condition has not held. */
import { quotePattern } from '../../match/patterns/written-pattern.ts';
import type { Notices } from '../../messages/notices.ts';
import type { Plan } from '../../plan.ts';
import { quoteLine, shortened } from '../../text.ts';
import { whyMissing } from '../../values/missing.ts';
import type { ConditionTester } from '../condition-tester.ts';

/** `someLines` gives some of the output. */
export function explainMissingSamples(
  plan: Plan,
  { values, hasSeenStep }: ConditionTester,
  notices: Notices,
  someLines: () => string[],
): void {
  let lines: string[] | undefined;
  for (const series of values.all) {
    const { name, count, isOnlyCounted, seenAsText } = series;
    const mention = values.mentions.get(series);
    if (count > 0 || seenAsText || values.isHeldBack(series)) continue;
    if (!isOnlyCounted && values.isFirstWarning(series, 'missing')) {
      lines ??= someLines();
      notices.warn(whyMissing(series, values, lines));
    } else if (isOnlyCounted && mention && /^\w+$/.test(name) && values.isFirstWarning(series, 'uncounted')) {
      const fix = `to count every line with that word, add --track '(?<${name}>\\b${name}\\b)'`;
      notices.hint(`count(${name}) did not count ${quoteLine(mention)}, which gives it no number; ${fix}`);
    }
  }
  for (const { role, text, namesItsValues } of plan.patterns) {
    if (namesItsValues && !values.all.some(({ isTracked }) => isTracked)) {
      notices.hint(`no line has matched --track ${quotePattern(text)}`);
    } else if (role === 'step' && !hasSeenStep) {
      notices.hint(
        `no line has matched --step ${quotePattern(text)}, so no line has tested the conditions; it should match a line that ends each step`,
      );
    }
  }
}

/** For the end of a run. A side that is still unknown, though its names have samples, kept its comparison from holding. */
export function explainUnknownSides({ evaluators, values }: ConditionTester, notices: Notices): void {
  for (const evaluator of evaluators) {
    const { role, numericNames } = evaluator.condition;
    const counts = numericNames.map((name) => values.named(name).count);
    const [unknown] = evaluator.workings().find(([, value]) => value === undefined) ?? [];
    if (role !== 'stop-if' || unknown === undefined || counts.includes(0)) continue;
    const why = unknown.includes('/')
      ? 'a window must be full, and nothing may be divided by zero'
      : 'a window must be full, so try a smaller n';
    notices.hint(`${shortened(unknown)} was still unknown after ${Math.min(...counts)} samples; ${why}`);
  }
}
