/** What is shown of how a run ended. Its texts are raw, as the command printed them. */
export interface ShownEnding {
  /** The report's. */
  outcome: string;
  succeeded: boolean;
  statusLine: string | undefined;
  line: string | undefined;
  groups: Record<string, string | null>;
}
