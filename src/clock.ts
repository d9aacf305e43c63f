/** setTimeout fires at once if asked for more. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** The pause that `poll` grows to when it is given no pace. */
const SETTLED_PAUSE_MS = 50;
/** The share of a core that a slow check may take. A login node can have thousands of processes to list. */
const SHARE_OF_TIME = 0.005;

/** Resolves when no time remains. It asks again each time it wakes, so the deadline is free to move later. */
export async function countdown(remainingMs: () => number): Promise<void> {
  for (let left = remainingMs(); left > 0; left = remainingMs()) {
    await new Promise((wake) => setTimeout(wake, Math.min(left, LONGEST_TIMER_MS)));
    // Timers run before reads. Output that is already waiting must get its turn to move the deadline.
    await new Promise(setImmediate);
  }
}

export function wait(durationMs: number): Promise<void> {
  const deadline = performance.now() + durationMs;
  return countdown(() => deadline - performance.now());
}

/** Resolves once the event loop has looked for signals and output again, whatever phase it is in now. */
export async function pendingEvents(): Promise<void> {
  await new Promise(setImmediate);
  await new Promise(setImmediate);
}

export interface Pace {
  /** When to give up. */
  limitMs?: number;
  /** The pause before each check. Without it the pauses start at 1 ms and grow, for what usually ends at once. */
  everyMs?: number;
  /** A slow check stretches the next pause, up to this, so that checking takes little of the time. */
  stretchToMs?: number;
}

/** Pauses and checks in turn, for what has no event to wait on. Resolves when the check passes, or at the limit. */
export async function poll(
  isDone: () => boolean | Promise<boolean>,
  { limitMs = Infinity, everyMs, stretchToMs = 0 }: Pace = {},
): Promise<void> {
  const deadline = performance.now() + limitMs;
  for (let pauseMs = everyMs ?? 1; ; ) {
    await new Promise((wake) => setTimeout(wake, Math.max(0, Math.min(pauseMs, deadline - performance.now()))));
    const startedAt = performance.now();
    if ((await isDone()) || performance.now() >= deadline) return;
    const stretchedMs = Math.min((performance.now() - startedAt) / SHARE_OF_TIME, stretchToMs);
    pauseMs = Math.max(everyMs ?? Math.min(pauseMs * 1.5, SETTLED_PAUSE_MS), stretchedMs);
  }
}
