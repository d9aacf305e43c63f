import { poll } from '../../clock.ts';
import { asFailure, Failure } from '../../failure.ts';
import { statusOfSignal } from '../../process/signal-names.ts';
import { wake } from '../../process/stop.ts';
import { type Child, describeExit, type Signal } from '../../process/tree.ts';
import type { Kind, StopReason } from '../../reasons.ts';
import { TIMEOUTS } from '../phase.ts';
import { firstSignal } from '../stop-sequence.ts';
import { membersOf, type RunContext, type Subject } from '../subjects/subject.ts';
import { createStopFile } from './stop-file.ts';
import { sendStopSignal } from './stop-signal.ts';

const CRASHES: Signal[] = ['SIGABRT', 'SIGBUS', 'SIGFPE', 'SIGKILL', 'SIGSEGV'];

/** Undefined if the script cannot be started, which has then been reported. */
type LaunchScript = (script: string) => Promise<Child | undefined>;

/** Asks the job to save its work and end, in each way that was given: a file, a signal, a script. */
export class StopRequest {
  /** Call it once the job is gone. */
  withdraw = (): void => {};
  private readonly subject: Subject;
  private readonly context: RunContext;
  private readonly reason: StopReason;
  private readonly scripts: { name: string; child: Child }[] = [];
  private readonly isInterrupted: () => boolean;
  private readonly isTimedOut: () => boolean;

  constructor(subject: Subject, context: RunContext, reason: StopReason) {
    this.subject = subject;
    this.context = context;
    this.reason = reason;
    const fromNowOn = (...kinds: Kind[]): (() => boolean) => {
      const before = context.reasons.soFar(...kinds).length;
      return () => context.reasons.soFar(...kinds).length > before;
    };
    this.isInterrupted = fromNowOn('interrupted');
    this.isTimedOut = fromNowOn(...TIMEOUTS);
  }

  /** Returns whether the job ended by itself in time, or undefined if no job could be seen. */
  async make(launch: LaunchScript): Promise<boolean | undefined> {
    const { plan, reasons, notices } = this.context;
    const deadline = performance.now() + plan.stopWaitMs;
    const wasRunning = !this.hasEnded();
    const { child } = this.subject;
    const command = wasRunning && !child?.exit ? child : undefined;
    const trouble = (await this.ask(wasRunning, launch)) ?? (await this.awaitEnd(deadline));
    const hasEnded = this.hasEnded();

    if (trouble && this.subject.pid === undefined && !wasRunning) {
      reasons.fail(new Failure(`${trouble}, so the job may still be running`));
      return undefined;
    }
    const death = hasEnded ? await this.describeDeath(wasRunning) : undefined;
    const failure = trouble ?? death;
    const signal = hasEnded ? undefined : firstSignal(this.reason, plan);
    if (failure) notices.raise({ code: 'stop-request-failed', trouble: failure, signal });
    if (death) return false;
    const exit = hasEnded ? await command?.exited : undefined;
    if (exit && exit.code !== 0) notices.raise({ code: 'failed-while-saving', ending: describeExit(exit) });
    return wasRunning ? hasEnded : undefined;
  }

  /** For a job that has ended. Undefined unless a signal killed the command before it could save its work. */
  private async describeDeath(wasRunning: boolean): Promise<string | undefined> {
    const { reason } = this;
    // A Ctrl-C reaches the command directly, and may have killed it before it could be asked.
    const interrupt = reason.kind === 'interrupted' ? reason.signal : undefined;
    if (reason.kind === 'exited' || !(wasRunning || interrupt)) return undefined;
    const exit = await this.subject.child?.exited;
    // A shell or a launcher outlives what it ran, and tells of the signal in its own status.
    const statuses = [...CRASHES, this.context.plan.stopSignal, interrupt].map((each) => each && statusOfSignal(each));
    const isDeath = exit && (exit.code === null || statuses.includes(exit.code));
    return isDeath ? `the command ${describeExit(exit)} instead of finishing` : undefined;
  }

  /** Returns what went wrong, if that leaves nothing to wait for. */
  private async ask(isRunning: boolean, launch: LaunchScript): Promise<string | undefined> {
    const { stopFile, stopSignal, stopScript, target } = this.context.plan;
    const start = async (name: string, script: string): Promise<void> => {
      const child = await launch(script);
      if (child) this.scripts.push({ name, child });
    };
    const troubles: (string | undefined)[] = [];
    // A script may write into the file, so pipewatch creates it first and can remove it later.
    if (stopFile && (isRunning || stopScript || target.kind === 'files')) troubles.push(this.createFile(stopFile));
    if (stopSignal && isRunning) troubles.push(await this.signal(stopSignal, (script) => start('scancel', script)));
    // The work may live outside the tree, so the script runs even if the tree is empty.
    if (stopScript) {
      await start('--stop-command', stopScript);
      troubles.push(this.scripts.length > 0 ? undefined : '--stop-command could not be started');
    }
    if (stopFile || stopSignal) await wake(this.subject.processes, membersOf(this.subject));
    return troubles.includes(undefined) ? undefined : troubles[0];
  }

  private createFile(path: string): string | undefined {
    try {
      // With nothing but files to watch, nobody can tell when the job has seen the file, so it stays.
      this.withdraw = createStopFile(path, this.context, this.context.plan.target.kind === 'files');
      return undefined;
    } catch (error) {
      return asFailure(error).message;
    }
  }

  private async signal(signal: Signal, run: (script: string) => Promise<void>): Promise<string | undefined> {
    const scripts = await sendStopSignal(signal, this.reason, this.subject, this.context);
    for (const script of scripts ?? []) await run(script);
    if (scripts || this.hasEnded()) return undefined;
    const { plan, notices } = this.context;
    // A command that has failed is most often on its way out, and has dropped its handlers.
    if (this.reason.kind !== 'failed') notices.raise({ code: 'stop-signal-uncaught', signal, advice: plan.stopAdvice });
    return `${signal} was not sent`;
  }

  /** Waits for the scripts, and then for the job. Returns what went wrong, if anything. */
  private async awaitEnd(deadline: number): Promise<string | undefined> {
    const until = (isDone: () => boolean): Promise<void> =>
      poll(() => this.isInterrupted() || isDone(), { limitMs: deadline - performance.now() });
    for (const { name, child } of this.scripts) {
      await until(() => child.exit !== undefined || this.isTimedOut());
      if (this.isInterrupted()) break;
      if (!child.exit)
        return `${name} did not finish ${this.isTimedOut() ? 'before the timeout' : 'within --stop-wait'}`;
      if (child.exit.code !== 0) return `${name} ${describeExit(child.exit)}`;
    }
    await until(() => this.hasEnded());
    if (this.hasEnded()) return undefined;
    return this.isInterrupted() ? 'an interrupt cut the wait short' : 'the command did not end within --stop-wait';
  }

  private hasEnded(): boolean {
    const { plan, tree } = this.context;
    // What a script has left behind is no reason to wait. It is stopped with the rest.
    const isGone = membersOf(this.subject).every((member) => tree.startedByScript(member));
    // A writer that cannot be found can still obey a file, which must stay until it has.
    return isGone && !(plan.stopFile && this.subject.isWritingUnseen?.());
  }
}
