import { printable } from '../text.ts';

/** Short enough to read at a glance, with the digits that a slowly settling value needs. */
export function formatValue(value: number): string {
  const size = Math.abs(value);
  if (!Number.isFinite(value) || (Number.isInteger(value) && size < 1e9 && value % 1e6 !== 0) || size === 0) {
    return String(value);
  }
  return size >= 0.01 && size < 1e6 ? String(Number(value.toPrecision(6))) : withExponent(value, 3);
}

/** Such as `1.5e-7`, with no trailing zeros and no plus. */
export function withExponent(value: number, decimals: number): string {
  return value.toExponential(decimals).replace(/(?:\.0*|(\.\d*?)0*)e\+?/, '$1e');
}

/** How many columns of a terminal it takes, or a little more: all that follows the symbols is taken to be wide. */
export function widthOf(text: string): number {
  return [...text].length + (text.match(/[\u1100-\u115f\u2300-\u23ff\u25fd-\u{10ffff}]/gu)?.length ?? 0);
}

/** Text from the command, made printable and cut to a width. */
export function fitted(text: string, width: number): string {
  const whole = printable(text.slice(0, 4 * width + 4));
  if (widthOf(whole) <= width) return whole;
  const kept = [...whole].slice(0, width);
  while (kept.length > 0 && widthOf(kept.join('')) > width - 3) kept.pop();
  return `${kept.join('')}...`.slice(kept.length > 0 ? 0 : 3 - Math.max(width, 0));
}

export function widest(texts: string[]): number {
  return Math.max(0, ...texts.map(widthOf));
}

/** The cells, each padded to the width of the widest. */
export function column(cells: string[], align: 'left' | 'right' = 'left'): string[] {
  const width = widest(cells);
  return cells.map((cell) => {
    const padding = ' '.repeat(width - widthOf(cell));
    return align === 'left' ? cell + padding : padding + cell;
  });
}
