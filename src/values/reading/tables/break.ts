import { MAX_LINES_TO_FIRST_ROW } from './header.ts';
import type { Past } from './interruption.ts';
import type { Outline } from './outline.ts';

/** After this many lines, a row must line up with the latest, or have as many numbers. */
const LONG = 6;
const KEPT = 2 * MAX_LINES_TO_FIRST_ROW;

/** A line, or a way to read several later. Most are never looked at again. */
export type Text = string | (() => string[]);

/** The lines that have followed a table's latest row. */
export class Break {
  /** The rows before it, once they have been split again. */
  rows: Past['latest'] | undefined;
  private readonly outline: Outline | undefined;
  private readonly parts: Text[] = [];

  /** The outline is that of the latest row, if it was plain. */
  constructor(outline: Outline | undefined) {
    this.outline = outline;
  }

  get isEmpty(): boolean {
    return this.parts.length === 0;
  }

  /** No line that starts like prose can end it. */
  get rulesOutProse(): boolean {
    return this.outline !== undefined && this.parts.length >= LONG;
  }

  /** It has had as many lines as are kept. */
  get isFull(): boolean {
    return this.parts.length >= KEPT || this.lines.length === KEPT;
  }

  /** The last of them. */
  get lines(): string[] {
    let lines: string[] = [];
    for (let at = this.parts.length - 1; at >= 0 && lines.length < KEPT; at--) {
      const part = this.parts[at] as Text;
      lines = [...(typeof part === 'string' ? [part] : part()), ...lines];
    }
    return lines.slice(-KEPT);
  }

  /** A quick test of whether a line can be the next row, which leaves many in doubt. */
  rulesOut(line: string): boolean {
    if (!this.outline) return false;
    return !(this.parts.length < LONG ? this.outline.admits(line) : this.outline.admitsStrictly(line));
  }

  add(part: Text): void {
    if (this.parts.push(part) > 2 * KEPT) this.parts.splice(0, KEPT);
  }
}
