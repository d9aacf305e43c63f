import type { Limit } from '../sample.ts';
import { FUNCTIONS } from './functions.ts';
import { parseCondition } from './parser.ts';
import { type Expression, nodesOf, type Test } from './syntax.ts';

/** One `--stop-if`, `--fail-if` or `--expect`, as it was written. It holds no samples: see Evaluator. */
export class Condition {
  readonly text: string;
  readonly role: 'stop-if' | 'fail-if' | 'expect';
  readonly syntax: Test;
  readonly names: string[];
  /** Those of the names that it reads as numbers. The others are only counted. */
  readonly numericNames: string[];
  /** Those of the numeric names that stand only in `stalled(name)`. */
  readonly onlyTimedNames: string[];
  readonly readsClock: boolean;
  /** How many samples its windows hold together. */
  readonly windowSamples: number;

  constructor(text: string, role: Condition['role']) {
    this.text = text;
    this.role = role;
    this.syntax = parseCondition(text);
    const nodes = nodesOf(this.syntax);
    const calls = nodes.filter((node) => node.kind === 'call');
    const counted = new Set(
      calls.flatMap(({ definition, argument }) => (definition.takes === 'name' ? [argument] : [])),
    );
    const names = nodes.filter((node) => node.kind === 'name');
    this.names = [...new Set(names.map(({ name }) => name))];
    this.numericNames = [...new Set(names.filter((node) => !counted.has(node)).map(({ name }) => name))];
    const timed = new Set(calls.flatMap(({ definition, argument }) => (definition.isTimer ? [argument] : [])));
    const compared = new Set(names.filter((node) => !counted.has(node) && !timed.has(node)).map(({ name }) => name));
    this.onlyTimedNames = this.numericNames.filter((name) => !compared.has(name));
    this.readsClock = calls.some(({ definition }) => definition.readsClock);
    this.windowSamples = calls.reduce((sum, { n = 0 }) => sum + n, 0);
  }

  /** Those that would stop the run. */
  get limits(): Limit[] {
    const { role } = this;
    if (role === 'expect') return [];
    const limit = (side: Expression, other: Expression): Limit[] => {
      if (side.kind === 'call' && side.definition.keepsScale && side.argument) return limit(side.argument, other);
      return side.kind === 'name' && other.kind === 'number' ? [{ name: side.name, value: other.value, role }] : [];
    };
    return nodesOf(this.syntax).flatMap((node) =>
      node.kind === 'comparison' ? [...limit(node.left, node.right), ...limit(node.right, node.left)] : [],
    );
  }

  /** The names for which it matters how often a number comes: those in a window, `count()` or `prev()`. */
  get namesInWindows(): string[] {
    const windows = nodesOf(this.syntax).filter(
      (node) => node.kind === 'call' && (node.definition.countsRepeats || (node.n ?? 1) > 1),
    );
    return [...new Set(windows.flatMap(nodesOf).flatMap((node) => (node.kind === 'name' ? node.name : [])))];
  }

  /** A spread that is 0 at the first sample, and so would end the run there. Only a condition that is nothing else counts. */
  get instantSpread(): string | undefined {
    const { syntax, role } = this;
    if (role !== 'stop-if' || syntax.kind !== 'comparison' || !syntax.operator.startsWith('<')) return undefined;
    const { left } = syntax;
    const isInstant = left.kind === 'call' && left.definition === FUNCTIONS.get('spread') && (left.n ?? 1) === 1;
    return isInstant ? this.text.slice(left.start, left.end) : undefined;
  }

  /** A duration such as `500ms` where no time is measured. It may be meant as the unit of a printed value. */
  get strayDuration(): { written: string; seconds: number } | undefined {
    for (const node of this.readsClock ? [] : nodesOf(this.syntax)) {
      const written = this.text.slice(node.start, node.end);
      const isConverted = node.kind === 'number' && node.isDuration && node.value !== Number.parseFloat(written);
      if (isConverted) return { written, seconds: node.value };
    }
    return undefined;
  }
}
