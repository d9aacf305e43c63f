import type { Readable } from 'node:stream';

export type Signal = NodeJS.Signals;

/** A living process of the tree. */
export interface Member {
  pid: number;
  name: string;
  /** Unlike the pid, never reused. */
  identity: string;
  suspended: boolean;
  /** It is in pipewatch's own process group, so what the terminal sends reaches it directly. */
  inOwnGroup: boolean;
}

/** Exactly one is null. */
export interface Exit {
  code: number | null;
  signal: Signal | null;
}

export type Origin = 'command' | 'script';

export interface Launch {
  origin: Origin;
  program: Program;
  env: NodeJS.ProcessEnv;
  /** Descriptors, or `pipe` for one of Node's streams. */
  stdio: [0 | 'ignore', number | 'pipe', number | 'pipe'];
}

export interface Program {
  argv: [string, ...string[]];
  /** The arguments are already quoted for cmd.exe. */
  verbatim?: boolean;
}

export interface Child {
  pid: number;
  stdout: Readable | null;
  stderr: Readable | null;
  exited: Promise<Exit>;
  /** Set once `exited` has resolved. */
  exit: Exit | undefined;
}

export interface TreeOptions {
  /** The command must be able to outlive pipewatch. */
  mayBeLeftRunning: boolean;
  stopSignal: Signal;
}

/** Every process that one run has started, directly or not. Each back end has its own way of knowing them. */
export interface Tree {
  /** The name of the environment variable that marks this run's processes, where there is one. */
  readonly marker?: string;
  launch(launch: Launch): Promise<Child>;
  /** Parents come before their children. */
  list(): Member[];
  /** What `list` may have missed, as clauses for the status line. */
  caveats?(): string[];
  /**
   * Sends KILL to the groups that are wholly the tree's, and returns whether any was left. A process that keeps forking
   * and exiting can slip through every listing, but not out of its group.
   */
  killGroups?(): boolean;
  startedByScript(member: Member): boolean;
  /** Returns the members that it reached. */
  signal(members: Member[], signal: Signal): Promise<Member[]>;
  /** Whether a signal that pipewatch just got was sent to its whole process group, as Ctrl-C is. */
  reachedOwnGroup(signal: Signal): Promise<boolean>;
  /** Until this is called, pipewatch's death takes the tree with it. */
  release(): Promise<void>;
}

export function describeExit({ code, signal }: Exit): string {
  return signal ? `ended by ${signal}` : `exited with status ${code}`;
}
