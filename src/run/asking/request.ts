import { poll } from '../../clock.ts';
import { asFailure, Failure } from '../../failure.ts';
import { statusOfSignal } from '../../process/signal-names.ts';
import { wake } from '../../process/stop.ts';
import { type Child, describeExit, type Signal } from '../../process/tree.ts';
import { TIMEOUTS } from '../phase.ts';
import { firstSignal } from '../stop-sequence.ts';
import { membersOf } from '../subjects/subject.ts';
import { isInsisting } from './insistence.ts';
import type { Stop } from './stop.ts';
import { createStopFile } from './stop-file.ts';
import { sendStopSignal } from './stop-signal.ts';

const CRASHES: Signal[] = ['SIGABRT', 'SIGBUS', 'SIGFPE', 'SIGKILL', 'SIGSEGV'];

/** One way of asking, once it has been tried. */
interface Way {
  /** What went wrong with it, if anything has so far. */
  trouble?: string | undefined;
  /** What it has started, which may still fail. */
  scripts?: { name: string; child: Child | undefined }[];
}

/** Asks the job to save its work and end, in each way that was given: a file, a signal, a script. */
export class StopRequest {
  /** Call it once the job is gone. */
  withdraw = (): void => {};
  private readonly stop: Stop;
  private readonly timeoutsBefore: number;
  /** Who was sent the signal, as a clause for a warning. */
  private sent: string | undefined;
  private isWaiting = false;

  constructor(stop: Stop) {
    this.stop = stop;
    this.timeoutsBefore = stop.reasons.soFar(...TIMEOUTS).length;
  }

  /** Returns whether the job ended by itself in time, or undefined if no job could be seen. */
  async make(): Promise<boolean | undefined> {
    const { plan, subject, reasons, notices } = this.stop;
    const deadline = performance.now() + plan.stopWaitMs;
    const wasRunning = !this.hasEnded();
    const command = wasRunning && !subject.child?.exit ? subject.child : undefined;
    const ways = await this.ask(wasRunning);
    const trouble = await this.awaitEnd(ways, deadline);
    const hasEnded = this.hasEnded();

    if (trouble && subject.pid === undefined && !wasRunning) {
      reasons.fail(new Failure(`${trouble}, so the job may still be running`));
      return undefined;
    }
    const { sent } = this;
    const death = hasEnded ? await this.describeDeath(wasRunning) : undefined;
    const failure = trouble ?? death;
    const signal = hasEnded ? undefined : firstSignal(this.stop);
    if (failure) notices.raise({ code: 'stop-request-failed', trouble: failure, sent, signal });
    if (death) return false;
    const exit = hasEnded ? await command?.exited : undefined;
    if (exit && exit.code !== 0) notices.raise({ code: 'failed-while-saving', ending: describeExit(exit), sent });
    return wasRunning ? hasEnded : undefined;
  }

  /** For a job that has ended. Undefined unless a signal killed the command before it could save its work. */
  private async describeDeath(wasRunning: boolean): Promise<string | undefined> {
    const { plan, subject, reason } = this.stop;
    // Where a Ctrl-C reaches the command directly, it may have killed it before it could be asked.
    const interrupt = reason?.kind === 'interrupted' ? reason.signal : undefined;
    if (reason?.kind === 'exited' || !(wasRunning || interrupt)) return undefined;
    const exit = await subject.child?.exited;
    // A shell or a launcher outlives what it ran, and tells of the signal in its own status.
    const statuses = [...CRASHES, plan.stopSignal, interrupt].map((each) => each && statusOfSignal(each));
    const isDeath = exit && (exit.code === null || statuses.includes(exit.code));
    return isDeath ? `the command ${describeExit(exit)} instead of finishing` : undefined;
  }

