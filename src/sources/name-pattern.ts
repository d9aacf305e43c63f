const CONSTRUCT = /\[(?:[!^]|(?![!^]))(?:\]|(?!\]))(?:\[:\w+:\]|[^\]])*\]|\\.|./gsu;
const MEMBER = /\[:(\w+):\]|(.)(?:-(.))?/gsu;
const CLASSES: Record<string, string> = {
  alnum: '\\p{L}0-9',
  alpha: '\\p{L}',
  digit: '0-9',
  lower: '\\p{Ll}',
  punct: '\\p{P}\\p{S}',
  space: '\\s',
  upper: '\\p{Lu}',
  xdigit: '0-9A-Fa-f',
};

/** One part of a glob. Only `*`, `?` and `[…]` are special, as in sh. Libraries take `+` and `{1}` for a regex too. */
export function namePattern(part: string): RegExp {
  const source = (part.match(CONSTRUCT) ?? []).map((construct) => {
    if (construct === '*' || construct === '?') return construct === '*' ? '.*' : '.';
    return /^\[./s.test(construct) ? classOf(construct) : literal(construct.replace(/^\\(?=.)/s, ''));
  });
  return new RegExp(`^${part.startsWith('.') ? '' : '(?!\\.)'}${source.join('')}$`, 'su');
}

function classOf(construct: string): string {
  const isNegated = /^\[[!^]/.test(construct);
  const members = [...construct.slice(isNegated ? 2 : 1, -1).matchAll(MEMBER)].map(
    ([, name, first = '', last = first]) => {
      if (name) return CLASSES[name] ?? '';
      return first <= last ? `${literal(first)}-${literal(last)}` : '';
    },
  );
  return `[${isNegated ? '^' : ''}${members.join('')}]`;
}

function literal(character: string): string {
  return `\\u{${character.codePointAt(0)?.toString(16)}}`;
}
