import { basename } from 'node:path';
import treeKill from 'tree-kill';
import { attempt } from '../../failure.ts';
import { startChild } from '../child.ts';
import { execaSpawn } from '../execa-spawn.ts';
import type { Lookup } from '../find-command.ts';
import type { Child, Launch, Member, Tree, TreeOptions } from '../tree.ts';
import { fitToDetach } from './hidden-console.ts';
import { type Job, windowsMember } from './job.ts';

/** A taskkill that hangs must not keep the job from doing the work. */
const TASKKILL_LIMIT_MS = 5000;

/** Windows has no gentle signal, so every signal is `taskkill /T /F`, and then the job ends what that could not see. */
export class WindowsTree implements Tree {
  private readonly job: Job | undefined;
  private readonly options: TreeOptions;
  private readonly lookup: Lookup;
  /** Node holds a handle to each of these, so their pids cannot have been reused. */
  private readonly running = new Map<number, Member>();

  constructor(job: Job | undefined, options: TreeOptions, lookup: Lookup) {
    // With pipewatch in the job, the command is in it from its first instruction. But it is then also held in any job
    // around pipewatch, which a command that is left running must be free to leave. That one is added at its launch.
    this.job = options.mayBeLeftRunning || job?.add(process.pid) ? job : undefined;
    this.options = options;
    this.lookup = lookup;
  }

  async launch({ origin, program, env, stdio }: Launch): Promise<Child> {
    // Node ends its children when it exits, unless they are detached.
    const detached = origin === 'command' && this.options.mayBeLeftRunning;
    const { argv, verbatim } = detached ? fitToDetach(program, this.lookup) : program;
    const [file, ...args] = argv;
    const options = { env, stdio, detached, windowsHide: detached, windowsVerbatimArguments: verbatim };
    const child = await startChild(file, () => execaSpawn(file, args, options));
    if (this.options.mayBeLeftRunning) this.job?.add(child.pid);
    this.running.set(child.pid, windowsMember(child.pid, basename(file)));
    void child.exited.then(() => this.running.delete(child.pid));
    return child;
  }

  list(): Member[] {
    const inJob = this.job?.list() ?? [];
    return [...this.running.values(), ...inJob.filter(({ pid }) => !this.running.has(pid))];
  }

  caveats(): string[] {
    return this.job ? [] : ['without a job object, orphans go unseen'];
  }

  /** Windows has no process groups, and nothing slips through a job's list. */
  killGroups(): boolean {
    return false;
  }

  startedByScript(): boolean {
    return false;
  }

  async signal(members: Member[]): Promise<Member[]> {
    await Promise.all(members.filter(({ pid }) => this.running.has(pid)).map(taskkill));
    for (const member of members) {
      if (!this.job?.terminate(member) && this.running.has(member.pid)) attempt(() => process.kill(member.pid));
    }
    return members;
  }

  async reachedOwnGroup(): Promise<boolean> {
    return false;
  }

  /** Windows has no guard that could remove the file. */
  removeIfKilled(): void {}

  async release(): Promise<void> {
    this.job?.disarm();
  }
}

/** A failure is ignored, since the tree is checked afterwards. */
function taskkill({ pid }: Member): Promise<unknown> {
  return new Promise((resolve) => {
    // tree-kill goes through cmd.exe, which would prefer a taskkill in the working folder, and refuses a network one.
    const folder = process.cwd();
    attempt(() => process.chdir(process.env.SystemRoot ?? '\\'));
    treeKill(pid, resolve);
    attempt(() => process.chdir(folder));
    setTimeout(resolve, TASKKILL_LIMIT_MS).unref();
  });
}
