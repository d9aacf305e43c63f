import { fileURLToPath } from 'node:url';
import { attempt } from '../../failure.ts';
import { type Spawn, startChild } from '../child.ts';
import type { Platform } from '../platform.ts';
import { signalNumber } from '../signal-names.ts';
import type { Child, Launch, Member, Signal, Tree, TreeOptions } from '../tree.ts';
import { ignoringHangUp, type Session } from './callers-terminal.ts';
import { Helper } from './helper.ts';
import { isHidden, targetOf } from './hidden.ts';
import type { Census, ProcessTable, Trace } from './table.ts';

/** Remembers the last trace it was told. Its stdin ends only if pipewatch dies, and then it becomes src/guard.ts. */
const GUARD = 'while read -r line; do trace=$line; done; exec "$0" "$@" "$trace"';

/** Sits in pipewatch's group, and answers each line with the signal numbers it got since the last. A trap breaks `read`. */
const WITNESS = `
  for number; do trap "got=\\"\\$got $number\\" woken=1" $number; done
  while :; do
    if read -r line; then echo "$got"; got=; elif [ -z "$woken" ]; then exit; else woken=; fi
  done`;

export interface PosixParts {
  table: ProcessTable;
  /** `inOwnGroup`: the command will be in pipewatch's own process group. */
  census(trace: Trace, inOwnGroup: boolean): Census;
  spawn: Spawn;
  session: Session;
  signals: Platform['signals'];
  /** What to pass as descriptors 3 and up. */
  extraStdio: (number | 'ignore')[];
}

/**
 * At a terminal the command stays in pipewatch's process group, so that the keyboard, /dev/tty and job control work
 * as usual. Elsewhere it gets a session of its own, so that a signal to pipewatch's group reaches it only once.
 */
export class PosixTree implements Tree {
  readonly marker: string;
  readonly list: Census;
  private readonly parts: PosixParts;
  private readonly options: TreeOptions;
  private readonly trace: Trace;
  private readonly guard: Helper;
  private readonly witness: Helper | undefined;
  private readonly witnessed = new Set<number>();
  private lastQuestion: Promise<unknown> = Promise.resolve();

  constructor(parts: PosixParts, options: TreeOptions) {
    this.parts = parts;
    this.options = options;
    // The name is unique, not the value, so that a pipewatch inside the tree keeps it and adds its own.
    this.marker = `PIPEWATCH_RUN_${process.pid}_${Math.random().toString(36).slice(2)}`;
    this.trace = { marker: this.marker, running: [], groups: [], helpers: [] };
    this.list = parts.census(this.trace, parts.session.hasTerminal && !options.mayBeLeftRunning);
    const guardProgram = fileURLToPath(new URL('guard.cjs', import.meta.url));
    this.guard = new Helper(this.trace, GUARD, [process.execPath, guardProgram, options.stopSignal], true);
    const numbers = Object.values(parts.signals).flatMap((signals) => signals.map(signalNumber).map(String));
    this.witness = parts.session.hasTerminal ? new Helper(this.trace, WITNESS, ['sh', ...numbers], false) : undefined;
    this.briefGuard();
  }

  async launch({ origin, program, env, stdio }: Launch): Promise<Child> {
    const { spawn, session, extraStdio } = this.parts;
    const detached = !session.hasTerminal || (origin === 'command' && this.options.mayBeLeftRunning);
    const shielded = session.mayBeUnderNohup && !detached && this.options.stopSignal !== 'SIGHUP';
    const [file, ...args] = shielded ? ignoringHangUp(program.argv) : program.argv;
    const options = { detached, env: { ...env, [this.trace.marker]: origin }, stdio: [...stdio, ...extraStdio] };
    this.trace.isLaunching = detached;
    this.briefGuard();
    const child = await startChild(program.argv[0], () => spawn(file, args, options));

    this.trace.isLaunching = false;
    this.trace.running.push(child.pid);
    if (detached) this.trace.groups.push(child.pid);
    this.briefGuard();
    void child.exited.then(() => {
      this.trace.running = this.trace.running.filter((pid) => pid !== child.pid);
      this.briefGuard();
    });
    return child;
  }

  caveats(): string[] {
    return this.list.caveats?.() ?? [];
  }

  killGroups(): boolean {
    return this.list.killGroups?.() ?? false;
  }

  startedByScript({ pid }: Member): boolean {
    return this.parts.table.marks(this.trace.marker)(pid) === 'script';
  }

  async signal(members: Member[], signal: Signal): Promise<Member[]> {
    return signalEach(this.parts.table, members, signal);
  }

  /** Node does not say who sent a signal, so a second process in the group is asked whether it got one too. */
  reachedOwnGroup(signal: Signal): Promise<boolean> {
    const question = this.lastQuestion.then(async () => {
      for (const number of (await this.witness?.ask())?.match(/\d+/g) ?? []) this.witnessed.add(Number(number));
      return this.witnessed.delete(signalNumber(signal));
    });
    this.lastQuestion = question;
    return question;
  }

  async release(): Promise<void> {
    await Promise.all([this.guard.dismiss(), this.witness?.dismiss()]);
  }

  private briefGuard(): void {
    this.guard.tell(JSON.stringify(this.trace));
  }
}

/** One that has gone, or may not be signalled, does not keep the signal from the others. */
export function signalEach(table: ProcessTable, members: Member[], signal: Signal): Member[] {
  const isCurrent = (member: Member): boolean => isHidden(member) || table.isCurrent(member);
  return members.filter(
    (member) => isCurrent(member) && attempt(() => process.kill(targetOf(member), signalNumber(signal))),
  );
}
