import { poll } from '../../clock.ts';
import type { Sink } from '../../output/sink.ts';
import { STALLED_MS } from '../../reasons.ts';
import type { RunBasics } from '../subjects/subject.ts';
import { isInsisting } from './insistence.ts';

/**
 * A solver that saves is not slowed by its reader, so that may be far behind when the run ends. An interrupt gives a
 * reader only a second, which would lose the rest. So this waits first, for as long as the reader keeps taking it.
 */
export async function deliverLateOutput({ streams, reasons }: RunBasics): Promise<void> {
  const isTaking = ({ backlog, deliveredAt }: Sink): boolean =>
    backlog !== undefined && performance.now() - deliveredAt < STALLED_MS;
  const isOver = async (): Promise<boolean> =>
    ![streams.stdout, streams.stderr].some(isTaking) || (await isInsisting(reasons));
  if (reasons.soFar('interrupted').length > 0 && !(await isOver())) await poll(isOver);
}
