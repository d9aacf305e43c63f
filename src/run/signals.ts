import { onSignal } from '../process/posix/signals.ts';
import type { Processes } from '../process/processes.ts';
import type { Child, Signal, Tree } from '../process/tree.ts';
import type { RunContext } from './subjects/subject.ts';

/** Takes over the signals that pipewatch may be sent. Call it before the launch, so that no signal arrives without a handler. */
export function handleSignals(
  { platform, tree, reasons }: Pick<RunContext, 'platform' | 'tree' | 'reasons'>,
  command: () => Child | undefined,
): void {
  const { interrupting, forwarded, ignored } = platform.signals;
  for (const signal of interrupting) {
    // Raised at once, ahead of the exit of a command that got the same Ctrl-C.
    onSignal(signal, () =>
      reasons.raise({ kind: 'interrupted', signal, reachedOwnGroup: tree.reachedOwnGroup(signal) }),
    );
  }
  for (const signal of forwarded) {
    process.on(signal, () => void passOn(tree, signal, tree.reachedOwnGroup(signal), (pid) => pid === command()?.pid));
  }
  for (const signal of ignored) process.on(signal, () => {});
}

/** The command hears of a new size from the real terminal, perhaps before its own has it, so it is told again. */
export function followWindowSize(tree: Tree, resize: () => void): void {
  process.on('SIGWINCH', () => {
    resize();
    void tree.signal(tree.list(), 'SIGWINCH');
  });
}

/** Sends a signal that pipewatch got to the chosen members, except those that got it from the same sender. */
export async function passOn(
  processes: Processes,
  signal: Signal,
  reachedOwnGroup: Promise<boolean>,
  isChosen: (pid: number) => boolean = () => true,
): Promise<void> {
  const groupHasIt = await reachedOwnGroup;
  const members = processes.list().filter(({ pid, inOwnGroup }) => isChosen(pid) && !(groupHasIt && inOwnGroup));
  await processes.signal(members, signal);
}
