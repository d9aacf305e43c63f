import { statSync } from 'node:fs';
import { attempt, causeOf, Failure } from '../failure.ts';
import { isFile, isStream } from '../paths.ts';
import { asksToStop, type Plan, type StopOrder } from '../plan.ts';
import { attachToBarePid } from '../process/attached/bare-pid.ts';
import { attachToLeftTree } from '../process/attached/left-tree.ts';
import type { Platform } from '../process/platform.ts';
import type { ProcessTable } from '../process/posix/table.ts';
import { type Processes, withScripts } from '../process/processes.ts';
import { type StopResult, stopTree } from '../process/stop.ts';
import { quoteForShell } from '../text.ts';
import { StopRequest } from './asking/request.ts';
import type { Stop } from './asking/stop.ts';
import { checkStopFile } from './asking/stop-file.ts';
import { scriptEnvironment } from './environment.ts';
import { launchScript } from './script.ts';
import { handleSignals } from './signals.ts';
import { signalUntilGone } from './stop-sequence.ts';
import { readStoredReport } from './stored-report.ts';
import type { RunBasics } from './subjects/subject.ts';

type StopBasics = Pick<RunBasics, 'platform' | 'reasons' | 'notices'>;

/** What an earlier run left. */
interface Found {
  processes: Processes;
  /** The command's, which may have ended. */
  pid: number | undefined;
}

export interface LeftStopped extends StopResult {
  path: string;
  cleanStop?: boolean | undefined;
}

const NOTHING: Processes = { list: () => [], signal: async () => [], killGroups: () => false, caveats: () => [] };

/**
 * `--stop`: stops the trees that earlier runs left, by their reports, one after another. A report that is in doubt is
 * raised as a failure and gets nothing signalled, but the others are still stopped.
 */
export async function stopLeftTrees(order: StopOrder, basics: StopBasics): Promise<LeftStopped[]> {
  const { platform, reasons } = basics;
  const { table } = platform;
  if (!table)
    throw new Failure("--stop is not available on Windows; use taskkill /T /F /PID with the report's child.pid");
  if (order.stopFile) checkStopFile(order.stopFile, true);
  const tree = asksToStop(order)
    ? platform.openTree({ mayBeLeftRunning: false, stopSignal: order.signal, mayBeAsked: true })
    : undefined;
  if (tree) handleSignals({ ...basics, tree }, () => undefined);

  const results: LeftStopped[] = [];
  for (const path of order.reportPaths) {
    let found: Found;
    try {
      found = treeOf(path, table);
    } catch (error) {
      reasons.fail(new Failure(`--stop ${quoteForShell(path)}: ${causeOf(error)}`));
      continue;
    }
    const result = tree
      ? await askAndStop(found, { ...basics, plan: order, tree })
      : await stopTree(found.processes, order);
    results.push({ caveats: found.processes.caveats(), ...result, path });
  }
  await tree?.release();
  return results;
}

async function askAndStop(
  found: Found,
  parts: StopBasics & Pick<Stop, 'plan' | 'tree'>,
): Promise<Omit<LeftStopped, 'path'>> {
  // The report's pid may be a stranger's by now, so a script is told of it only while it is in the tree.
  const pid = found.processes.list().find((member) => member.pid === found.pid)?.pid;
  const env = scriptEnvironment(pid, 'interrupted', undefined, []);
  const stop: Stop = {
    ...parts,
    subject: { processes: withScripts(found.processes, parts.tree), pid },
    reason: undefined,
    launch: (script) => launchScript(script, { env, stdio: ['ignore', 2, 2] }, parts),
    readOutput: async () => {},
  };
  const request = new StopRequest(stop);
  const cleanStop = await request.make();
  const result = await signalUntilGone(stop);
  request.withdraw();
  return { ...result, cleanStop };
}

/** A new report would replace the only record of the tree that an earlier run left. */
export function refuseSecondServer({ leaveRunning, outputs: { report } }: Plan, { table }: Platform): void {
  if (!leaveRunning || !table || !report || isStream(report) || !isFile(report)) return;
  const [member] = attempt(() => treeOf(report, table).processes.list()) ?? [];
  if (!member) return;
  const path = quoteForShell(report);
  throw new Failure(
    `${path} is the report of a run that left ${member.name} (pid ${member.pid}) running; first run: pipewatch --stop ${path}`,
  );
}

function treeOf(path: string, table: ProcessTable): Found {
  const { mtimeMs } = statSync(path);
  const { tree, child, stopped } = readStoredReport(path);
  if (tree) return { processes: attachToLeftTree(table, tree), pid: child?.pid };
  // A run that stopped any process was not one that left its tree running.
  const processes = child && stopped.length === 0 ? attachToBarePid(table, child.pid, mtimeMs) : undefined;
  return { processes: processes ?? NOTHING, pid: child?.pid };
}
