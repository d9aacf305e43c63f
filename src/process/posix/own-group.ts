import { isPipeAt } from '../../paths.ts';
import { signalNumber } from '../signal-names.ts';
import type { Signal } from '../tree.ts';
import { HelperShell } from './helper.ts';
import type { Launches } from './launches.ts';
import type { ProcessTable } from './table.ts';

/** Answers each line with the numbers of the signals that it got since the last. A trap interrupts `read`. */
const LISTENER = `
  for number; do trap "got=\\"\\$got $number\\" woken=1" $number; done
  while :; do
    if read -r line; then echo "$got"; got=; elif [ -z "$woken" ]; then exit; else woken=; fi
  done`;

/** Node does not say who sent a signal, so a shell in pipewatch's own group is asked whether it got one too. */
export function listenInOwnGroup(
  launches: Launches,
  signals: Signal[],
): { got(signal: Signal): Promise<boolean>; dismiss(): Promise<void> } {
  const shell = new HelperShell(launches, LISTENER, ['sh', ...signals.map(signalNumber).map(String)], false);
  const heard = new Set<number>();
  let lastAnswer = Promise.resolve(false);
  return {
    got(signal) {
      lastAnswer = lastAnswer.then(async () => {
        for (const number of (await shell.ask()).match(/\d+/g) ?? []) heard.add(Number(number));
        return heard.delete(signalNumber(signal));
      });
      return lastAnswer;
    },
    dismiss: () => shell.dismiss(),
  };
}

/**
 * pipewatch's process group, if nothing but the command can come to share it: a shell made it for pipewatch alone, and
 * no later stage of a pipeline can still join. Then the command's orphans are known by their group, even
 * where their environment cannot be read, as with the system's own programs on macOS.
 */
export function exclusiveGroup(table: ProcessTable): number | undefined {
  if ([1, 2].some(isPipeAt)) return undefined;
  const entries = table.all();
  const leads = entries.some(({ pid, group }) => pid === process.pid && group === pid);
  const others = entries.filter(({ pid, group }) => group === process.pid && pid !== process.pid);
  // The ps that made the listing is in it.
  const isAlone = others.every(({ parent, name }) => parent === process.pid && name === 'ps');
  return leads && isAlone ? process.pid : undefined;
}
