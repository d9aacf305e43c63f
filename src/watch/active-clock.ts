import type { Clock } from '../values/conditions/terms.ts';

/** The clock is read several times a second, so a longer gap means that pipewatch and the command were suspended. */
const LONGEST_GAP_MS = 1000;

/** The time of a run, with and without the spells in which the command could not print. */
export class ActiveClock implements Clock {
  private startedAt = performance.now();
  private readAt = this.startedAt;
  private activeMs = 0;
  private pausedSources = 0;
  private isStopped = false;

  /** At the launch. */
  start(): void {
    this.startedAt = performance.now();
    this.readAt = this.startedAt;
  }

  /** Reading the time costs more than reading a line, so all the lines of a chunk share one reading. */
  advance(): void {
    if (this.isStopped) return;
    const now = performance.now();
    if (this.pausedSources === 0) this.activeMs += Math.min(now - this.readAt, LONGEST_GAP_MS);
    this.readAt = now;
  }

  /** At the verdict, since a solver that is saving has not stalled. */
  stop(): void {
    this.isStopped = true;
  }

  notePause(isPaused: boolean): void {
    this.advance();
    this.pausedSources += isPaused ? 1 : -1;
  }

  elapsed(): number {
    return (this.readAt - this.startedAt) / 1000;
  }

  active(): number {
    return this.activeMs / 1000;
  }
}
