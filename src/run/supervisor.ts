import { pendingEvents, wait } from '../clock.ts';
import { asksToStop, awaitsFailure } from '../plan.ts';
import { describeTree } from '../process/attached/left-tree.ts';
import type { StopResult } from '../process/stop.ts';
import { type Child, describeExit, type Exit, hasCrashed, type Launch } from '../process/tree.ts';
import type { Reason, StopReason } from '../reasons.ts';
import { lookOutForStopFile } from './asking/foreign-stop-file.ts';
import { waysFor } from './asking/occasion.ts';
import { StopRequest } from './asking/request.ts';
import type { Stop } from './asking/stop.ts';
import type { Left } from './ending.ts';
import { scriptEnvironment } from './environment.ts';
import { afterReason, type Phase, TIMEOUTS } from './phase.ts';
import { launchScript } from './script.ts';
import { signalUntilGone } from './stop-sequence.ts';
import type { RunContext, Subject } from './subjects/subject.ts';

/** Why the run ended, and what was done about it. */
export interface Settlement extends StopResult {
  reason: StopReason;
  /** An `--expect` that did not hold. The run was stopped as for `reason`, but is reported as this failure. */
  unmet?: Reason<'failed'> | undefined;
  /** How the `--then` script ended, if it ran to its end. */
  thenExit?: Exit;
  /** How the command ended, if it had failed by itself before the stop began. */
  crash?: Exit;
  leftRunning: boolean;
  /** Whether the job ended by itself when it was asked to. Undefined if it was not asked, or could not be seen. */
  cleanStop?: boolean;
}

type Stopped = StopResult & Pick<Settlement, 'cleanStop'>;

/** How long a stop may wait to read the output. Only a reader that has stalled makes that slow. */
const LONGEST_READ_MS = 1000;

/** Owns the phase of a run, and takes it from one to the next. It is the only one that acts on a reason. */
export class Supervisor {
  private current: Phase = { name: 'watching' };
  private unmetAtEnd: Reason<'failed'> | undefined;
  private readonly context: RunContext;

  constructor(context: RunContext) {
    this.context = context;
    // At once, because the very next bytes of the same chunk are handled by the new phase.
    context.reasons.onRaise = (reason) => this.moveTo(afterReason(this.phase, reason));
  }

  get phase(): Phase {
    return this.current;
  }

  /** Returns in the last phase, draining. */
  async supervise(subject: Subject): Promise<Settlement> {
    const { plan, reasons, notices, watch } = this.context;
    const endLookout = plan.stopFile === undefined ? undefined : lookOutForStopFile(plan.stopFile, notices);
    await reasons.first();
    if (this.reason.kind === 'matched') watch.hints.atSuccess(this.reason);
    if ('match' in this.reason) await this.decide(subject);
    if (this.hasEndedWell(subject)) this.unmetAtEnd = watch.testExpectations();
    const { thenScript } = plan;
    const thenExit =
      thenScript && this.reason.kind === 'matched' && !this.unmet ? await this.runThen(thenScript, subject) : undefined;
    if (this.reason.kind === 'matched' && awaitsFailure(plan)) await this.check();
    endLookout?.();

    const { reason, unmet } = this;
    if (TIMEOUTS.includes(reason.kind)) watch.hints.atTimeout();
    const crash = hasCrashed(subject.child) ? subject.child?.exit : undefined;
    const leftRunning = plan.leaveRunning && (reason.kind === 'matched' || this.hasEndedWell(subject)) && !unmet;
    if (!leftRunning && this.hasEndedWell(subject)) this.noteUnfinishedWork(subject);
    const result = leftRunning ? { stopped: [], survivors: [] } : await this.stop(subject);
    if (reason.kind === 'matched' && !leftRunning) this.noteOwnFailure(subject, result, crash);
    this.enter('draining');
    return { ...result, reason, unmet, thenExit, crash, leftRunning };
  }

  /** For a tree that is left running. It may have died since the match. */
  async leave(subject: Subject): Promise<Left> {
    const { tree } = this.context;
    const members = tree.list();
    if (members.length === 0) await subject.child?.exited;
    if (this.reason.kind === 'matched') this.noteDeath(subject, 'it could be left running');
    return {
      isAlive: members.length > 0,
      tree: tree.marker ? describeTree(tree.marker, members) : undefined,
      letGo: () => tree.release(),
      stop: () => this.stop(subject).finally(() => tree.release()),
    };
  }

  /** Every phase but the first has a reason. */
  private get reason(): StopReason {
    return (this.phase as Exclude<Phase, { name: 'watching' }>).reason;
  }

  private get unmet(): Reason<'failed'> | undefined {
    return this.reason.kind === 'matched' ? this.reason.unmet : this.unmetAtEnd;
  }

  private hasEndedWell({ child }: Subject): boolean {
    return this.reason.kind === 'exited' && !hasCrashed(child) && !this.context.plan.requireMatch;
  }

