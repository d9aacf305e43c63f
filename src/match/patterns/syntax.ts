import { type AST, RegExpParser } from '@eslint-community/regexpp';
import { Failure } from '../../failure.ts';

/** Parses by one edition of the language, so that a pattern means the same on every Node. */
export function parse(source: string): AST.Pattern {
  try {
    return new RegExpParser({ ecmaVersion: 2024 }).parsePattern(source, 0, source.length, { unicode: true });
  } catch (error) {
    const cause = (error as Error).message.replace(/^.*: /s, '').toLowerCase();
    throw new Failure(`${cause}; escape the special character with \\, or use -F for plain text`);
  }
}

function childrenOf(node: AST.Node): AST.Node[] {
  if ('alternatives' in node) return node.alternatives;
  if ('elements' in node) return node.elements;
  return 'element' in node ? [node.element] : [];
}

/** The node and all below it, in the order they are written. */
export function nodesOf(node: AST.Node): AST.Node[] {
  return [node, ...childrenOf(node).flatMap(nodesOf)];
}

export function ancestorsOf(node: AST.Node): AST.Node[] {
  return node.parent ? [node.parent, ...ancestorsOf(node.parent)] : [];
}

/** The node's source, with each of its children replaced by what `print` makes of it. */
export function reprint(node: AST.Node, print: (child: AST.Node) => string): string {
  let printed = '';
  let copied = 0;
  for (const child of childrenOf(node)) {
    printed += node.raw.slice(copied, child.start - node.start) + print(child);
    copied = child.end - node.start;
  }
  return printed + node.raw.slice(copied);
}

export function groupsOf(pattern: AST.Pattern): AST.CapturingGroup[] {
  return nodesOf(pattern).filter((node) => node.type === 'CapturingGroup');
}

/** It can match only at the start of a line. */
export function isAnchored(pattern: AST.Pattern): boolean {
  return pattern.alternatives.every(({ elements }) => elements[0]?.raw === '^');
}

export function lineEndsIn(pattern: AST.Pattern): AST.Node[] {
  return nodesOf(pattern).filter((node) => node.type === 'Assertion' && node.kind === 'end');
}

/** The same pattern with its groups numbered. V8 builds a dictionary for each match of named ones, which is slow. */
export function withoutNames(pattern: AST.Pattern): string {
  const groups: unknown[] = groupsOf(pattern);
  const print = (node: AST.Node): string => {
    if (node.type === 'Backreference') return `(?:\\${groups.indexOf(node.resolved) + 1})`;
    if (node.type === 'CapturingGroup') return `(${node.alternatives.map(print).join('|')})`;
    return reprint(node, print);
  };
  return print(pattern);
}

/** Whether it can match without taking a character. `emptyCounts` is for alternatives with nothing in them. */
export function canBeEmpty(node: AST.Node, emptyCounts = true): boolean {
  const can = (child: AST.Node): boolean => canBeEmpty(child, emptyCounts);
  if (node.type === 'Assertion' || node.type === 'Backreference') return true;
  if (node.type === 'Quantifier') return node.min === 0 || can(node.element);
  if (node.type === 'Alternative') return node.elements.length > 0 ? node.elements.every(can) : emptyCounts;
  return 'alternatives' in node && node.alternatives.some(can);
}
