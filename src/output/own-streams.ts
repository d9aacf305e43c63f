import { closeSync, openSync } from 'node:fs';
import { devNull } from 'node:os';
import { isatty } from 'node:tty';
import { attempt, causeOf, errorCode, Failure } from '../failure.ts';
import { identityOf, inodeAt, isFileAt, isPipeAt, statsAt } from '../paths.ts';
import { Screen } from './screen.ts';
import { Sink } from './sink.ts';
import { widthReader } from './terminal-width.ts';
import { consoleWriter } from './windows-console.ts';

const ERASE_TO_LINE_END = '\x1b[K';

/** pipewatch's own stdout and stderr. */
export class OwnStreams {
  /** The same sink as `stderr` when both lead to one place, which keeps their order. */
  readonly stdout: Sink;
  readonly stderr: Sink;
  private readonly terminals = [1, 2].filter((fd) => isatty(fd));
  /** A report or a plot may then go there at the very end, so stdout must stay open. */
  private isStdoutAnOutput = false;
  private measureWidth: (() => number) | undefined;

  /** `reopen` gives a private, non-blocking descriptor for a pipe, where the platform can. */
  constructor(reopen?: (fd: number) => number | undefined) {
    const sinkFor = (fd: number): Sink => {
      const sink = new Sink(fd, isFileAt(fd) ? fd : reopen?.(fd));
      if (this.terminals.includes(fd)) sink.screen = new Screen();
      if (this.terminals.includes(fd) && process.platform === 'win32') sink.writer = consoleWriter(fd);
      return sink;
    };
    this.stderr = sinkFor(2);
    this.stdout = outputsShareAPlace() ? this.stderr : sinkFor(1);
  }

  /** For a path such as /dev/stdout: the sink that it leads to, so that all that goes there stays in order. */
  sinkAt(path: string): Sink | undefined {
    const leadsThere = ({ fd }: Sink): boolean => inodeAt(fd) === identityOf(path);
    const sink = [this.stdout, this.stderr].find(leadsThere);
    this.isStdoutAnOutput ||= sink?.fd === 1;
    return sink;
  }

  /** Writes a line of pipewatch's own, on a line of its own. */
  say(line: string): void {
    this.stderr.write(Buffer.from(`${this.stderr.atLineStart ? '' : '\n'}${line}\n`));
  }

  /** How wide stderr is now. Undefined if it is no terminal. */
  get columns(): number | undefined {
    if (!this.terminals.includes(2)) return undefined;
    this.measureWidth ??= widthReader(2);
    return this.measureWidth();
  }

  /**
   * Draws a line at the bottom of stderr, in place of the last one. Any other write erases it, and so does `flush`.
   * The text must be printable and narrower than `columns`. A terminal that is behind skips the drawing.
   */
  setLiveLine(text: string | undefined): void {
    const { stderr } = this;
    if (text === undefined) stderr.erase();
    else if (!stderr.backlog) {
      if (!stderr.atLineStart) stderr.write(Buffer.from('\n'));
      stderr.writeErasable(Buffer.from(`\r${text}${ERASE_TO_LINE_END}`), Buffer.from(`\r${ERASE_TO_LINE_END}`));
    }
  }

  /** Puts back the screen, cursor and colours that the output has left changed. Only a terminal gets anything. */
  restoreScreen(): void {
    for (const sink of [this.stdout, this.stderr]) {
      // Leaving the other screen takes the cursor back to where it was.
      const atLineStart = sink.atLineStart || Boolean(sink.screen?.isOnOtherScreen);
      sink.write(Buffer.from(sink.screen?.restore() ?? ''));
      sink.atLineStart = atLineStart;
    }
  }

  /** What went wrong with a sink. Undefined if nothing did, or its reader merely went away. */
  failureOf(sink: Sink): Failure | undefined {
    const code = errorCode(sink.error) ?? '';
    const hungUp = code === 'EIO' && this.terminals.includes(sink.fd);
    if (!sink.error || hungUp || ['EPIPE', 'ECONNRESET', 'EOF'].includes(code)) return undefined;
    return new Failure(`cannot write to ${sink === this.stdout ? 'stdout' : 'stderr'}: ${causeOf(sink.error)}`);
  }

  async flush(): Promise<void> {
    this.stderr.erase();
    await Promise.all([this.stdout.backlog, this.stderr.backlog]);
  }

  /** NFS reports a full disk only at the close. */
  closeStdout(): void {
    if (this.stdout.backlog || this.isStdoutAnOutput) return;
    try {
      pointAtNothing(1);
    } catch (error) {
      this.stdout.fail(error);
    }
  }

  /**
   * Keeps the standard streams from what runs at exit. Node would reset a terminal's modes, even from the background
   * or under a pager, and koffi would wait for a file to reach the disk. Only a pipe or a socket on stdin is left to
   * Node, which makes it blocking again if reading it has changed that.
   */
  release(): void {
    for (const fd of isPipeAt(0) ? [1, 2] : [0, 1, 2]) attempt(() => pointAtNothing(fd));
  }
}

export function outputsShareAPlace(): boolean {
  // On Windows, handles that are no files all have the inode 0.
  return Boolean(statsAt(1)?.ino) && inodeAt(1) === inodeAt(2);
}

function pointAtNothing(fd: number): void {
  try {
    closeSync(fd);
  } finally {
    // A new descriptor takes the lowest free number.
    attempt(() => openSync(devNull, 'r+'));
  }
}
