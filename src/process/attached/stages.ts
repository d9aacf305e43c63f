import { isForWriting, pipeAt, targetsOf } from '../linux/descriptors.ts';
import { type Entry, type ProcessTable, untouchables } from '../posix/table.ts';
import { trackProcesses } from '../posix/tracked.ts';
import type { Processes } from '../processes.ts';

/** Follows the pipe on stdin back from writer to writer. Returns the stages in the order in which they were typed. */
export function earlierStages(table: ProcessTable): Processes[] {
  const atStart = table.all();
  const ancestors = untouchables(atStart).flatMap(({ pid }) => (pid === process.pid ? [] : pid));
  const stages: Processes[] = [];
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
    if (writers.length === 0) return stages;
    const identities = new Set(writers.map(({ identity }) => identity));
    // A child that a stage forks as it dies is an orphan before it is seen, but it has inherited the pipe.
    const isOrphanedWriter = ({ pid, parent, identity }: Entry): boolean =>
      !fromStart.has(identity) && writes(pid) && !writes(parent);
    const among = (entries: Entry[]): Entry[] =>
      entries.filter((entry) => identities.has(entry.identity) || isOrphanedWriter(entry));
    const stage = trackProcesses(table, { among });
    for (const { identity } of [...writers, ...stage.list()]) claimed.add(identity);
    stages.unshift(stage);
    const inputs = new Set(writers.map(({ pid }) => pipeAt(pid, 0)));
    pipes = [...inputs].filter((pipe) => !ancestors.some((pid) => holds(pid, pipe, 'either')));
  }
}

function holds(pid: number, pipe: string | undefined, end: 'writing' | 'either'): boolean {
  return (
    pipe !== undefined &&
    [...targetsOf(pid)].some(([fd, target]) => target === pipe && (end === 'either' || isForWriting(pid, fd)))
  );
}
