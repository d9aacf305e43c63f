/** Numbers are compared by their value, so `part2` comes before `part10`. The locale has no say. */
export function inNaturalOrder(paths: string[]): string[] {
  const byLength = (_: string, digits: string): string => `0${String.fromCharCode(digits.length)}${digits}`;
  const keyed = paths.map((path) => ({ path, key: `${path.replace(/0*(\d+)/g, byLength)}\0${path}` }));
  return keyed.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ path }) => path);
}
