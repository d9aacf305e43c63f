import fs, { constants } from 'node:fs';
import { dirname } from 'node:path';
import { isatty } from 'node:tty';
import { promisify } from 'node:util';
import { wait } from '../clock.ts';
import { attempt, causeOf, Failure } from '../failure.ts';
import type { Notices } from '../messages/catalogue.ts';
import { draftIn, isPipeAt, isStream, realTarget } from '../paths.ts';
import type { OutputName, Plan } from '../plan.ts';
import type { Reasons } from '../reasons.ts';
import type { OwnStreams } from './own-streams.ts';
import { Sink } from './sink.ts';

const { O_WRONLY, O_CREAT, O_TRUNC, O_APPEND, O_RDONLY, O_NONBLOCK } = constants;
/** How long a named pipe may lack a reader before the user is told. */
const PATIENCE_MS = 2000;
const LEAST_WAIT_MS = 250;

export interface OutputSetup {
  plan: Plan;
  streams: OwnStreams;
  notices: Notices;
  reasons: Reasons;
}

/** Where `--log`, `--values`, `--plot` or `--report` goes: a file, or a stream such as a pipe or a device. */
export class OutputFile {
  /** Set from the start for a stream, and from `begin` for a file. */
  private sink: Sink | undefined;
  private readonly path: string;
  private readonly purpose: OutputName;
  private readonly setup: OutputSetup;
  private readonly target: string;
  private readonly draft: string;

  /** Throws a Failure if the path cannot be written, and leaves an earlier file as it is. */
  static async open(purpose: OutputName, setup: OutputSetup): Promise<OutputFile | undefined> {
    const path = setup.plan.outputs[purpose];
    if (path === undefined) return undefined;
    const file = new OutputFile(path, purpose, setup);
    try {
      if (isStream(path)) file.sink = setup.streams.sinkAt(path) ?? file.sinkOn(await file.openStream());
      else file.check();
    } catch (error) {
      throw file.failureOf(error);
    }
    return file;
  }

  private constructor(path: string, purpose: OutputName, setup: OutputSetup) {
    this.path = path;
    this.purpose = purpose;
    this.setup = setup;
    this.target = realTarget(path);
    this.draft = draftIn(dirname(this.target));
  }

  get isStream(): boolean {
    return isStream(this.path);
  }

  /** Set while bytes wait for a slow reader. */
  get backlog(): Promise<void> | undefined {
    return this.sink?.backlog;
  }

  /**
   * Empties a file, as `tee` does, to write it bit by bit. Appending leaves no hole after a rotation. `asNewFile`
   * first removes the file where it can, so that an earlier server which still writes to it adds no lines.
   */
  begin(asNewFile = false): Sink {
    const mode = asNewFile ? attempt(() => fs.statSync(this.target).mode & 0o777) : undefined;
    if (asNewFile) attempt(() => fs.unlinkSync(this.target));
    this.sink ??= this.sinkOn(
      this.orThrow(() => fs.openSync(this.path, O_WRONLY | O_CREAT | O_TRUNC | O_APPEND, mode)),
    );
    const { fd } = this.sink;
    if (mode !== undefined) attempt(() => fs.fchmodSync(fd, mode));
    return this.sink;
  }

  /** NFS reports a full disk only at the close. */
  close(): void {
    if (!this.isStream) this.sink?.close();
  }

  /** So that a run which is killed cannot leave an earlier run's file to be taken for its own. */
  removeEarlier(): void {
    if (!this.sink) this.orThrow(() => fs.rmSync(this.target, { force: true }));
  }

  /** Writes the final text. No later write can make up for a failure, so that fails the run. */
  finishWith(text: string): void {
    this.sink?.write(Buffer.from(text));
    const failure = this.sink ? undefined : this.replace(text);
    if (failure) this.setup.reasons.fail(failure);
  }

  /** Writes a file beside its place and renames it, so that it is whole or not there. Returns what went wrong. */
  replace(text: string): Failure | undefined {
    const { draft } = this;
    try {
      const fd = fs.openSync(draft, 'wx');
      try {
        fs.writeFileSync(fd, text);
        fs.fsyncSync(fd);
      } finally {
        fs.closeSync(fd);
      }
      fs.renameSync(draft, this.target);
      return undefined;
    } catch (error) {
      attempt(() => fs.rmSync(draft));
      return this.failureOf(error);
    }
  }

  private check(): void {
    const { path, purpose, draft } = this;
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    if (/[\\/]$/.test(path) || stats?.isDirectory()) throw new Error('it is a directory');
    if (stats) fs.closeSync(fs.openSync(path, O_WRONLY));
    // These two are written in place, so their folder need not be writable.
    if (stats && (purpose === 'log' || purpose === 'values')) return;
    fs.closeSync(fs.openSync(draft, 'wx'));
    fs.rmSync(draft);
  }

  private async openStream(): Promise<number> {
    const { path, setup } = this;
    const stats = attempt(() => fs.statSync(path));
    // A socket cannot be opened by its name.
    const inherited = stats?.isSocket() && /\/fd\/(\d+)$/.exec(path);
    if (inherited) return Number(inherited[1]);
    if (!stats?.isFIFO()) return fs.openSync(path, 'a');

    // Opening a named pipe waits for its reader, so it is left to a thread.
    const hint = setTimeout(() => setup.notices.raise({ code: 'no-reader', path }), PATIENCE_MS);
    const limitMs = Math.min(setup.plan.timeoutMs, setup.plan.idleTimeoutMs, setup.plan.matchTimeoutMs);
    const fd = await Promise.race([promisify(fs.open)(path, 'a'), wait(Math.max(limitMs, LEAST_WAIT_MS))]);
    clearTimeout(hint);
    if (typeof fd === 'number') return fd;
    // This frees that thread, which would keep Node from exiting.
    attempt(() => fs.openSync(path, O_RDONLY | O_NONBLOCK));
    throw new Error('nothing opened the pipe to read it before the timeout');
  }

  private sinkOn(fd: number): Sink {
    const mayStall = isPipeAt(fd) || isatty(fd);
    const sink = new Sink(fd, mayStall ? undefined : fd);
    sink.onError = (error) => this.setup.reasons.fail(this.failureOf(error));
    return sink;
  }

  private orThrow<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw this.failureOf(error);
    }
  }

  private failureOf(error: unknown): Failure {
    return new Failure(`cannot write the ${this.purpose} ${this.path}: ${causeOf(error)}`);
  }
}
