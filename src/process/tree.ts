import type { Readable } from 'node:stream';
import type { OwnFile } from './own-file.ts';
import type { Processes } from './processes.ts';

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
  /** pipewatch's own ends of those. If it is killed, they must stay open until the tree has been stopped. */
  readFds?: number[];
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
  /** The command may be asked to save, so a repeated interrupt must be told from one that came by two ways. */
  mayBeAsked: boolean;
  /** Ctrl-C is to ask the command to save, so it must not reach it directly, where the system allows that. */
  savesAtCtrlC?: boolean;
}

/** Every process that one run has started, directly or not. Each back end has its own way of knowing them. */
export interface Tree extends Processes {
  /** The name of the environment variable that marks this run's processes, where there is one. */
  readonly marker?: string;
  launch(launch: Launch): Promise<Child>;
  startedByScript(member: Member): boolean;
  /** Whether a signal that pipewatch just got was sent to its whole process group, as Ctrl-C is. */
  reachedOwnGroup(signal: Signal): Promise<boolean>;
  removeIfKilled(file: OwnFile): void;
  /** Until this is called, the tree is stopped if pipewatch is killed. */
  release(): Promise<void>;
}

export function hasCrashed(child: Child | undefined): boolean {
  return child?.exit !== undefined && child.exit.code !== 0;
}

export function describeExit({ code, signal }: Exit): string {
  return signal ? `ended by ${signal}` : `exited with status ${code}`;
}
