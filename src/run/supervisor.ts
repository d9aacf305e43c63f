import { wait } from '../clock.ts';
import { Failure } from '../failure.ts';
import type { StopResult } from '../process/stop.ts';
import { describeExit, type Exit } from '../process/tree.ts';
import type { Reasons, StopReason } from '../reasons.ts';
import { type LaunchScript, scriptLauncher } from './scripts.ts';
import { awaitGentleStop } from './stop-command.ts';
import { firstSignal, signalUntilGone } from './stop-sequence.ts';
import type { RunContext, Subject } from './subjects/subject.ts';

/** Why the run ended, and what was done about it. */
export interface Settlement extends StopResult {
  reason: StopReason;
  /** How the `--then` script ended, if it ran to its end. */
  thenExit: Exit | undefined;
  leftRunning: boolean;
}

/** These turn a match into something else, if they arise before the stop begins. */
const OVERRULING = ['failed', 'interrupted', 'error'] as const;
const TIMEOUTS = ['timeout', 'idle-timeout'] as const;

/** Decides why the run ends, and then stops the subject. It is the only one that acts on a reason. */
export class Supervisor {
  private readonly context: RunContext;
  private readonly subject: Subject;
  private readonly reasons: Reasons;
  private readonly launchScript: LaunchScript;
  private thenExit: Exit | undefined;

  constructor(context: RunContext, subject: Subject, reasons: Reasons) {
    this.context = context;
    this.subject = subject;
    this.reasons = reasons;
    this.launchScript = scriptLauncher(context.platform, context.tree, reasons, subject.pid);
  }

  async supervise(): Promise<Settlement> {
    const { plan, watch } = this.context;
    const reason = await this.decide();
    watch.stopJudging();
    if (reason.kind === 'matched' || this.reasons.soFar('matched').length > 0) watch.tail.close();
    this.chooseOutput(reason);
    if (reason.kind === 'timeout' || reason.kind === 'idle-timeout') watch.hints.atTimeout();

    const finishedWell = reason.kind === 'exited' && this.subject.child?.exit?.code === 0 && !plan.requireMatch;
    const leftRunning = plan.leaveRunning && (reason.kind === 'matched' || finishedWell);
    const result = leftRunning ? { stopped: [], survivors: [] } : await this.stop(reason);
    return { ...result, reason, thenExit: this.thenExit, leftRunning };
  }

  /** The first reason decides, but a line is given time to be overruled: by what is waiting, and by what follows. */
  private async decide(): Promise<StopReason> {
    const { plan, watch } = this.context;
    const { reasons } = this;
    const first = await reasons.first();
    if (first.kind !== 'matched' && first.kind !== 'failed') return first;

    if (plan.delayMs > 0) {
      watch.setShown(true);
      await Promise.race([
        wait(plan.delayMs),
        reasons.first('exited', 'interrupted', 'output-closed', 'error', ...TIMEOUTS),
      ]);
    }
    await watch.catchUp();
    const [overruling] = reasons.soFar(...OVERRULING);
    if (overruling) return overruling;
    if (plan.thenScript === undefined) {
      if (plan.delayMs > 0) this.noteDeath('--delay');
      return first;
    }
    this.chooseOutput(first);
    const interruption = await this.runThen(plan.thenScript, first);
    if (interruption?.kind !== 'interrupted') this.noteDeath('--then');
    return interruption ?? first;
  }

  /** Returns the reason that cut the script short or overruled it, if one did. */
  private async runThen(script: string, matched: StopReason): Promise<StopReason | undefined> {
    const { watch, streams, plan } = this.context;
    const cutShort = this.reasons.first(...OVERRULING, ...TIMEOUTS);
    // The script writes straight to pipewatch's streams, and must come after the matching line.
    const early = await Promise.race([cutShort, streams.flush().then(() => undefined)]);
    if (early) return early;
    const child = await this.launchScript(script, matched, [plan.target.kind === 'stdin' ? 'ignore' : 0, 1, 2]);
    const outcome = await Promise.race(child ? [cutShort, child.exited] : [cutShort]);
    if ('kind' in outcome) return outcome;
    this.thenExit = outcome;
    await watch.catchUp();
    return this.reasons.soFar(...OVERRULING)[0];
  }

  /** A launcher that has exited 0 and left its server running has not died. */
  private noteDeath(option: string): void {
    const { tree, notices } = this.context;
    const exit = this.subject.child?.exit;
    if (!exit || (exit.code === 0 && tree.list().some((member) => !tree.startedByScript(member)))) return;
    notices.raise({ code: 'command-died', ending: describeExit(exit), option });
  }

  private chooseOutput({ kind }: StopReason): void {
    const { plan, watch } = this.context;
    // After a failure the dying words are shown. An old log has none, only the rest of the file.
    const endsAtLine = kind === 'matched' || (kind === 'failed' && watch.isReplaying && plan.delayMs === 0);
    watch.setShown(kind !== 'output-closed' && (plan.keepOutput || !endsAtLine));
  }

  private async stop(reason: StopReason): Promise<StopResult> {
    const { plan, tree } = this.context;
    const { subject, reasons } = this;
    const isSpared = subject.sparedAt.includes(reason.kind);
    // The work may live outside the tree, so the script runs even if the tree is empty, unless it ended by itself.
    if (plan.stopScript !== undefined && !isSpared && (reason.kind !== 'exited' || tree.list().length > 0)) {
      await this.askToStop(plan.stopScript, reason);
    }
    return signalUntilGone(isSpared ? tree : subject.processes, reason, { plan, reasons, command: subject.child });
  }

  private async askToStop(text: string, reason: StopReason): Promise<void> {
    const { plan, tree, notices } = this.context;
    const { subject, reasons } = this;
    // What a script has left behind is no reason to wait. It is stopped with the rest.
    const hasEnded = (): boolean => subject.processes.list().every((member) => tree.startedByScript(member));
    const script = await this.launchScript(text, reason, ['ignore', 2, 2]);
    const trouble = script && (await awaitGentleStop(script, hasEnded, reasons, plan.stopWaitMs));
    if (!trouble) return;
    const signal = subject.child || !hasEnded() ? firstSignal(reason, plan) : undefined;
    if (signal || subject.pid) notices.raise({ code: 'stop-request-failed', trouble, signal });
    else reasons.raise({ kind: 'error', failure: new Failure(`${trouble}, so the job may still be running`) });
  }
}
