import { wait } from '../clock.ts';
import { asFailure } from '../failure.ts';
import type { Notices } from '../messages/catalogue.ts';
import { OutputFile, type OutputSetup } from '../output/output-file.ts';
import type { OwnStreams } from '../output/own-streams.ts';
import type { Sink } from '../output/sink.ts';
import type { Plan } from '../plan.ts';
import { describeTree } from '../process/attached/left-tree.ts';
import type { Platform } from '../process/platform.ts';
import { hasCrashed } from '../process/tree.ts';
import { Reasons, type StopReason } from '../reasons.ts';
import { Files } from '../sources/files.ts';
import { type Audience, Watch } from '../watch/watch.ts';
import { type Ending, neverStarted } from './ending.ts';
import { handlingIn, judgedIn } from './phase.ts';
import { handleSignals } from './signals.ts';
import { launchCommand } from './subjects/command.ts';
import { watchInput } from './subjects/input.ts';
import { watchFiles, watchPid } from './subjects/job.ts';
import type { RunContext, Subject } from './subjects/subject.ts';
import { Supervisor } from './supervisor.ts';
import { armTriggers } from './triggers.ts';

/** After an interrupt, how long a stalled reader may keep pipewatch alive. */
const LAST_FLUSH_MS = 1000;

/** Whoever shows the run while it is under way. */
export interface Display extends Audience {
  start(): void;
  /** From here on scripts may write to the terminal. */
  pauseLive(): void;
}

/** Opens all that one run needs, has it supervised, and closes it again once the last byte is written. */
export class Run {
  readonly reasons = new Reasons();
  readonly outputSetup: OutputSetup;
  private readonly plan: Plan;
  private readonly platform: Platform;
  private readonly streams: OwnStreams;
  private readonly notices: Notices;
  private log: OutputFile | undefined;
  private impatience: Promise<StopReason> | undefined;

  constructor(plan: Plan, platform: Platform, streams: OwnStreams, notices: Notices) {
    this.plan = plan;
    this.platform = platform;
    this.streams = streams;
    this.notices = notices;
    const limitMs = Math.min(plan.timeoutMs, plan.idleTimeoutMs, plan.matchTimeoutMs);
    this.outputSetup = { streams, notices, limitMs, onFailure: (failure) => this.reasons.fail(failure) };
    for (const sink of [streams.stdout, streams.stderr]) {
      sink.onError = () => {
        const failure = streams.failureOf(sink);
        this.reasons.raise(failure ? { kind: 'error', failure } : { kind: 'output-closed' });
      };
    }
  }

  async execute(display: Display | undefined): Promise<Ending> {
    const { streams, reasons } = this;
    const restoreTerminal = this.plan.target.kind === 'command' ? this.platform.saveTerminal() : undefined;
    const started = await this.start(display).catch(asFailure);
    if (started instanceof Error) return neverStarted(started);
    const { context, subject, supervisor } = started;
    const { tree, watch } = context;
    const startedAt = performance.now();

    const settled = await supervisor.supervise(subject);
    const { reason, leftRunning, stopped } = settled;
    // Whoever still holds the pipes is outside the tree, so their end is not waited for.
    const drained = watch.catchUp().then(() => subject.finish?.(reason.kind));
    const [cutShort] = await Promise.all([this.unlessInterrupted(drained), tree.release()]);
    if (reason.kind !== 'exited' || subject.child?.exit?.signal || stopped.length > 0) streams.restoreScreen();
    const observed = watch.close(reason);
    // A pager that has quit has set the modes that it wants to leave.
    if (reasons.soFar('output-closed').length === 0) restoreTerminal?.();
    const durationMs = performance.now() - startedAt;

    const interruption = await this.unlessInterrupted(Promise.all([streams.flush(), this.log?.backlog]));
    const left = leftRunning ? await supervisor.whatIsLeft(subject) : undefined;
    this.log?.close();
    streams.closeStdout();
    // Output that nobody read may have been still on its way when the command ended.
    const [closed] = reason.kind === 'exited' && !leftRunning ? reasons.soFar('output-closed') : [];
    return {
      ...settled,
      ...observed,
      hasStarted: true,
      reason: cutShort ?? interruption ?? closed ?? reason,
      match: reasons.matchBehind(reason),
      decidedAfterMs: reasons.timeOf(reason) - startedAt,
      durationMs,
      command: subject.child,
      isAnythingLeft: Boolean(left?.length),
      leftTree: left && tree.marker ? describeTree(tree.marker, left) : undefined,
      failures: reasons.failures,
    };
  }

  /** Waits for a reader as long as it takes, unless pipewatch is interrupted. Returns that interrupt. */
  unlessInterrupted(flushed: Promise<unknown>): Promise<StopReason | undefined> {
    this.impatience ??= this.reasons.first('interrupted').then((reason) => wait(LAST_FLUSH_MS).then(() => reason));
    return Promise.race([flushed.then(() => undefined), this.impatience]);
  }

  private async start(
    display: Display | undefined,
  ): Promise<{ context: RunContext; subject: Subject; supervisor: Supervisor }> {
    const { plan, platform, streams, notices, reasons } = this;
    this.log = await OutputFile.open(plan.logPath, 'log', this.outputSetup);
    const files = await Files.open(plan.files, {
      from: plan.target.kind === 'command' ? 'end' : 'start',
      ownPaths: [plan.logPath, plan.reportPath, plan.valuesPath, plan.plotPath].filter((path) => path !== undefined),
      mayHoldOpen: !platform.openFilesBlockWriters,
    });
    const watch: Watch = new Watch({
      plan,
      reasons,
      notices,
      hasTerminals: Boolean(platform.openTerminal),
      audience: display,
      files,
      judged: () => judgedIn(supervisor.phase),
      handlingOf: (source) => handlingIn(supervisor.phase, plan, source),
    });
    const tree = platform.openTree({ mayBeLeftRunning: plan.leaveRunning, stopSignal: plan.signal });
    const context = {
      plan,
      platform,
      streams,
      notices,
      reasons,
      tree,
      watch,
      files,
      replaceOutputs: () => this.replaceOutputs(display),
    };
    const supervisor = new Supervisor(context, () => {
      watch.refresh();
      display?.pauseLive();
    });
    let subject: Subject | undefined;
    handleSignals(platform.signals, { tree, reasons, command: () => subject?.child });
    try {
      subject = await startSubject(context);
    } catch (error) {
      await tree.release();
      throw error;
    }
    watch.start(() => hasCrashed(subject?.child));
    armTriggers(plan, subject, watch, reasons);
    return { context, subject, supervisor };
  }

  private replaceOutputs(display: Display | undefined): Sink | undefined {
    const log = this.log?.begin(this.plan.leaveRunning);
    display?.start();
    return log;
  }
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
