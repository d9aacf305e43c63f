/** Where a run says things while it is under way. */
export interface Notices {
  /** Advice, which `--quiet` silences. Each is given once. */
  hint(text: string): void;
  /** Something went wrong, and the run goes on. */
  warn(text: string): void;
}
