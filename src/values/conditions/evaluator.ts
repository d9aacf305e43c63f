import type { Series } from '../series.ts';
import type { Condition } from './condition.ts';
import { ARITHMETIC, comparer } from './operators.ts';
import type { Call, Expression, Test } from './syntax.ts';
import { type Clock, constant, joined, latest, type Term, windowed } from './terms.ts';

/** A condition at work: its tree of terms, each with its own window. */
export class Evaluator {
  readonly condition: Condition;
  /** The result of the latest test. */
  holds = false;

  private readonly seriesOf: (name: string) => Series;
  private readonly clock: Clock;
  private readonly sides: Term[] = [];
  /** The sides that are more than a name or a number, by their text. */
  private readonly worked = new Map<string, Term>();
  private readonly check: () => boolean;

  constructor(condition: Condition, seriesOf: (name: string) => Series, clock: Clock) {
    this.condition = condition;
    this.seriesOf = seriesOf;
    this.clock = clock;
    this.check = this.compileTest(condition.syntax);
  }

  /** Takes in what a line gave. Returns whether that was anything for this condition. */
  update(line: number): boolean {
    let hasSample = false;
    for (const side of this.sides) hasSample = side.update(line) || hasSample;
    return hasSample;
  }

  test(): boolean {
    this.holds = this.check();
    return this.holds;
  }

  reset(): void {
    for (const side of this.sides) side.reset();
  }

  /** What each function and sum that it compares comes to now. */
  workings(): [text: string, value: number | undefined][] {
    return [...this.worked].map(([text, term]) => [text, term.read()]);
  }

  private compileTest(test: Test): () => boolean {
    if (test.kind !== 'comparison') {
      const [left, right] = [this.compileTest(test.left), this.compileTest(test.right)];
      return test.kind === 'and' ? () => left() && right() : () => left() || right();
    }
    const [left, right] = [this.compileSide(test.left), this.compileSide(test.right)];
    const compare = comparer(test.operator, this.condition.role === 'fail-if');
    return () => {
      const a = left.read();
      const b = right.read();
      if (a === undefined || b === undefined) return false;
      // Two equal infinities count as NaN too, or a run that has blown up would look as if it had settled.
      return compare(Number.isNaN(a - b) ? Number.NaN : a, b);
    };
  }

  private compileSide(side: Expression): Term {
    const term = this.compile(side);
    if (side.kind !== 'number') this.sides.push(term);
    if (side.kind !== 'number' && side.kind !== 'name')
      this.worked.set(this.condition.text.slice(side.start, side.end), term);
    return term;
  }

  private compile(expression: Expression): Term {
    switch (expression.kind) {
      case 'number':
        return constant(expression.value);
      case 'name':
        return latest(this.seriesOf(expression.name));
      case 'arithmetic':
        return joined(this.compile(expression.left), this.compile(expression.right), ARITHMETIC[expression.operator]);
      case 'call':
        return this.compileCall(expression);
    }
  }

  /** The parser has checked that the arguments fit. */
  private compileCall({ definition, argument, n, target }: Call): Term {
    switch (definition.takes) {
      case '':
        return definition.create(this.clock);
      case 'name':
        return definition.create(this.seriesOf((argument as { name: string }).name));
      case 'x':
        return definition.create(this.compile(argument as Expression), this.clock);
      case 'x, target':
        return definition.create(this.compile(argument as Expression), this.compile(target as Expression), this.clock);
      case 'x, n':
        return windowed(this.compile(argument as Expression), definition.create(n));
    }
  }
}
