import type { Member, Signal } from './tree.ts';

/** Processes that can be stopped: what a run launched, a `--pid`, a pipeline, or what an earlier run left. */
export interface Processes {
  /** The living ones. Parents come before their children. */
  list(): Member[];
  /** Returns the members that it reached. */
  signal(members: Member[], signal: Signal): Promise<Member[]>;
  /**
   * Sends KILL to the process groups that hold nothing else, and returns whether any was left. A process that keeps
   * forking and exiting can slip through every listing, but not out of its group.
   */
  killGroups(): boolean;
  /** What `list` may have missed, as clauses for the status line. */
  caveats(): string[];
}

/** Processes that pipewatch did not start, together with its own scripts. */
export function withScripts(attached: Processes, scripts: Processes): Processes {
  return {
    list: () => [...attached.list(), ...scripts.list()],
    async signal(members, signal) {
      const own = new Set(scripts.list().map(({ identity }) => identity));
      const isScript = ({ identity }: Member): boolean => own.has(identity);
      const others = members.filter((member) => !isScript(member));
      return [...(await scripts.signal(members.filter(isScript), signal)), ...(await attached.signal(others, signal))];
    },
    killGroups: () => [attached.killGroups(), scripts.killGroups()].includes(true),
    // The scripts' only caveat is that a detached process can go unseen, which the attached ones say too.
    caveats: () => attached.caveats(),
  };
}
