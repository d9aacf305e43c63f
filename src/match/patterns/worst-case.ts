import type { AST } from '@eslint-community/regexpp';
import { asciiMembersOf } from './members.ts';
import { isSingle, type Neighbour, neighboursOf, type Single } from './neighbours.ts';
import { ancestorsOf, isAnchored, nodesOf } from './syntax.ts';

/** Backtracking takes about `factor * length ** degree` steps on a line, at the most. It may be infinite. */
export interface WorstCase {
  factor: number;
  degree: number;
}

export const UNBOUNDED: WorstCase = { factor: Infinity, degree: 1 };
const ONE_WAY: WorstCase = { factor: 1, degree: 0 };

export function worstCaseOf(pattern: AST.Pattern): WorstCase {
  const { factor, degree } = waysThrough(pattern);
  const hasOneStart = isAnchored(pattern);
  const repeats = nodesOf(pattern)
    .filter(isOpenRepeat)
    .filter((repeat) => !endsPattern(repeat));
  // Each way is tried at each start, and may then read to the end of the line.
  const readsAgain = repeats.length > 0 && (degree > 0 || !(hasOneStart || repeats.every(stopsAtNextStart)));
  return {
    factor: factor * pattern.raw.length,
    degree: readsAgain ? degree + (hasOneStart ? 1 : 2) : 1,
  };
}

function waysThrough(node: AST.Node): WorstCase {
  if (node.type === 'Backreference') return UNBOUNDED;
  if (node.type === 'Alternative') return node.elements.map(waysThrough).reduce(inSequence, ONE_WAY);
  if ('alternatives' in node) return node.alternatives.map(waysThrough).reduce(either);
  if (node.type !== 'Quantifier') return ONE_WAY;
  if (!isSingle(node.element)) return node.max > 1 ? UNBOUNDED : either(waysThrough(node.element), ONE_WAY);
  if (node.max < Infinity) return { factor: node.max + 1, degree: 0 };
  return { factor: Math.max(1, node.min), degree: endsPattern(node) || hasOneEnd(node) ? 0 : 1 };
}

function inSequence(a: WorstCase, b: WorstCase): WorstCase {
  return { factor: a.factor * b.factor, degree: a.degree + b.degree };
}

function either(a: WorstCase, b: WorstCase): WorstCase {
  return { factor: a.factor + b.factor, degree: Math.max(a.degree, b.degree) };
}

function isOpenRepeat(node: AST.Node): node is AST.Quantifier {
  return node.type === 'Quantifier' && node.max === Infinity;
}

/** Nothing can fail after it, so it never gives back what it took. */
function endsPattern(repeat: AST.Quantifier): boolean {
  const around = ancestorsOf(repeat);
  return /^\)*$/.test(around.at(-1)?.raw.slice(repeat.end) ?? '') && !around.some(({ type }) => type === 'Assertion');
}

/** As in `\d+ `: what follows cannot match where the repeat could have gone on. */
function hasOneEnd(repeat: AST.Quantifier): boolean {
  const looksAround = nodesOf(ancestorsOf(repeat).at(-1) ?? repeat).some(
    (node) => node.type === 'Assertion' && 'alternatives' in node,
  );
  const isApart = (next: Neighbour): boolean =>
    next === 'nothing' || (next !== 'anything' && areApart(repeat.element, next));
  return !looksAround && neighboursOf(repeat, 'after').every(isApart);
}

/** As in `step \d+`: the repeat cannot run over the text that the pattern starts with. */
function stopsAtNextStart(repeat: AST.Quantifier): boolean {
  const { elements } = ancestorsOf(repeat).at(-2) as AST.Alternative;
  const start = elements.slice(
    0,
    Math.max(
      0,
      elements.findIndex((element) => !isSingle(element)),
    ),
  );
  return start.some((element) => areApart(repeat.element, element));
}

/** Whether no character matches both, with or without regard to case. One must be plain ASCII, to tell that cheaply. */
function areApart(a: AST.Node, b: AST.Node): boolean {
  const isAscii = ({ raw }: AST.Node): boolean => /^(?:\\[d.+]|\[(?!\^)(?:\\d|[ -[\]-~])+\]|(?!\.)[ -~])$/.test(raw);
  if (!isSingle(a) || !isSingle(b) || !(isAscii(a) || isAscii(b))) return false;
  const members = (node: Single): string[] => [...asciiMembersOf(node, false), ...asciiMembersOf(node, true)];
  const taken = new Set(members(a));
  return !members(b).some((character) => taken.has(character));
}
