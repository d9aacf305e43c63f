import { asFailure } from '../failure.ts';
import { OutputFile } from '../output/output-file.ts';
import { asksToStop } from '../plan.ts';
import { hasCrashed } from '../process/tree.ts';
import { Files } from '../sources/files.ts';
import { type Audience, Watch } from '../watch/watch.ts';
import { deliverLateOutput } from './asking/late-output.ts';
import { checkStopFile } from './asking/stop-file.ts';
import { type Ending, neverStarted } from './ending.ts';
import { handlingIn, judgedIn } from './phase.ts';
import { handleSignals } from './signals.ts';
import { launchCommand } from './subjects/command.ts';
import { watchInput } from './subjects/input.ts';
import { watchFiles, watchPid } from './subjects/job.ts';
import type { RunBasics, RunContext, Subject } from './subjects/subject.ts';
import { Supervisor } from './supervisor.ts';
import { armTriggers } from './triggers.ts';

/** Opens all that one run needs, has it supervised, and closes it again once the last byte is written. */
export async function run(basics: RunBasics, audience: Audience | undefined): Promise<Ending> {
  const { plan, platform, streams, reasons, notices } = basics;
  const restoreTerminal = plan.target.kind === 'command' ? platform.saveTerminal() : undefined;
  const started = await start(basics, audience).catch(asFailure);
  if (started instanceof Error) return neverStarted(started, basics);
  const { tree, watch, log, subject, supervisor } = started;
  const startedAt = performance.now();

  const settled = await supervisor.supervise(subject);
  const { reason, unmet, leftRunning, stopped } = settled;
  if (settled.cleanStop !== undefined) await deliverLateOutput(basics);
  // Whoever still holds the pipes is outside the tree, so their end is not waited for.
  const drained = watch.catchUp().then(() => subject.finish?.(reason.kind));
  const [cutShort] = await Promise.all([reasons.unlessInterrupted(drained), leftRunning || tree.release()]);
  if (reason.kind !== 'exited' || subject.child?.exit?.signal || stopped.length > 0) streams.restoreScreen();
  const observed = watch.close(reason);
  // A pager that has quit has set the modes that it wants to leave.
  if (reasons.soFar('output-closed').length === 0) restoreTerminal?.();
  const durationMs = performance.now() - startedAt;

  const interruption = await reasons.unlessInterrupted(Promise.all([streams.flush(), log?.backlog]));
  const left = leftRunning ? await supervisor.leave(subject) : undefined;
  log?.close();
  streams.closeStdout();
  // Output that nobody read may have been still on its way when the command ended.
  const [closed] = reason.kind === 'exited' && !leftRunning ? reasons.soFar('output-closed') : [];
  return {
    ...settled,
    ...observed,
    hasStarted: true,
    reason: cutShort ?? interruption ?? closed ?? unmet ?? reason,
    match: reasons.matchBehind(unmet ?? reason),
    decidedAfterMs: reasons.timeOf(reason) - startedAt,
    durationMs,
    command: subject.child,
    left,
    reasons,
    notices,
  };
}

type Started = RunContext & { log: OutputFile | undefined; subject: Subject; supervisor: Supervisor };

async function start(basics: RunBasics, audience: Audience | undefined): Promise<Started> {
  const { plan, platform } = basics;
  if (plan.stopFile) checkStopFile(plan.stopFile);
  const log = await OutputFile.open('log', basics);
  const files = new Files(plan.files, {
    from: plan.from ?? (plan.target.kind === 'command' ? 'end' : 'start'),
    ownPaths: Object.values(plan.outputs).filter((path) => path !== undefined),
    mayHoldOpen: !platform.openFilesBlockWriters,
  });
  const watch: Watch = new Watch({
    ...basics,
    audience,
    files,
    canOpenTerminal: Boolean(platform.openTerminal),
    judged: () => judgedIn(supervisor.phase),
    handlingOf: (source) => handlingIn(supervisor.phase, plan, source),
  });
  const tree = platform.openTree({
    mayBeLeftRunning: plan.leaveRunning,
    stopSignal: plan.signal,
    mayBeAsked: asksToStop(plan),
    savesAtCtrlC: (plan.stopSignal ?? plan.stopFile) !== undefined,
  });
  const replaceOutputs: RunContext['replaceOutputs'] = () => {
    const sink = log?.begin(plan.leaveRunning);
    audience?.start(watch.steadyValues);
    return sink;
  };
  const context = { ...basics, tree, watch, replaceOutputs };
  const supervisor = new Supervisor(context);

  let subject: Subject | undefined;
  handleSignals(context, () => subject?.child);
  try {
    subject = await startSubject(context);
  } catch (error) {
    await tree.release();
    throw error;
  }
  watch.start(() => hasCrashed(subject?.child));
  armTriggers(context, subject);
  return { ...context, log, subject, supervisor };
}

function startSubject(context: RunContext): Subject | Promise<Subject> {
  const { target } = context.plan;
  switch (target.kind) {
    case 'command':
      return launchCommand(target.program, context);
    case 'stdin':
      return watchInput(context);
    case 'files':
      return watchFiles(context);
    case 'pid':
      return watchPid(target.pid, context);
  }
}
