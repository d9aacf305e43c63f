import { poll } from '../../clock.ts';
import { isForWriting, pipeAt, targetsOf } from '../linux/descriptors.ts';
import { type Entry, type ProcessTable, untouchables } from '../posix/table.ts';
import { trackProcesses } from '../posix/tracked.ts';
import type { Processes } from '../processes.ts';
import type { Member, Signal } from '../tree.ts';

/** A stage whose input has ended gets this long to pass on the rest and end by itself, as `tee` does. */
const DRAIN_MS = 250;

/**
 * The stages before pipewatch in a shell's pipeline, on Linux. They are stopped one at a time from the first, so that
 * none finds the pipe after it closed.
 */
export class Pipeline implements Processes {
  /** In the order in which they stand in the pipeline. */
  private readonly stages: Processes[] = [];
  private readonly drained = new Set<Processes>();

  constructor(table: ProcessTable) {
    const atStart = table.all();
    const ancestors = untouchables(atStart).flatMap(({ pid }) => (pid === process.pid ? [] : pid));
    const claimed = new Set<string>();
    const ownOutputs = [1, 2].map((fd) => pipeAt(process.pid, fd));
    const isLaterStage = ({ pid }: Entry): boolean => {
      const input = pipeAt(pid, 0);
      return input !== undefined && ownOutputs.includes(input);
    };
    const candidates = atStart.filter((entry) => entry.inOwnGroup && entry.pid !== process.pid && !isLaterStage(entry));
    const fromStart = new Set(atStart.map(({ identity }) => identity));

    // A shell keeps no end of a pipeline's pipes. So a pipe that an ancestor writes to is of its own making, and an
    // input that an ancestor shares belongs to the script around the pipeline. Whoever writes to those is left alone.
    let pipes = [pipeAt(process.pid, 0)].filter((pipe) => !ancestors.some((pid) => holds(pid, pipe, 'writing')));
    for (;;) {
      const outputs = pipes;
      const writes = (pid: number): boolean => outputs.some((pipe) => holds(pid, pipe, 'writing'));
      const writers = candidates.filter(({ pid, identity }) => !claimed.has(identity) && writes(pid));
      if (writers.length === 0) break;
      const identities = new Set(writers.map(({ identity }) => identity));
      // A child that a stage forks as it dies is an orphan before it is seen, but it has inherited the pipe.
      const isOrphanedWriter = ({ pid, parent, identity }: Entry): boolean =>
        !fromStart.has(identity) && writes(pid) && !writes(parent);
      const among = (entries: Entry[]): Entry[] =>
        entries.filter((entry) => identities.has(entry.identity) || isOrphanedWriter(entry));
      const stage = trackProcesses(table, { among });
      for (const { identity } of [...writers, ...stage.list()]) claimed.add(identity);
      this.stages.unshift(stage);
      const inputs = new Set(writers.map(({ pid }) => pipeAt(pid, 0)));
      pipes = [...inputs].filter((pipe) => !ancestors.some((pid) => holds(pid, pipe, 'either')));
    }
  }

  get hasStages(): boolean {
    return this.stages.length > 0;
  }

  /** The members of the first stage that still has any. */
  list(): Member[] {
    return this.firstLiving()?.members ?? [];
  }

  listAll(): Member[] {
    return this.stages.flatMap((stage) => stage.list());
  }

  /** A missed process that holds the pipe gets a hint of its own. These are for one that has closed it. */
  caveats(): string[] {
    return this.stages[0]?.caveats() ?? [];
  }

  killGroups(): boolean {
    return this.stages.map((stage) => stage.killGroups()).includes(true);
  }

  async signal(members: Member[], signal: Signal): Promise<Member[]> {
    const stage = members.length > 0 ? this.firstLiving()?.stage : undefined;
    if (!stage) return [];
    if (stage !== this.stages[0] && !this.drained.has(stage)) {
      await poll(() => stage.list().length === 0, { limitMs: DRAIN_MS });
    }
    this.drained.add(stage);
    return stage.signal(members, signal);
  }

  private firstLiving(): { stage: Processes; members: Member[] } | undefined {
    for (const stage of this.stages) {
      const members = stage.list();
      if (members.length > 0) return { stage, members };
    }
    return undefined;
  }
}

function holds(pid: number, pipe: string | undefined, end: 'writing' | 'either'): boolean {
  return (
    pipe !== undefined &&
    [...targetsOf(pid)].some(([fd, target]) => target === pipe && (end === 'either' || isForWriting(pid, fd)))
  );
}
