import { MAX_LINES_TO_FIRST_ROW } from './header.ts';

/** After this many lines, a row must line up with the latest, or have as many numbers. */
const LONG = 6;
const KEPT = 2 * MAX_LINES_TO_FIRST_ROW;

/** The last lines since a table's latest row. Most are never looked at again, so some are only ways to read them. */
export class Break {
  private readonly parts: (string | (() => string[]))[] = [];

  get isLong(): boolean {
    return this.parts.length >= LONG;
  }

  /** As many as are kept, if there have been so many. */
  get isFull(): boolean {
    return this.parts.length >= KEPT || this.lines.length === KEPT;
  }

  get lines(): string[] {
    let lines: string[] = [];
    for (let at = this.parts.length - 1; at >= 0 && lines.length < KEPT; at--) {
      const part = this.parts[at] as string | (() => string[]);
      lines = [...(typeof part === 'string' ? [part] : part()), ...lines];
    }
    return lines.slice(-KEPT);
  }

  add(part: string | (() => string[])): void {
    if (this.parts.push(part) > 2 * KEPT) this.parts.splice(0, KEPT);
  }
}
