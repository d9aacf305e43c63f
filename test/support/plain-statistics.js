// Statistics as a textbook writes them, with no thought for time, memory or rounding.

export const sumOf = (numbers) => numbers.reduce((a, b) => a + b, 0);
export const meanOf = (numbers) => sumOf(numbers) / numbers.length;

/** The sum of the products of their distances from their means. */
export function productsOf(xs, ys) {
  const [x0, y0] = [meanOf(xs), meanOf(ys)];
  return sumOf(xs.map((x, at) => (x - x0) * (ys[at] - y0)));
}