  private enter(name: Phase['name']): void {
    this.moveTo({ name, reason: this.reason });
  }

  private moveTo(phase: Phase): void {
    this.current = phase;
    this.context.watch.refresh();
  }

  /** Gives a line time to be overruled. */
  private async decide(subject: Subject): Promise<void> {
    const { plan, reasons, watch } = this.context;
    const cutShort = reasons.first('exited', 'interrupted', 'output-closed', 'error', ...TIMEOUTS);
    if (plan.delayMs > 0) await Promise.race([wait(plan.delayMs), cutShort]);
    await Promise.race([watch.catchUp(), reasons.first('interrupted')]);
    if (this.reason.kind === 'matched' && plan.delayMs > 0 && !plan.thenScript)
      this.noteDeath(subject, '--delay was over');
  }

  private async check(): Promise<void> {
    const { reasons, watch } = this.context;
    this.enter('checking');
    await Promise.race([watch.catchUp(), reasons.first('interrupted')]);
  }

  /** Returns how the script ended, unless the match was overruled first. */
  private async runThen(script: string, subject: Subject): Promise<Exit | undefined> {
    const { plan, reasons, streams, watch } = this.context;
    this.enter('scripting');
    // A timeout that only ended `--delay` also leaves no time for the script.
    for (const reason of reasons.soFar(...TIMEOUTS)) this.moveTo(afterReason(this.phase, reason));
    const overruled = reasons.first('failed', 'interrupted', 'error', ...TIMEOUTS).then(() => undefined);
    // The script writes straight to pipewatch's streams, and must come after the matching line.
    await Promise.race([overruled, streams.flush()]);
    const stdin = plan.target.kind === 'stdin' ? 'ignore' : 0;
    const child = this.phase.name === 'scripting' && (await this.launchScript(script, subject, [stdin, 1, 2]));
    const exit = child ? await Promise.race([overruled, child.exited]) : undefined;
    // A script that failed because the command died may be heard of first.
    if (exit) await Promise.race([overruled, watch.catchUp().then(pendingEvents)]);
    if (this.reason.kind !== 'interrupted') this.noteDeath(subject, '--then was over');
    return exit;
  }

  /** A launcher that has exited 0 and left its server running has not died. */
  private noteDeath({ child }: Subject, before: string): void {
    const { tree, notices } = this.context;
    const exit = child?.exit;
    if (!exit || (exit.code === 0 && tree.list().some((member) => !tree.startedByScript(member)))) return;
    notices.raise({ code: 'command-died', ending: describeExit(exit), before });
  }

  /** With `solver &`, the status 0 is only the shell's, and the solver may have been busy between two lines. */
  private noteUnfinishedWork({ hasGivenUp }: Subject): void {
    const { plan, tree, notices } = this.context;
    const [member] = hasGivenUp?.() ? tree.list() : [];
    if (member) notices.raise({ code: 'work-cut-short', name: member.name, afterMs: plan.lingerMs });
  }

  /** A command that prints the line and then fails has matched, but its results may be wrong. */
  private noteOwnFailure({ child }: Subject, { stopped, cleanStop }: Stopped, crash: Exit | undefined): void {
    const wasLeftAlone = cleanStop === undefined && !stopped.some(({ pid }) => pid === child?.pid);
    const exit = crash ?? (wasLeftAlone && hasCrashed(child) ? child?.exit : undefined);
    if (exit)
      this.context.notices.raise({ code: 'command-died', ending: describeExit(exit), before: 'it could be stopped' });
  }

  private async stop(subject: Subject): Promise<Stopped> {
    const { tree, watch } = this.context;
    const { reason } = this;
    const isSpared = subject.sparedAt.includes(reason.kind);
    const isOver = (): boolean => reason.kind === 'exited' && tree.list().length === 0;
    const stop: Stop = {
      ...this.context,
      ...(isSpared ? {} : waysFor(reason, subject, this.context)),
      subject: isSpared ? { ...subject, processes: tree } : subject,
      reason,
      launch: (script) => this.launchScript(script, subject, ['ignore', 2, 2]),
      readOutput: () => Promise.race([watch.catchUp(), wait(LONGEST_READ_MS)]),
    };
    const request = asksToStop(stop.plan) && !isSpared && !isOver() ? new StopRequest(stop) : undefined;
    if (request) this.enter('asking');
    const cleanStop = await request?.make();
    // The last words of a solver that failed to save must not pass for the noise of the signal.
    if (request) await stop.readOutput();
    this.enter('signalling');
    const result = await signalUntilGone(stop);
    request?.withdraw();
    return { ...result, cleanStop };
  }

  private launchScript(script: string, { pid }: Subject, stdio: Launch['stdio']): Promise<Child | undefined> {
    const { reasons, watch } = this.context;
    const reason = this.unmet ?? this.reason;
    const env = scriptEnvironment(pid, reason.kind, reasons.matchBehind(reason), watch.values);
    return launchScript(script, { env, stdio }, this.context);
  }
}
