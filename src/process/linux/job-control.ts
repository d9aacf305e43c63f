import { constants as files, openSync } from 'node:fs';
import { constants } from 'node:os';
import { attempt } from '../../failure.ts';
import type { Koffi } from '../koffi.ts';
import type { Signal } from '../tree.ts';

const SIG_IGN = 1;
/** How long the command has the terminal: at first, and at most if it keeps coming back for it. */
const [SHORTEST_LOAN_MS, LONGEST_LOAN_MS] = [2, 32];
const COMES_BACK_MS = 100;
/** A job that no shell looks after cannot be suspended, and must not spin instead. */
const RETRY_MS = 100;

/**
 * Does for a command in a process group of its own what the terminal does for pipewatch's. The keyboard's signals then
 * reach pipewatch alone, so Ctrl-C can ask the command to save, while reading the terminal and Ctrl-Z work as usual.
 */
export class JobControl {
  private readonly group: number;
  private readonly ownGroup: number;
  private readonly foreground: () => number;
  private readonly setForeground: (group: number) => void;
  private loanMs = SHORTEST_LOAN_MS;
  private lentAt = -Infinity;

  constructor(koffi: Koffi, group: number) {
    const libc = koffi.load(null);
    const terminal = attempt(() => openSync('/dev/tty', files.O_RDONLY | files.O_NOCTTY)) ?? -1;
    const tcgetpgrp = libc.func('int tcgetpgrp(int fd)');
    const tcsetpgrp = libc.func('int tcsetpgrp(int fd, int group)');
    const setHandler = libc.func('intptr_t signal(int number, intptr_t handler)');
    this.group = group;
    this.ownGroup = libc.func('int getpgrp()')();
    this.foreground = () => tcgetpgrp(terminal);
    this.setForeground = (next) => {
      // Taking the terminal back would otherwise suspend pipewatch, which is in the background at that moment.
      const handler = setHandler(constants.signals.SIGTTOU, SIG_IGN);
      tcsetpgrp(terminal, next);
      setHandler(constants.signals.SIGTTOU, handler);
    };
    process.on('SIGTSTP', this.onCtrlZ);
    process.on('SIGWINCH', this.onResize);
  }

  /** The command has been suspended by this signal. */
  onSuspended(signal: Signal): void {
    const wantsTerminal = signal === 'SIGTTIN' || signal === 'SIGTTOU';
    if (wantsTerminal && this.foreground() === this.ownGroup) this.lendTerminal();
    else if (signal !== 'SIGSTOP') {
      // The terminal would have suspended the whole job, and the shell waits to see that.
      this.suspend(-this.ownGroup, signal);
      setTimeout(() => this.send('SIGCONT'), wantsTerminal ? RETRY_MS : 0);
    }
  }

  /** Call it once the command has ended, since its group's number may then be given to another. */
  end(): void {
    process.off('SIGTSTP', this.onCtrlZ);
    process.off('SIGWINCH', this.onResize);
  }

  /**
   * Linux checks who has the terminal only when a read begins, so the command needs it just for a moment. Nothing else is
   * done meanwhile, so that the user sees no output to which Ctrl-C could be the answer.
   */
  private lendTerminal(): void {
    const hasComeBack = performance.now() - this.lentAt < COMES_BACK_MS;
    this.loanMs = hasComeBack ? Math.min(2 * this.loanMs, LONGEST_LOAN_MS) : SHORTEST_LOAN_MS;
    this.setForeground(this.group);
    this.send('SIGCONT');
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, this.loanMs);
    if (this.foreground() === this.group) this.setForeground(this.ownGroup);
    this.lentAt = performance.now();
  }

  private readonly onCtrlZ = (): void => {
    this.send('SIGTSTP');
    this.suspend(process.pid, 'SIGTSTP');
    this.send('SIGCONT');
  };

  private readonly onResize = (): void => this.send('SIGWINCH');

  /** Returns once pipewatch has been continued. */
  private suspend(target: number, signal: Signal): void {
    process.off('SIGTSTP', this.onCtrlZ);
    // Where the number of pipewatch's group is not known, or is 1, that target would mean other processes.
    process.kill(target < -1 ? target : process.pid, signal);
    process.on('SIGTSTP', this.onCtrlZ);
  }

  private send(signal: Signal): void {
    attempt(() => process.kill(-this.group, signal));
  }
}