  private async ask(isRunning: boolean): Promise<Way[]> {
    const { plan, subject, launch } = this.stop;
    const { stopFile, stopSignal, stopScript } = plan;
    const ways: Way[] = [];
    // A script may write into the file, so pipewatch creates it first and can remove it later.
    if (stopFile && (isRunning || stopScript || subject.isUnseen)) ways.push(this.createFile(stopFile));
    if (stopSignal && isRunning) ways.push(await this.signal(stopSignal));
    // The work may live outside the tree, so the script runs even if the tree is empty.
    if (stopScript) ways.push({ scripts: [{ name: '--stop-command', child: await launch(stopScript) }] });
    if (stopFile || stopSignal) await wake(subject.processes, membersOf(subject));
    return ways;
  }

  private createFile(path: string): Way {
    try {
      // Nobody can tell when a job that cannot be seen has found the file, so there it stays.
      this.withdraw = createStopFile(path, this.stop, this.stop.subject.isUnseen ?? false);
      return {};
    } catch (error) {
      return { trouble: asFailure(error).message };
    }
  }

  private async signal(signal: Signal): Promise<Way> {
    const { plan, reason, notices, launch } = this.stop;
    const sending = await sendStopSignal(signal, this.stop);
    if (sending) {
      this.sent = sending.description;
      const children = await Promise.all(sending.scripts.map(launch));
      return { scripts: children.map((child) => ({ name: 'scancel', child })) };
    }
    if (this.hasEnded()) return {};
    // A command that has failed is most often on its way out, and has dropped its handlers.
    if (reason?.kind !== 'failed') notices.raise({ code: 'stop-signal-uncaught', signal, advice: plan.stopAdvice });
    return { trouble: `${signal} was not sent` };
  }

  /** Waits for the scripts, and then for the job, unless every way has failed. Returns what went wrong, if anything. */
  private async awaitEnd(ways: Way[], deadline: number): Promise<string | undefined> {
    const { reasons } = this.stop;
    const until = (isDone: () => boolean): Promise<void> =>
      poll(async () => isDone() || (await isInsisting(reasons)), { limitMs: deadline - performance.now() });
    const isHopeless = (): boolean => ways.length > 0 && ways.every(({ trouble }) => trouble);

    this.isWaiting = !isHopeless();
    void this.answerCtrlC();
    for (const way of ways) {
      for (const { name, child } of way.scripts ?? []) {
        if (child) await until(() => child.exit !== undefined || this.isTimedOut());
        if (!(await isInsisting(reasons))) way.trouble ??= this.troubleOfScript(name, child);
      }
    }
    if (!isHopeless()) await until(() => this.hasEnded());
    this.isWaiting = false;

    const trouble = ways.find((way) => way.trouble)?.trouble;
    if (trouble || this.hasEnded()) return trouble;
    return (await isInsisting(reasons))
      ? 'an interrupt cut the wait short'
      : 'the command did not end within --stop-wait';
  }

  private async answerCtrlC(): Promise<void> {
    const { signal } = await this.stop.reasons.first('interrupted');
    if (this.isWaiting && signal === 'SIGINT' && !this.hasEnded()) this.stop.notices.raise({ code: 'saving' });
  }

  private troubleOfScript(name: string, child: Child | undefined): string | undefined {
    if (!child) return `${name} could not be started`;
    if (!child.exit) return `${name} did not finish ${this.isTimedOut() ? 'before the timeout' : 'within --stop-wait'}`;
    return child.exit.code === 0 ? undefined : `${name} ${describeExit(child.exit)}`;
  }

  /** A timeout that has run out since the request began limits its scripts, but not the solver. */
  private isTimedOut(): boolean {
    return this.stop.reasons.soFar(...TIMEOUTS).length > this.timeoutsBefore;
  }

  private hasEnded(): boolean {
    const { plan, subject, tree } = this.stop;
    // What a script has left behind is no reason to wait. It is stopped with the rest.
    const isGone = membersOf(subject).every((member) => tree.startedByScript(member));
    // A writer that cannot be found can still obey a file, which must stay until it has.
    return isGone && !(plan.stopFile && subject.isWritingUnseen?.());
  }
}
