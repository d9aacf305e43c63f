import type { Plan } from '../plan.ts';
import type { Ending } from '../run/ending.ts';
import type { Series } from '../values/series.ts';
import { exitStatus } from './exit-status.ts';
import { errorLines } from './status-line.ts';

const MAX_WARNINGS = 100;
const MAX_LISTED = 256;

/** Scripts depend on these fields. Add to them if need be; never rename or remove one. */
export function reportOf(ending: Ending, plan: Plan): object {
  const { command, match, stopped, survivors, listed, left, notices } = ending;
  const named = ending.values ?? [];
  const values = listed ? [...named, ...listed.slice(0, Math.max(0, MAX_LISTED - named.length))] : ending.values;
  const errors = errorLines(ending);
  return {
    version: 1,
    outcome: outcomeOf(ending),
    exitStatus: exitStatus(ending, plan),
    command: plan.target.kind === 'command' ? plan.target.program.argv : [],
    durationMs: Math.round(ending.durationMs),
    match: match ?? null,
    values:
      values &&
      Object.fromEntries(values.map((series) => [series.name, { ...summaryOf(series), ...steadyOf(series, ending) }])),
    child: command
      ? { pid: command.pid, code: command.exit?.code ?? null, signal: command.exit?.signal ?? null }
      : null,
    cleanStop: ending.cleanStop ?? null,
    stopped: stopped.map(({ pid, name, signal }) => ({ pid, name, signal })),
    survivors: survivors.map(({ pid, name }) => ({ pid, name })),
    tree: left?.tree,
    warnings: notices.said
      .slice(0, MAX_WARNINGS)
      .map(({ notice, level, text }) => ({ code: notice.code, level, text })),
    error: errors.length > 0 ? errors.join('; ') : null,
  };
}

export function outcomeOf(ending: Ending): string {
  return errorLines(ending).length > 0 ? 'error' : ending.reason.kind;
}

function summaryOf({ count, textCount, first, last, min, max, minAt, maxAt }: Series): object {
  const numbers = Object.entries({ first, last, min, max, minAt, maxAt });
  return {
    count: count + textCount,
    ...Object.fromEntries(numbers.map(([field, value]) => [field, count === 0 ? null : written(value)])),
  };
}

/** The field `steady`, which a value has only if a condition calls `steady` or `margin` on it. */
function steadyOf(series: Series, { steadyValues = [] }: Ending): object | undefined {
  const asked = steadyValues.find(({ name, isExpression }) => name === series.name && !isExpression);
  if (!asked?.steady) return asked && { steady: null };
  const { mean, margin, from } = asked.steady;
  return { steady: { mean: written(mean), margin: written(margin), from } };
}

/** JSON has no NaN or infinity. */
function written(value: number): number | string {
  return Number.isFinite(value) ? value : String(value);
}
