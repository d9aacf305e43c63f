import type { Reasons } from '../../reasons.ts';

/** Interrupts this close to the first belong to it, unless one is a second Ctrl-C. */
const BURST_MS = 1000;

/** Whether the interrupts so far ask to end the run now, even at the cost of its results. */
export async function isInsisting(reasons: Reasons): Promise<boolean> {
  const interrupts = reasons.soFar('interrupted');
  const [first = 0, ...later] = interrupts.map((each) => reasons.timeOf(each));
  if (later.some((time) => time > first + BURST_MS)) return true;
  // GNU `timeout` sends one signal to pipewatch and one to its group, and npm passes on a Ctrl-C that the group has had.
  // So an INT is a second Ctrl-C only if an earlier one came by the same way.
  const ints = interrupts.filter(({ signal }) => signal === 'SIGINT');
  const ways = await Promise.all(ints.map(({ reachedOwnGroup }) => reachedOwnGroup));
  return new Set(ways).size < ways.length;
}
