import type { Printer } from '../messages/printer.ts';
import type { OutputFile } from '../output/output-file.ts';
import type { Plan } from '../plan.ts';
import type { StopResult } from '../process/stop.ts';
import { type Ending, withNothingLeftIfFailed } from '../run/ending.ts';
import type { Show } from '../show/index.ts';
import type { ShownEnding } from '../show/shown-run.ts';
import { exitStatus, OWN_FAILURE } from './exit-status.ts';
import { outcomeOf, reportOf } from './report.ts';
import { errorLines, statusLine, stopLine } from './status-line.ts';

/** Completes the files, and returns the ending as any failure in that has left it. */
export async function writeFiles(
  run: Ending,
  plan: Plan,
  printer: Printer,
  report?: OutputFile,
  show?: Show,
): Promise<Ending> {
  show?.finishFiles(shownEnding(run, plan));
  const ending = await withNothingLeftIfFailed(run);
  report?.finishWith(`${JSON.stringify(reportOf(ending, plan, printer.notices), null, 2)}\n`);
  return withNothingLeftIfFailed(ending);
}

/** Writes the last lines, and returns the exit status. */
export function conclude(ending: Ending, plan: Plan, printer: Printer, show?: Show): number {
  const status = exitStatus(ending, plan);
  const errors = errorLines(ending);
  const summary = statusLine(ending, plan);
  const failed = hasFailed(ending, plan);

  for (const { source, lines } of failed && ending.reason.kind !== 'output-closed' ? ending.unseen : []) {
    printer.quote(source, lines);
  }
  for (const error of errors) printer.error(error);
  show?.conclude(shownEnding(ending, plan));
  if (summary) printer.status(summary, status === 0);
  printer.annotate(errors[0] ?? (failed ? summary : undefined));
  return status;
}

/** The same for `--stop`. */
export function concludeStop(result: StopResult, printer: Printer): number {
  const [error] = errorLines(result);
  if (error) printer.error(error);
  printer.status(stopLine(result), !error);
  printer.annotate(error);
  return error ? OWN_FAILURE : 0;
}

/** A cancelled job, or a match under --preserve-status, is no failure. */
function hasFailed(ending: Ending, plan: Plan): boolean {
  const { reason, thenExit } = ending;
  const isExpected = reason.kind === 'interrupted' || (reason.kind === 'matched' && !thenExit);
  return exitStatus(ending, plan) !== 0 && !isExpected;
}

function shownEnding(ending: Ending, plan: Plan): ShownEnding {
  return {
    outcome: outcomeOf(ending),
    succeeded: !hasFailed(ending, plan) && errorLines(ending).length === 0,
    statusLine: statusLine(ending, plan) ?? errorLines(ending)[0],
    line: ending.match?.line,
    groups: ending.match?.groups ?? {},
  };
}
