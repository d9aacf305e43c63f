/** Nearly every row is plain numbers between blanks or delimiters. That is quick to check, and only the wanted cells need be read. */

const NUMBER = String.raw`-?\d+(?:\.\d+|)(?:[eE][+-]\d+|)`;
const WIDEST = 64;
const [SPACE, COMMA, SEMICOLON, BAR] = [0x20, 0x2c, 0x3b, 0x7c];

/** By the delimiter and the number of columns. */
const shapes = new Map<string, RegExp>();

export function plainRowShape(width: number, delimiter: string): RegExp | undefined {
  if (width > WIDEST) return undefined;
  const key = delimiter + width;
  const [edge, between] = delimiter ? [' *', ` *[${delimiter}] *`] : ['[ \t]*', '[ \t]+'];
  if (!shapes.has(key)) shapes.set(key, new RegExp(`^${edge}${Array(width).fill(NUMBER).join(between)}${edge}$`));
  return shapes.get(key);
}

/** Where the next cell starts, after so many have been skipped. */
export function skipCells(line: string, from: number, count: number): number {
  let at = from;
  for (let skipped = 0; ; skipped++) {
    while (isBetweenCells(line.charCodeAt(at))) at++;
    if (skipped === count) return at;
    at = endOfCell(line, at);
  }
}

export function endOfCell(line: string, start: number): number {
  let at = start;
  while (at < line.length && !isBetweenCells(line.charCodeAt(at))) at++;
  return at;
}

function isBetweenCells(code: number): boolean {
  return code <= SPACE || code === COMMA || code === SEMICOLON || code === BAR;
}
