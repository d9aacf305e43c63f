import type { Signal } from '../tree.ts';
import { Family, readsOutputOf } from './family.ts';
import type { Inspected } from './inspected.ts';

/** They pass USR1 and USR2 on to every rank, and answer INT and TERM by killing the ranks. */
export const MPI_LAUNCHER = /^(?:mpirun|mpiexec|orterun|prterun)\b/;
const PASSED_ON: Signal[] = ['SIGUSR1', 'SIGUSR2'];
/** These catch signals only to end or to pass them on. A program that uses MPI may start a daemon below itself. */
const PLUMBING = /^(?:orted|prted|prte|hydra_\w+|pmi_proxy|srun|ssh|sudo|su|timeout|tee)$/;
/** These run another program, and may well print more than it has. npm puts its arguments in its name. */
const RUNNER = /^(?:npm|npx|pnpm|yarn|uv|pixi|poetry|conda|mamba|micromamba)\b/;
/** Python's own workers, where it starts them anew in place of forking. */
const PYTHON_WORKER = / -c from multiprocessing\b/;

/** How a signal gets to the solver, once. */
export interface Route {
  /** Those to send it to. */
  receivers: Inspected[];
  /** Each `srun` whose tasks only Slurm can give it to. */
  steps: Inspected[];
  /** Some ranks are on other hosts, and will not get it. */
  missesRanks: boolean;
}

/** The solver is the innermost process that catches the signal, once its launchers, helpers and filters are left out. */
export function routeOf(signal: Signal, processes: Inspected[]): Route {
  const tree = new Family(processes);
  const outermost = processes.filter((each) => isLauncher(each) && !tree.above(each).some(isLauncher));
  const catchers = processes.filter((each) => each.catches(signal) && !isLauncher(each) && !isNamed(each, PLUMBING));
  const solvers = solversAmong(catchers, tree, signal);

  const sruns = outermost.filter(isSrun);
  const spread = outermost.filter((each) => !isSrun(each) && !tree.below(each).some(({ ranks }) => ranks === 'here'));
  // The ranks on this host show whether the others would survive the signal.
  const ranksCatchIt = solvers.some(({ ranks }) => ranks) || !processes.some(({ ranks }) => ranks);
  const passesOn = PASSED_ON.includes(signal);
  const relays = passesOn ? [...sruns, ...spread.filter((each) => each.catches(signal) && ranksCatchIt)] : [];
  const launchers = [...sruns, ...relays];
  const isCovered = (solver: Inspected): boolean =>
    (solver.ranks === 'spread' && relays.length > 0) ||
    launchers.some((launcher) => tree.above(solver).includes(launcher) || tree.above(launcher).includes(solver));
  return {
    receivers: [...relays, ...solvers.filter((solver) => !isCovered(solver))],
    steps: passesOn ? [] : sruns,
    missesRanks: relays.length === 0 && solvers.some(({ ranks }) => ranks === 'spread'),
  };
}

function solversAmong(catchers: Inspected[], tree: Family, signal: Signal): Inspected[] {
  const catching = new Set(catchers);
  const serves = (helper: Inspected, owner: Inspected): boolean =>
    isWorkerOf(helper, owner) ||
    readsOutputOf(helper, owner) ||
    tree.doesTheWork(owner) ||
    isBystander(helper, owner, signal, tree);
  const own = catchers.filter((each) => !tree.above(each).some((owner) => catching.has(owner) && serves(each, owner)));
  const wrappers = new Set(own.flatMap((each) => tree.above(each)));
  const innermost = own.filter((each) => !wrappers.has(each));
  return innermost.filter(
    (each) => !tree.feeding(each).some((writer) => innermost.includes(writer) || wrappers.has(writer)),
  );
}

/** A fork has its parent's handlers, but only the parent acts on them. */
function isWorkerOf(child: Inspected, parent: Inspected): boolean {
  return child.commandLine === parent.commandLine || PYTHON_WORKER.test(child.commandLine);
}

/**
 * Every Python program catches INT, so that says nothing about which of two is the solver. A driver waits for its child.
 * Otherwise the solver is the one that has asked for the signal, or else the one that does the printing.
 */
function isBystander(child: Inspected, parent: Inspected, signal: Signal, tree: Family): boolean {
  if (!child.catchesByDefault(signal) || isNamed(parent, RUNNER) || tree.isWaitingFor(child, parent)) return false;
  const hasAsked = (each: Inspected): boolean => !each.catchesByDefault(signal) || each.mentions(signal);
  return hasAsked(parent) === hasAsked(child) ? parent.bytesWritten > 2 * child.bytesWritten : hasAsked(parent);
}

const isNamed = ({ name, program }: Inspected, names: RegExp): boolean => names.test(name) || names.test(program);
const isSrun = (each: Inspected): boolean => isNamed(each, /^srun$/);
const isLauncher = (each: Inspected): boolean => isSrun(each) || isNamed(each, MPI_LAUNCHER);
