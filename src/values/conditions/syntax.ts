import { Failure } from '../../failure.ts';
import type { FunctionDefinition } from './functions.ts';
import type { Arithmetic, Comparison } from './operators.ts';

/** A part of the condition's text. */
export interface Span {
  start: number;
  end: number;
}

export type Expression = Span &
  (
    | { kind: 'number'; value: number; isDuration?: boolean }
    | { kind: 'name'; name: string }
    | { kind: 'arithmetic'; operator: Arithmetic; left: Expression; right: Expression }
    | Call
  );

export interface Call {
  kind: 'call';
  definition: FunctionDefinition;
  argument: Expression | undefined;
  n: number | undefined;
  target: Expression | undefined;
}

export type Test = Span &
  (
    | { kind: 'comparison'; operator: Comparison; left: Expression; right: Expression }
    | { kind: 'and' | 'or'; left: Test; right: Test }
  );

export type Node = Expression | Test;

export function isTest(node: Node): node is Test {
  return node.kind === 'comparison' || node.kind === 'and' || node.kind === 'or';
}

/** The node and all below it, in the order they are written. */
export function nodesOf(root: Node): Node[] {
  const nodes: Node[] = [];
  const waiting = [root];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    nodes.push(node);
    if ('left' in node) waiting.push(node.right, node.left);
    else if (node.kind === 'call') waiting.push(...[node.target, node.argument].filter((each) => each !== undefined));
  }
  return nodes;
}

const CONTEXT_LENGTH = 35;

/** A mistake at a place in a condition. */
export class ConditionError extends Failure {
  /** Two lines: the text around the place, and a mark under it. */
  readonly excerpt: [string, string];

  constructor(message: string, text: string, { start, end }: Span) {
    super(`at character ${start + 1}, ${message}`);
    const from = Math.max(0, start - CONTEXT_LENGTH);
    const before = `${from > 0 ? '...' : ''}${text.slice(from, start)}`;
    const rest = text.slice(start, start + CONTEXT_LENGTH);
    const shown = `${before}${rest}${start + rest.length < text.length ? '...' : ''}`.replace(/\p{Cc}/gu, ' ');
    this.excerpt = [
      shown,
      ' '.repeat([...before].length) + '^'.repeat(Math.max(1, Math.min(end - start, rest.length))),
    ];
  }
}
