/** Lines in a row that have no wanted word. */
export interface OtherLines {
  /** The text that they are part of, and where the next starts in it. */
  readonly units: string;
  readonly at: number;
  readonly maySkip: boolean;
  skipLine(): void;
  skipAll(): void;
  /** Those that have been skipped from this place on. They are cut apart only when the result is called. */
  skippedSince(start: number): () => string[];
}
