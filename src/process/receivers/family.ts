import type { Inspected } from './inspected.ts';

/** A launcher takes less than this to start up. */
const LEAST_WORK_SECONDS = 2;

/** How the processes stand to each other. */
export class Family {
  private readonly all: Inspected[];
  private readonly byPid: Map<number, Inspected>;

  constructor(all: Inspected[]) {
    this.all = all;
    this.byPid = new Map(all.map((each) => [each.pid, each]));
  }

  above(process: Inspected): Inspected[] {
    return reached(process, ({ parent }) => [this.byPid.get(parent) ?? []].flat());
  }

  below(process: Inspected): Inspected[] {
    return this.all.filter((each) => this.above(each).includes(process));
  }

  /** The stages before it in a pipeline. */
  feeding(process: Inspected): Inspected[] {
    const writers = reached(process, (reader) => this.all.filter((writer) => readsOutputOf(reader, writer)));
    return writers.filter((writer) => !this.above(process).includes(writer));
  }

  /** Whether a process only waits for this descendant, or for the pipeline that it is in. */
  isWaitingFor(descendant: Inspected, process: Inspected): boolean {
    const line = [descendant, ...this.above(descendant)];
    const fed = this.all.filter((each) => this.feeding(each).some((writer) => line.includes(writer)));
    const pids = [...line, ...fed, ...line.flatMap((each) => this.feeding(each))].map(({ pid }) => pid);
    const awaited = process.awaited();
    return awaited.length > 0 && awaited.every((pid) => pids.includes(pid));
  }

  doesTheWork(process: Inspected): boolean {
    const { cpuSeconds } = process;
    return (
      cpuSeconds > LEAST_WORK_SECONDS &&
      cpuSeconds > this.below(process).reduce((sum, each) => sum + each.cpuSeconds, 0)
    );
  }
}

/** With `solver > >(filter)`, a shell starts the filter and then becomes the solver, so the reader may be its child. */
export function readsOutputOf({ input }: Inspected, { output, errorOutput }: Inspected): boolean {
  return input !== undefined && (input === output || input === errorOutput);
}

/** Every process that repeated steps lead to, without the start. */
function reached(start: Inspected, step: (from: Inspected) => Inspected[]): Inspected[] {
  const found = new Set([start]);
  for (const each of found) for (const next of step(each)) found.add(next);
  return [...found].slice(1);
}
