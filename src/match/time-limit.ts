import { createContext, Script } from 'node:vm';
import { errorCode } from '../failure.ts';

let sandbox: { context: { work?: () => void }; script: Script } | undefined;

/**
 * Runs `work`, and cuts it off at any point, even inside a regular expression, once the time is up.
 * Returns whether it finished. Each call starts a thread, so give it a whole block of lines.
 */
export function finishesWithin(limitMs: number, work: () => void): boolean {
  sandbox ??= { context: createContext({}), script: new Script('work()') };
  sandbox.context.work = work;
  try {
    sandbox.script.runInContext(sandbox.context, { timeout: Math.ceil(limitMs) });
    return true;
  } catch (error) {
    // A RangeError is the regular expression engine running out of room to backtrack.
    if (errorCode(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT' || error instanceof RangeError) return false;
    throw error;
  }
}

/** Unlike the clock, this stands still while pipewatch is suspended or the machine is busy with others. */
export function cpuTimeMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}
