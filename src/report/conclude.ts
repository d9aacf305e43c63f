import type { Failure } from '../failure.ts';
import type { Printer } from '../messages/printer.ts';
import type { OutputFile } from '../output/output-file.ts';
import type { Plan } from '../plan.ts';
import type { StopResult } from '../process/stop.ts';
import type { Reasons } from '../reasons.ts';
import type { Ending } from '../run/ending.ts';
import type { Show, ShownEnding } from '../show/index.ts';
import { exitStatus, OWN_FAILURE } from './exit-status.ts';
import { outcomeOf, reportOf } from './report.ts';
import { errorLines, statusLine, stopLine } from './status-line.ts';

export interface Outlets {
  printer: Printer;
  report: OutputFile | undefined;
  show: Show | undefined;
  reasons: Reasons;
}

/** Writes the files and the last lines, and returns the exit status. */
export function conclude(run: Ending, plan: Plan, { printer, report, show, reasons }: Outlets): number {
  const plotted = withFailure(run, show?.finishFiles(shownEnding(run, plan)), reasons);
  const json = `${JSON.stringify(reportOf(plotted, plan, printer.notices), null, 2)}\n`;
  const ending = withFailure(plotted, report?.replace(json), reasons);
  const status = exitStatus(ending, plan);
  const errors = errorLines(ending);
  const summary = statusLine(ending, plan);
  const failed = hasFailed(ending, plan);

  for (const { source, lines } of failed && ending.reason.kind !== 'output-closed' ? ending.unseen : []) {
    printer.quote(
      `the last ${lines.length === 1 ? 'line' : `${lines.length} lines`} of ${source} that you did not see:`,
      lines,
    );
  }
  for (const error of errors) printer.error(error);
  show?.conclude(shownEnding(ending, plan));
  if (summary) printer.status(summary, status === 0);
  const failure = errors[0] ?? (failed ? summary : undefined);
  if (failure) printer.annotate(failure);
  return status;
}

/** The same for `--stop`. */
export function concludeStop(result: StopResult, printer: Printer): number {
  const [error] = errorLines({ ...result, failures: [] });
  if (error) printer.error(error);
  printer.status(stopLine(result), !error);
  if (error) printer.annotate(error);
  return error ? OWN_FAILURE : 0;
}

/** A cancelled job, or a match under --preserve-status, is no failure. */
function hasFailed(ending: Ending, plan: Plan): boolean {
  const { reason, thenExit } = ending;
  const isExpected = reason.kind === 'interrupted' || (reason.kind === 'matched' && !thenExit);
  return exitStatus(ending, plan) !== 0 && !isExpected;
}

/** Adds this failure, and any that writing has raised meanwhile. */
function withFailure(ending: Ending, failure: Failure | undefined, reasons: Reasons): Ending {
  return {
    ...ending,
    failures: [...new Set([...ending.failures, ...reasons.failures, ...(failure ? [failure] : [])])],
  };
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
