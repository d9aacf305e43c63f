import type { Sink } from './sink.ts';

/** `held` output waits until it is known whether the user should see it. */
export type Output = 'shown' | 'held' | 'hidden';

export type Outlet = Pick<Sink, 'write' | 'backlog'> & Partial<Pick<Sink, 'overflow'>> & { restart?(): void };

/** Passes one source's bytes on to the user, or holds them back, or hides them. */
export class Relay {
  private readonly outlet: Outlet | undefined;
  private readonly onUnseen: (bytes: Buffer) => void;
  private held: Buffer[] = [];
  /** A deciding line ended in CR. If this comes next, it belongs to that line. */
  private possibleLf: Buffer | undefined;

  /** Without an outlet nothing is ever shown. */
  constructor(outlet: Outlet | undefined, onUnseen: (bytes: Buffer) => void) {
    this.outlet = outlet;
    this.onUnseen = onUnseen;
  }

  write(bytes: Buffer, output: Output): void {
    if (bytes.length === 0) return;
    const lf = this.possibleLf?.equals(bytes.subarray(0, this.possibleLf.length)) ? this.possibleLf : undefined;
    const rest = lf ? bytes.subarray(lf.length) : bytes;
    this.possibleLf = undefined;
    if (lf) this.outlet?.write(lf);
    if (!this.outlet || output === 'hidden') this.onUnseen(rest);
    else if (output === 'held') this.held.push(Buffer.from(rest));
    else this.outlet.write(rest);
  }

  /** The line that decides is shown in any phase, with all of its line end. */
  writeDeciding(line: Buffer, possibleLf: Buffer | undefined): void {
    this.write(line, 'shown');
    this.possibleLf = possibleLf;
  }

  /** Shows or hides the held bytes, once the output is no longer to be held. */
  release(output: Output): void {
    if (output !== 'held') for (const bytes of this.held.splice(0)) this.write(bytes, output);
  }
}
