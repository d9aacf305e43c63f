import { constructsOf } from './dialect.ts';

const OPERATOR = /^\\[|(){}+?]$/;
/** A pattern with one of these is in the extended syntax, so its backslashes are meant. */
const EXTENDED = /^(?:[|()+?]|\(\?|\{\d|\*\?)/;
/** A construct that is usually repeated. `[eE]` is not: it is followed by a real plus. */
const REPEATABLE = /^(?:\.|\\[dwsS]|\[(?:\^|.*(?:\w-\w|\[:| |\\[dws])).*)$/s;
const DIGIT = /^(?:\d|\\d|\[(?:0-9|\[:digit))/;

/** The pattern in the extended syntax, if it plainly has the backslashed operators of grep without -E. */
export function fromBasicGrep(pattern: string): string | undefined {
  const constructs = constructsOf(pattern);
  if (constructs.some((each) => EXTENDED.test(each))) return undefined;
  if (!hasAlternatives(constructs) && !constructs.some((_, index) => isOperatorAt(constructs, index))) return undefined;
  return constructs.map((each) => (OPERATOR.test(each) ? each.slice(1) : each)).join('');
}

/** In a table, some bar has a blank, a pattern or nothing beside it. Between alternatives each has text on both sides. */
function hasAlternatives(constructs: string[]): boolean {
  const branches: string[][] = [[]];
  for (const each of constructs) {
    if (each === '\\|') branches.push([]);
    else branches.at(-1)?.push(each);
  }
  const isAlternative = (branch: string[], index: number): boolean =>
    branch.some((each) => /^[\p{L}\d]$/u.test(each)) &&
    (index === 0 || !/^(?: |\\s)$/.test(branch[0] ?? '')) &&
    (index === branches.length - 1 || !/(?:[ %]|\\s)\*?$/.test(branch.join('')));
  return branches.length > 1 && branches.every(isAlternative);
}

function isOperatorAt(constructs: string[], index: number): boolean {
  const before = constructs[index - 1] ?? '';
  const after = constructs.slice(index + 1, index + 10).join('');
  switch (constructs[index]) {
    case '\\+':
      if (before === ' ') return /^[a-z=]/i.test(after);
      return REPEATABLE.test(before) && !DIGIT.test(after);
    case '\\?':
      return before.startsWith('[') && REPEATABLE.test(before);
    case '\\{':
      return /^\d+,?\d*\\\}/.test(after) && (REPEATABLE.test(before) || before === '\\)');
    case '\\1':
      return constructs.includes('\\)');
    default:
      return false;
  }
}
