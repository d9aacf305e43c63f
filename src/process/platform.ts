import type { Lookup } from './find-command.ts';
import type { ProcessTable } from './posix/table.ts';
import type { Processes } from './processes.ts';
import type { Inspected } from './receivers/inspected.ts';
import type { Member, Program, Signal, Tree, TreeOptions } from './tree.ts';

/** Carries one of the command's streams to pipewatch. */
export interface Channel {
  /** Non-blocking. */
  readFd: number;
  writeFd: number;
  /** Makes a terminal as large as pipewatch's own is now. */
  resize?: () => void;
  /** For a terminal that stands in for the user's own. */
  keyboard?: Keyboard | undefined;
  /** Unread output is lost when the last writer closes it, so pipewatch must close it last. */
  losesUnread?: boolean;
}

/** Lets a program use the keyboard through the terminal that it writes to. */
export interface Keyboard {
  start(tree: Pick<Processes, 'list'>): void;
  /** Call it before output is shown, since that may rely on modes that were just set. */
  copyModes(): void;
  stop(): void;
}

/** All that differs between systems. */
export interface Platform {
  lookup: Lookup;
  /** The signals that stop a run, those that are passed to the command, and those that do nothing. */
  signals: Record<'interrupting' | 'forwarded' | 'ignored', Signal[]>;
  /** Ends pipewatch by the signal, so that a shell leaves its loop. Returns, or is absent, where that cannot be done. */
  dieOf?: (signal: Signal) => void;
  /** Whether pipewatch has a controlling terminal. */
  hasTerminal?: boolean;
  /** The system's list of processes. Absent on Windows. */
  table?: ProcessTable;
  /** Absent where the system does not tell which signals a process catches. */
  inspect?: (member: Member) => Inspected | undefined;
  /** Whether /proc/<pid>/fd can be read. */
  showsDescriptors?: true;
  /** Whether a file that pipewatch holds open can keep another program from opening it. */
  openFilesBlockWriters?: true;
  /** Whether the shell passes over all lines of a script but the first. */
  runsOneLine?: true;
  shell(script: string): Program;
  openTree(options: TreeOptions): Tree;
  /** Returns a function that puts the terminal's modes back. */
  saveTerminal(): () => void;
  /** Returns undefined where one of Node's streams must serve instead. */
  openPipe(): Channel | undefined;
  /** Absent where there are no pseudo-terminals. */
  openTerminal?: (likeFd: number) => Channel;
  /** False if Node had to change one of pipewatch's arguments to read it. Absent where that cannot be told. */
  argumentsAreIntact?: () => boolean;
  widenPipe?: (fd: number) => void;
  /** A second descriptor for one of pipewatch's own streams, whose writes never wait. */
  reopenNonBlocking?: (fd: number) => number | undefined;
}
