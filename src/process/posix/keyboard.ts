import { closeSync, constants, openSync, readSync, writeSync } from 'node:fs';
import { attempt } from '../../failure.ts';
import type { Koffi } from '../koffi.ts';
import type { Keyboard } from '../platform.ts';
import type { Processes } from '../processes.ts';
import type { Pty } from './pty.ts';
import { type Termios, termios, withOutputProcessing } from './termios.ts';

const { O_RDWR, O_NOCTTY, O_NONBLOCK } = constants;
/** How often to look, while the command has changed the modes and while it has not. */
const BUSY_MS = 15;
const IDLE_MS = 200;
const PAGERS = ['less', 'more', 'most', 'pager'];

/** Whether a process waits for keys on the pty. `changedModes` is what the command has set there, if anything. */
export type ReaderTest = (pty: Pty, changedModes: Buffer | undefined, tree: Pick<Processes, 'list'>) => boolean;

/**
 * The command's stdin is the real terminal, but some programs use their output for the keyboard too: curses sets the
 * modes there, and `less` also reads there. So modes that are set on the pty are copied to the real terminal, and keys
 * are passed to the pty while a process waits for them on it.
 */
export class SharedKeyboard implements Keyboard {
  private readonly pty: Pty;
  private readonly hasReader: ReaderTest;
  private readonly termios: Termios;
  private readonly terminal = openSync('/dev/tty', O_RDWR | O_NOCTTY | O_NONBLOCK);
  /** In the background the keyboard is another program's, and touching it would suspend pipewatch. */
  private readonly inForeground: () => boolean;
  private readonly initial: Buffer | undefined;
  /** Set while the real terminal has the command's modes. `before` is what it had until then. */
  private lent: { modes: Buffer | undefined; before: Buffer } | undefined;
  private timer: NodeJS.Timeout | undefined;
  private stopped = false;

  /** Throws if there is no controlling terminal. */
  constructor(koffi: Koffi, pty: Pty, hasReader: ReaderTest) {
    const libc = koffi.load(null);
    const tcgetpgrp = libc.func('int tcgetpgrp(int fd)');
    const ownGroup = libc.func('int getpgrp()')();
    this.inForeground = () => tcgetpgrp(this.terminal) === ownGroup;
    this.pty = pty;
    this.hasReader = hasReader;
    this.termios = termios(koffi);
    this.initial = this.termios.get(pty.writeFd);
  }

  start(tree: Pick<Processes, 'list'>): void {
    // The shell has set modes of its own while the job was suspended.
    process.on('SIGCONT', () => {
      if (this.lent) this.lent.modes = undefined;
    });
    this.timer = setTimeout(() => this.look(tree), IDLE_MS).unref();
  }

  copyModes(): void {
    const modes = this.stopped ? undefined : this.termios.get(this.pty.readFd);
    if (!modes || this.lent?.modes?.equals(modes)) return;
    if (this.initial?.equals(modes)) this.giveBack();
    else if (this.inForeground()) {
      const before = this.lent?.before ?? this.termios.get(this.terminal);
      this.lent = before && { modes, before };
      this.termios.set(this.terminal, withOutputProcessing(modes, true));
    }
  }

  stop(): void {
    this.stopped = true;
    clearTimeout(this.timer);
    this.giveBack();
  }

  private look(tree: Pick<Processes, 'list'>): void {
    this.copyModes();
    if (this.hasReader(this.pty, this.lent?.modes, tree) && this.inForeground()) {
      const keys = Buffer.alloc(1024);
      attempt(() => writeSync(this.pty.readFd, keys, 0, readSync(this.terminal, keys)));
    }
    this.timer = setTimeout(() => this.look(tree), this.lent ? BUSY_MS : IDLE_MS).unref();
  }

  private giveBack(): void {
    if (this.lent && this.inForeground()) this.termios.set(this.terminal, this.lent.before);
    this.lent = undefined;
  }
}

/** Linux lets one process read a terminal at a time, and refuses a second even a read of no bytes. */
export function blockedReaderTest(koffi: Koffi): ReaderTest {
  const read = koffi.load(null).func('long read(int fd, void *bytes, unsigned long count)');
  return ({ path }) => {
    const fd = attempt(() => openSync(path, O_RDWR | O_NOCTTY | O_NONBLOCK));
    if (fd === undefined) return false;
    const refused = read(fd, Buffer.alloc(1), 0) < 0;
    closeSync(fd);
    return refused;
  };
}

/** Other systems do not tell, so the pagers are known by name. Listing is slow, so it is done once for each change. */
export function pagerNameTest(): ReaderTest {
  let known: { modes: Buffer; hasPager: boolean } | undefined;
  return (_pty, modes, tree) => {
    if (!modes) return false;
    if (known?.modes !== modes) known = { modes, hasPager: tree.list().some(({ name }) => PAGERS.includes(name)) };
    return known.hasPager;
  };
}
