import { createContext, Script } from 'node:vm';
import { errorCode } from '../failure.ts';

/** Work of fewer steps needs no time limit, since it takes a fraction of a second at the worst. */
const SAFE_STEPS = 100_000_000;

let sandbox: { context: { work?: () => void }; script: Script } | undefined;

/**
 * Runs `work`, and cuts it off at any point, even inside a regular expression, once the time is up.
 * Each call starts a thread, unless the work is known to take few steps, so give it a whole block of lines.
 */
export function runWithin(
  limitMs: number,
  work: () => void,
  mostSteps = Infinity,
): 'finished' | 'out of time' | 'out of room' {
  try {
    if (mostSteps < SAFE_STEPS) work();
    else runWatched(limitMs, work);
    return 'finished';
  } catch (error) {
    if (errorCode(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return 'out of time';
    // The regular expression engine has no more room to backtrack.
    if (error instanceof RangeError) return 'out of room';
    throw error;
  }
}

/** The same for `count` items, which `workUpTo` goes through. If each takes few steps, the clock is read between them. */
export function runEachWithin(
  limitMs: number,
  count: number,
  stepsEach: number,
  workUpTo: (end: number) => void,
): void {
  const atOnce = Math.floor(SAFE_STEPS / stepsEach);
  const deadline = performance.now() + limitMs;
  const inTurns = (): void => {
    for (let end = 0; end < count && performance.now() < deadline; end += atOnce)
      workUpTo(Math.min(end + atOnce, count));
  };
  if (atOnce > 0) runWithin(limitMs, inTurns, 0);
  else runWithin(limitMs, () => workUpTo(count));
}

function runWatched(limitMs: number, work: () => void): void {
  sandbox ??= { context: createContext({}), script: new Script('work()') };
  sandbox.context.work = work;
  sandbox.script.runInContext(sandbox.context, { timeout: Math.ceil(limitMs) });
}

/** Unlike the clock, this stands still while pipewatch is suspended or the machine is busy with others. */
export function cpuTimeMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}
