import type { Sink } from './sink.ts';

/** Passes one stream on, or holds it back until it is known whether the user should see it. */
export class Relay {
  readonly sink: Sink;
  private mode: 'showing' | 'holding' | 'dropping' = 'showing';
  private held: Buffer[] = [];
  /** The line before the hold ended in CR. If this comes next, it belongs to that line. */
  private possibleLf: Buffer | undefined;

  constructor(sink: Sink) {
    this.sink = sink;
  }

  /** Whether the source should wait: for the reader, or for the decision. */
  get isBlocked(): boolean {
    return this.mode === 'showing' ? this.sink.backlog !== undefined : this.mode === 'holding';
  }

  write(bytes: Buffer): void {
    if (bytes.length === 0) return;
    const rest = bytes.subarray(this.completeLineEnd(bytes));
    if (this.mode === 'showing') this.sink.write(rest);
    else if (this.mode === 'holding') this.held.push(Buffer.from(rest));
  }

  hold(possibleLf: Buffer | undefined): void {
    this.mode = 'holding';
    this.possibleLf = possibleLf;
  }

  show(): void {
    this.mode = 'showing';
    for (const bytes of this.held.splice(0)) this.sink.write(bytes);
  }

  drop(): void {
    this.mode = 'dropping';
    this.held = [];
  }

  private completeLineEnd(bytes: Buffer): number {
    const lf = this.possibleLf;
    this.possibleLf = undefined;
    if (!lf?.equals(bytes.subarray(0, lf.length))) return 0;
    this.sink.write(lf);
    return lf.length;
  }
}
