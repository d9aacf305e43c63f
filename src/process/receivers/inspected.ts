import type { Member, Signal } from '../tree.ts';

/** What the system tells of a process beyond its place in the tree. */
export interface Inspected extends Member {
  parent: number;
  /** The name of its executable. For a script that is the interpreter, while `name` is the script. */
  program: string;
  /** Its arguments, joined by blanks. */
  commandLine: string;
  cpuSeconds: number;
  /** The pipes on its stdin, stdout and stderr. */
  input: string | undefined;
  output: string | undefined;
  errorOutput: string | undefined;
  /** For a rank of an MPI job: whether all the ranks are on this host. */
  ranks: 'here' | 'spread' | undefined;
  /** How much it has written to anywhere. It is 0 where the system does not tell. */
  bytesWritten: number;
  catches(signal: Signal): boolean;
  /** Whether its runtime catches the signal whatever the program does, as Python catches INT and Node USR1. */
  catchesByDefault(signal: Signal): boolean;
  /** For a script: whether its text names the signal. */
  mentions(signal: Signal): boolean;
  /** The pids of its children, if it does nothing but wait for their end or their output, as a driver does. */
  awaited(): number[];
  /** Whether it is waiting for room in a pipe at this moment. */
  isBlockedInWrite(): boolean;
  /** For a signal that it was sent and has outlived: it did not ignore it, and is not still to get it. */
  hasHandled(signal: Signal): boolean;
}
