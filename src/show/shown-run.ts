import type { Limit } from '../values/sample.ts';
import type { History } from './history.ts';

/** What is shown of how a run ended. Its texts are raw, as the command printed them. */
export interface ShownEnding {
  /** The report's. */
  outcome: string;
  succeeded: boolean;
  statusLine: string | undefined;
  line: string | undefined;
  groups: Record<string, string | null>;
}

export interface ShownRun {
  /** The command or the source. */
  title: string;
  series: History[];
  limits: Limit[];
  /** Undefined while the run goes on. */
  ending: ShownEnding | undefined;
}
