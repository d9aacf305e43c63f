const PREFIXED = 's|sec|m|g|K|Pa|bar|N|J|W|V|A|Hz|eV|Ry|Ha|Eh|L|mol|cal|rad|B|iB|b|bit|bps|FLOPS?';
const UNPREFIXED =
  '%|°[CF]?|min|h|hr|d|(?:milli|micro|nano)?second|minute|hour|day|byte|atm|psi|deg|au|a\\.u|[Hh]artree|[Bb]ohr|Å|it|[kMG]';
const UNIT = `(?:[fpnuµμmckKMGT]?(?:${PREFIXED})|${UNPREFIXED})s?`;
const KNOWN_UNIT = new RegExp(String.raw`${UNIT}(?:/[\p{L}\d]+)*(?![\p{L}\d_/-]|\s*[=:](?!:))`, 'uy');
const UNKNOWN_DIVISOR = new RegExp(`/(?!${UNIT}(?:/|$))`, 'u');

/** A word after a number is mostly the next label, so only a well-known one is taken for its unit. */
export function knownUnitAt(text: string, at: number): string | undefined {
  KNOWN_UNIT.lastIndex = at;
  return KNOWN_UNIT.test(text) ? text.slice(at, KNOWN_UNIT.lastIndex) : undefined;
}

/**
 * `1 second` and `2 seconds` are in the same unit, and `Eh/a0` may be `Eh/α`. `m` and `ms` are not, nor `m/s` and
 * `m/h`.
 */
export function isSameUnit(a: string, b: string): boolean {
  const hasUnknownDivisor = UNKNOWN_DIVISOR.test(a) || UNKNOWN_DIVISOR.test(b);
  const plain = (unit: string): string =>
    (hasUnknownDivisor ? unit.replace(/\/.*/, '/') : unit).replace(/(?<=\p{L}{3})s$/u, '');
  return a === b || plain(a) === plain(b);
}
