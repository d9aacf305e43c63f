import type { Code } from '../messages/catalogue.ts';
import type { Printer } from '../messages/printer.ts';
import { OutputFile } from '../output/output-file.ts';
import { awaitsSuccess, type Plan, type StopOrder } from '../plan.ts';
import type { Reasons } from '../reasons.ts';
import { type Ending, withNothingLeftIfFailed } from '../run/ending.ts';
import { TIMEOUTS } from '../run/phase.ts';
import { run } from '../run/run.ts';
import type { LeftStopped } from '../run/stop-left.ts';
import type { RunBasics } from '../run/subjects/subject.ts';
import type { Show } from '../show/index.ts';
import type { ShownEnding } from '../show/shown-run.ts';
import { exitStatus, isWarned, OWN_FAILURE, statusWithoutStrict, WARNED } from './exit-status.ts';
import { openShowIfNeeded } from './open-show.ts';
import { outcomeOf, reportOf } from './report.ts';
import { errorLines, statusLine, stopLine, strictClause } from './status-line.ts';

const FAILED_SAVES: Code[] = ['failed-while-saving', 'stop-request-failed'];

interface Conclusion {
  ending: Ending;
  status: number;
  /** Resolves once slow readers have had all of the report, the values and the plot. */
  written: Promise<unknown>;
}

/** Carries out the run, completes its files, and says how it ended. */
export async function runAndConclude(basics: RunBasics, printer: Printer): Promise<Conclusion> {
  const { plan } = basics;
  const report = await OutputFile.open('report', basics);
  const show = await openShowIfNeeded(basics, printer);
  report?.removeEarlier();

  let ending = await run(basics, show);
  warnOfPreservedFailure(ending, plan);
  // Each write can fail, and what is written next must tell of that.
  show?.finishFiles(shownEnding(ending, plan));
  ending = await withNothingLeftIfFailed(ending, plan);
  report?.finishWith(`${JSON.stringify(reportOf(ending, plan), null, 2)}\n`);
  ending = await withNothingLeftIfFailed(ending, plan);

  const status = conclude(ending, plan, printer, show);
  return { ending, status, written: Promise.all([show?.written(), report?.backlog]) };
}

/** A solver that saves when it is stopped exits 0, and `--preserve-status` passes that on even after a failure. */
function warnOfPreservedFailure(ending: Ending, plan: Plan): void {
  const { kind } = ending.reason;
  const wasToSucceed = awaitsSuccess(plan) || plan.conditions.some(({ role }) => role === 'expect');
  const isFailure = kind === 'failed' || (TIMEOUTS.includes(kind) && wasToSucceed);
  if (isFailure && statusWithoutStrict(ending, plan) === 0) ending.notices.raise({ code: 'failure-preserved' });
}

/** Writes the last lines, and returns the exit status. */
function conclude(ending: Ending, plan: Plan, printer: Printer, show: Show | undefined): number {
  const status = exitStatus(ending, plan);
  const errors = errorLines(ending);
  const summary = statusLine(ending, plan);
  const failed = hasFailed(ending, plan) || isWarned(ending, plan);

  for (const { source, lines } of needsLastLines(ending, plan) ? ending.unseen : []) printer.quote(source, lines);
  for (const error of errors) printer.error(error);
  show?.conclude(shownEnding(ending, plan));
  if (summary) printer.status(summary, status === 0);
  printer.annotate(errors[0] ?? (failed ? summary : undefined));
  return status;
}

/** Writes the last lines of `--stop`, and returns its exit status. */
export function concludeStop(results: LeftStopped[], order: StopOrder, reasons: Reasons, printer: Printer): number {
  const errors = errorLines({ reasons, stopped: [], survivors: results.flatMap(({ survivors }) => survivors) });
  const { warnings } = printer.notices;
  const isWarned = order.isStrict && warnings.length > 0 && errors.length === 0;
  for (const error of errors) printer.error(error);
  for (const result of results) {
    const name = order.reportPaths.length > 1 ? `${result.path}: ` : '';
    printer.status(name + stopLine(result), result.survivors.length === 0);
  }
  if (isWarned) printer.status(strictClause(warnings), false);
  printer.annotate(errors[0] ?? (isWarned ? strictClause(warnings) : undefined));
  return errors.length > 0 ? OWN_FAILURE : isWarned ? WARNED : 0;
}

/** A cancelled job, or a match under --preserve-status, is no failure. */
function hasFailed(ending: Ending, plan: Plan): boolean {
  const { reason, thenExit } = ending;
  const isExpected = reason.kind === 'interrupted' || (reason.kind === 'matched' && !thenExit);
  return statusWithoutStrict(ending, plan) !== 0 && !isExpected;
}

function needsLastLines(ending: Ending, plan: Plan): boolean {
  const hasSaveFailed = ending.notices.warnings.some((code) => FAILED_SAVES.includes(code));
  return (hasFailed(ending, plan) || hasSaveFailed) && ending.reason.kind !== 'output-closed';
}

function shownEnding(ending: Ending, plan: Plan): ShownEnding {
  return {
    outcome: outcomeOf(ending),
    succeeded: !hasFailed(ending, plan) && !isWarned(ending, plan) && errorLines(ending).length === 0,
    statusLine: statusLine(ending, plan) ?? errorLines(ending)[0],
    line: ending.match?.line,
    groups: ending.match?.groups ?? {},
  };
}
