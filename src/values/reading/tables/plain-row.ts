/** Nearly every row is plain numbers between blanks. That is quick to check, and only the wanted cells need be read. */

const NUMBER = String.raw`-?\d+(?:\.\d+|)(?:[eE][+-]\d+|)`;
const WIDEST = 64;
const SPACE = 0x20;

/** By the number of columns. */
const shapes: RegExp[] = [];

export function plainRowShape(width: number): RegExp | undefined {
  if (width > WIDEST) return undefined;
  shapes[width] ??= new RegExp(String.raw`^[ \t]*${Array(width).fill(NUMBER).join(String.raw`[ \t]+`)}[ \t]*$`);
  return shapes[width];
}

/** Where the next cell starts, after so many have been skipped. */
export function skipCells(line: string, from: number, count: number): number {
  let at = from;
  for (let skipped = 0; ; skipped++) {
    while (line.charCodeAt(at) <= SPACE) at++;
    if (skipped === count) return at;
    while (line.charCodeAt(at) > SPACE) at++;
  }
}
