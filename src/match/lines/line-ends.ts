/** Where lines start and end: first in bytes, then in a block of code units. */

export const LF = 10;
export const CR = 13;
/** For estimates of how many lines some bytes hold. */
export const USUAL_LINE_BYTES = 100;

/** Where the line starts that this byte is in. */
export function startOfLineAt(bytes: Buffer, at: number): number {
  let start = at;
  while (start > 0 && bytes[start - 1] !== LF && bytes[start - 1] !== CR) start--;
  return start;
}

/** Where the line starts that comes before the one which starts here. */
export function startOfLineAbove(bytes: Buffer, start: number): number {
  return startOfLineAt(bytes, start - (bytes[start - 1] === LF && bytes[start - 2] === CR ? 2 : 1));
}

/** Where the line after this byte's starts, or the length if there is none. */
export function startOfLineAfter(bytes: Buffer, at: number): number {
  let end = at;
  while (end < bytes.length && bytes[end] !== LF && bytes[end] !== CR) end++;
  return Math.min(end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1), bytes.length);
}

/** The part that is sure to be whole lines: the first may have begun earlier, and a last CR may get its LF later. */
export function wholeLinesIn(bytes: Buffer): { start: number; end: number } {
  // These are found by the system, since a chunk may have no line end at all.
  const firsts = [bytes.indexOf(LF), bytes.indexOf(CR)].filter((at) => at >= 0);
  const start = firsts.length > 0 ? startOfLineAfter(bytes, Math.min(...firsts)) : 0;
  const afterLf = Math.max(start, bytes.lastIndexOf(LF) + 1);
  return { start, end: afterLf + bytes.subarray(afterLf, -1).lastIndexOf(CR) + 1 };
}

/** Finds the line ends in a block of code units, from left to right. */
export class LineEnds {
  private readonly block: string;
  private lf = -1;
  private cr = -1;

  constructor(block: string) {
    this.block = block;
  }

  /** The first CR or LF at or after a position, which must only move forward, or else the length. */
  from(position: number): number {
    if (this.lf < position) this.lf = this.find('\n', position);
    if (this.cr < position) this.cr = this.find('\r', position);
    return Math.min(this.lf, this.cr);
  }

  /** Where the line starts that follows the end which was found last. */
  past(lineEnd: number): number {
    return lineEnd + (this.lf === lineEnd + 1 && this.lf < this.block.length ? 2 : 1);
  }

  /** For a position in that end. */
  isCr(position: number): boolean {
    return position === this.cr;
  }

  private find(character: string, from: number): number {
    const index = this.block.indexOf(character, from);
    return index < 0 ? this.block.length : index;
  }
}

export function lineStartBefore(block: string, position: number): number {
  for (let start = position; start > 0; start--) {
    const unit = block.charCodeAt(start - 1);
    if (unit === LF || unit === CR) return start;
  }
  return 0;
}

/** Where the line starts that comes before the one which starts here. */
export function lineStartAbove(block: string, start: number): number {
  return lineStartBefore(block, endOfLineAbove(block, start));
}

/** Where that line's text ends. */
export function endOfLineAbove(block: string, start: number): number {
  return start - (block.endsWith('\r\n', start) ? 2 : 1);
}
