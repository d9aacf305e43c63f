import { poll } from '../../clock.ts';
import type { Platform } from '../platform.ts';
import type { Processes } from '../processes.ts';
import type { Member, Signal } from '../tree.ts';
import { earlierStages } from './stages.ts';

/** A stage whose input has ended gets this long to pass on the rest and end by itself, as `tee` does. */
const DRAIN_MS = 250;

/**
 * The stages before pipewatch in a shell's pipeline, on Linux. They are stopped one at a time from the first, so that
 * none finds the pipe after it closed.
 */
export class Pipeline implements Processes {
  private readonly stages: Processes[];
  private readonly drained = new Set<Processes>();

  constructor(stages: Processes[]) {
    this.stages = stages;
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

  /** They cover a missed process that has closed the pipe. One that still holds it is noticed, and gets a hint. */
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

/** Undefined where the system does not show which processes hold a pipe. */
export function findPipeline({ table, showsDescriptors }: Platform): Pipeline | undefined {
  return table && showsDescriptors ? new Pipeline(earlierStages(table)) : undefined;
}
