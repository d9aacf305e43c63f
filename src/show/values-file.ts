import { closeSync, fstatSync, ftruncateSync, openSync, writeFileSync } from 'node:fs';
import { attempt, causeOf, Failure } from '../failure.ts';
import type { OwnStreams } from '../output/own-streams.ts';
import { Sink } from '../output/sink.ts';
import { identityOf, inodeOf, isStream } from '../paths.ts';
import { printable } from '../text.ts';
import type { Sample } from '../values/sample.ts';

const BATCH_LENGTH = 64 * 1024;

/** --values: every sample as a row of CSV. */
export class ValuesFile {
  failure: Failure | undefined;
  private readonly path: string;
  private readonly onFailure: (failure: Failure) => void;
  /** A file is written at once. A pipe or a device can stall, so it gets a sink, which does not block. */
  private readonly target: number | Sink;
  private readonly cells = new Map<string, string>();
  private batch = '';
  private wholeBytes = 0;
  private seconds = NaN;
  private secondsCell = '';

  /** Throws if the path cannot be written, and leaves an earlier file as it is. */
  constructor(path: string, streams: OwnStreams, onFailure: (failure: Failure) => void) {
    this.path = path;
    this.onFailure = onFailure;
    try {
      this.target = ownStreamAt(path, streams) ?? this.open();
    } catch (error) {
      throw this.failureOf(error);
    }
  }

  /** Set while rows wait for a slow reader. */
  get backlog(): Promise<void> | undefined {
    return typeof this.target === 'number' ? undefined : this.target.backlog;
  }

  start(): void {
    this.onFile((fd) => ftruncateSync(fd));
    this.batch = 'seconds,name,value\n';
    this.flush();
  }

  add({ seconds, name, value }: Sample): void {
    if (seconds !== this.seconds) [this.seconds, this.secondsCell] = [seconds, seconds.toFixed(3)];
    if (!this.cells.has(name)) this.cells.set(name, textCell(name));
    if (this.batch === '') setImmediate(() => this.flush());
    this.batch += `${this.secondsCell},${this.cells.get(name)},${value}\n`;
    if (this.batch.length >= BATCH_LENGTH) this.flush();
  }

  /** NFS reports a full disk only at the close. */
  finish(): void {
    this.flush();
    this.onFile(closeSync);
  }

  private open(): number | Sink {
    const fd = openSync(this.path, 'a');
    if (!isStream(this.path)) return fd;
    const sink = new Sink(fd, undefined);
    sink.onError = (error) => this.fail(error);
    return sink;
  }

  private flush(): void {
    const rows = Buffer.from(this.batch);
    this.batch = '';
    if (rows.length === 0) return;
    if (typeof this.target !== 'number') this.target.write(rows);
    this.onFile((fd) => {
      try {
        writeFileSync(fd, rows);
        this.wholeBytes += rows.length;
      } catch (error) {
        // Half a row would read as another number.
        attempt(() => ftruncateSync(fd, this.wholeBytes));
        throw error;
      }
    });
  }

  private onFile(action: (fd: number) => void): void {
    try {
      if (typeof this.target === 'number' && !this.failure) action(this.target);
    } catch (error) {
      this.fail(error);
    }
  }

  private fail(error: unknown): void {
    this.failure = this.failureOf(error);
    this.onFailure(this.failure);
  }

  private failureOf(error: unknown): Failure {
    return new Failure(`cannot write the values ${this.path}: ${causeOf(error)}`);
  }
}

/** Rows for /dev/stdout or /dev/stderr take their turn with all else that goes there. */
function ownStreamAt(path: string, { stdout, stderr }: OwnStreams): Sink | undefined {
  const leadsThere = ({ fd }: Sink): boolean =>
    attempt(() => inodeOf(fstatSync(fd, { bigint: true }))) === identityOf(path);
  return isStream(path) ? [stdout, stderr].find(leadsThere) : undefined;
}

/** A spreadsheet runs a cell that starts with `=`, `+`, `-` or `@`, and in some locales starts a cell at `;`. */
export function textCell(text: string): string {
  const inert = printable(text).replace(/(?<=^|;)(?=[\s"]*[=+\-@])/g, "'");
  return /[",;]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
