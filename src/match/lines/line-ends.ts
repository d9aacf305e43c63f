/** Where lines start and end: first in bytes, then in a block of code units. */

export const LF = 10;
export const CR = 13;

/** Where the line starts that this byte is in. */
export function startOfLineAt(bytes: Buffer, at: number): number {
  let start = at;
  while (start > 0 && bytes[start - 1] !== LF && bytes[start - 1] !== CR) start--;
  return start;
}

/** Where the line after that one starts, or the length if there is none. */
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

/** Returns a function that gives the first CR or LF at or after a position, which must only move forward. */
export function lineEndFinder(block: string): (from: number) => number {
  const indexOf = (character: string, from: number): number => {
    const index = block.indexOf(character, from);
    return index < 0 ? block.length : index;
  };
  let lf = -1;
  let cr = -1;
  return (from) => {
    if (lf < from) lf = indexOf('\n', from);
    if (cr < from) cr = indexOf('\r', from);
    return Math.min(lf, cr);
  };
}

export function pastLineEnd(block: string, lineEnd: number): number {
  return lineEnd + (block.charCodeAt(lineEnd) === CR && block.charCodeAt(lineEnd + 1) === LF ? 2 : 1);
}

export function lineStartBefore(block: string, position: number): number {
  for (let start = position; start > 0; start--) {
    const unit = block.charCodeAt(start - 1);
    if (unit === LF || unit === CR) return start;
  }
  return 0;
}
