import { statSync } from 'node:fs';
import { attempt, causeOf, Failure } from '../failure.ts';
import { isFile, isStream } from '../paths.ts';
import type { Plan, StopOrder } from '../plan.ts';
import { attachToBarePid } from '../process/attached/bare-pid.ts';
import { attachToLeftTree } from '../process/attached/left-tree.ts';
import type { Platform } from '../process/platform.ts';
import type { ProcessTable } from '../process/posix/table.ts';
import type { Processes } from '../process/processes.ts';
import { type StopResult, stopTree } from '../process/stop.ts';
import { quoteForShell } from '../text.ts';
import { readStoredReport } from './stored-report.ts';

/** `--stop`: stops the tree that an earlier run left, by its report. Throws a Failure, and signals nothing, if in doubt. */
export async function stopLeftTree(
  { reportPath, signal, killAfterMs }: StopOrder,
  { table }: Platform,
): Promise<StopResult> {
  if (!table)
    throw new Failure("--stop is not available on Windows; use taskkill /T /F /PID with the report's child.pid");
  let processes: Processes | undefined;
  try {
    processes = treeOf(reportPath, table);
  } catch (error) {
    throw new Failure(`--stop ${quoteForShell(reportPath)}: ${causeOf(error)}`);
  }
  if (!processes) return { stopped: [], survivors: [] };
  return { ...(await stopTree(processes, { signal, killAfterMs })), caveats: processes.caveats() };
}

/** A new report would replace the only record of the tree that an earlier run left. */
export function refuseSecondServer({ leaveRunning, outputs: { report } }: Plan, { table }: Platform): void {
  if (!leaveRunning || !table || !report || isStream(report) || !isFile(report)) return;
  const [member] = attempt(() => treeOf(report, table)?.list()) ?? [];
  if (!member) return;
  const path = quoteForShell(report);
  throw new Failure(
    `${path} is the report of a run that left ${member.name} (pid ${member.pid}) running; first run: pipewatch --stop ${path}`,
  );
}

function treeOf(path: string, table: ProcessTable): Processes | undefined {
  const { mtimeMs } = statSync(path);
  const { tree, child, stopped } = readStoredReport(path);
  if (tree) return attachToLeftTree(table, tree);
  // A run that stopped any process was not one that left its tree running.
  return child && stopped.length === 0 ? attachToBarePid(table, child.pid, mtimeMs) : undefined;
}
