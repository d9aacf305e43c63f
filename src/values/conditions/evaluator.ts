import type { SteadyValue } from '../sample.ts';
import type { Series } from '../series.ts';
import type { Condition } from './condition.ts';
import { ARITHMETIC, comparer } from './operators.ts';
import type { SteadyWindow } from './steady/steady-window.ts';
import type { Call, Expression, Test } from './syntax.ts';
import { type Clock, constant, type HeldTerm, held, joined, latest, type Term, windowed } from './terms.ts';

interface CompiledTest {
  /** False also while it is unknown. */
  holds(): boolean;
  isKnown(): boolean;
}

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
  /** What the clock's tests see of the values, if they must not see half a step. */
  private readonly heldTerms: HeldTerm[] = [];
  private heldPrinted: (string | null)[] | undefined;
  private readonly steadyWindows = new Map<Expression, SteadyWindow>();
  private readonly compiled: CompiledTest;
  private hasBeenKnown = false;

  constructor(condition: Condition, seriesOf: (name: string) => Series, clock: Clock, hasSteps = false) {
    this.condition = condition;
    this.seriesOf = seriesOf;
    this.clock = clock;
    this.heldPrinted = hasSteps && condition.readsClock ? [] : undefined;
    this.compiled = this.compileTest(condition.syntax);
  }

  /** Takes in what a line gave. Returns whether that was anything for this condition. */
  update(line: number): boolean {
    let hasSample = false;
    for (let at = 0; at < this.sides.length; at++) hasSample = (this.sides[at] as Term).update(line) || hasSample;
    return hasSample;
  }

  /** For a line that gave it a sample, or that ends a step. */
  test(): boolean {
    if (this.heldPrinted) {
      for (const term of this.heldTerms) term.refresh();
      this.heldPrinted = this.latestPrinted();
    }
    return this.retest();
  }

  /** For the clock. Under `--step`, it sees the values of the last test. */
  retest(): boolean {
    this.holds = this.compiled.holds();
    this.hasBeenKnown ||= this.holds || this.compiled.isKnown();
    return this.holds;
  }

  /** Whether some value that it needs has been unknown at every test, so that it could not have held. */
  get wasNeverKnown(): boolean {
    return !this.hasBeenKnown && !this.compiled.isKnown();
  }

  reset(): void {
    for (const side of this.sides) side.reset();
    this.heldPrinted &&= [];
    this.holds = false;
  }

  /** Each of its names, with the sample that it sees, as that was printed. */
  printed(): Record<string, string | null> {
    const texts = this.heldPrinted ?? this.latestPrinted();
    return Object.fromEntries(this.condition.names.map((name, at) => [name, texts[at] ?? null]));
  }

  /** What each function and sum that it compares comes to now. */
  workings(): [text: string, value: number | undefined][] {
    return [...this.worked].map(([text, term]) => [text, term.read()]);
  }

  steadyValues(): SteadyValue[] {
    return [...this.steadyWindows].map(([argument, window]) => {
      const series = argument.kind === 'name' ? this.seriesOf(argument.name) : undefined;
      const name = series?.name ?? this.condition.text.slice(argument.start, argument.end);
      // A name may have had samples before --after, which the report and the plot count too.
      return { name, isExpression: !series, steady: window.finding(series?.count ?? window.given) };
    });
  }

  private latestPrinted(): (string | null)[] {
    return this.condition.names.map((name) => this.seriesOf(name).printed);
  }

  private compileTest(test: Test): CompiledTest {
    if (test.kind !== 'comparison') {
      const [left, right] = [this.compileTest(test.left), this.compileTest(test.right)];
      return test.kind === 'and' ? both(left, right) : either(left, right);
    }
    const [left, right] = [this.compileSide(test.left), this.compileSide(test.right)];
    const compare = comparer(test.operator, this.condition.role === 'fail-if');
    const holds = (): boolean => {
      const a = left.read();
      const b = right.read();
      if (a === undefined || b === undefined) return false;
      // Two equal infinities count as NaN too, or a run that has blown up would look as if it had settled.
      return compare(Number.isNaN(a - b) ? Number.NaN : a, b);
    };
    return { holds, isKnown: () => left.read() !== undefined && right.read() !== undefined };
  }

  private compileSide(side: Expression): Term {
    const term = this.compile(side, this.heldPrinted !== undefined);
    if (side.kind !== 'number') this.sides.push(term);
    if (side.kind !== 'number' && side.kind !== 'name')
      this.worked.set(this.condition.text.slice(side.start, side.end), term);
    return term;
  }

  private compile(expression: Expression, isHeld = false): Term {
    if (isHeld && standsForSamples(expression)) {
      const term = held(this.compile(expression));
      this.heldTerms.push(term);
      return term;
    }
    switch (expression.kind) {
      case 'number':
        return constant(expression.value);
      case 'name':
        return latest(this.seriesOf(expression.name));
      case 'arithmetic': {
        const { left, right, operator } = expression;
        return joined(this.compile(left, isHeld), this.compile(right, isHeld), ARITHMETIC[operator]);
      }
      case 'call': {
        const term = this.compileCall(expression, isHeld);
        if (term.steadyWindow) this.steadyWindows.set(expression.argument as Expression, term.steadyWindow);
        return term;
      }
    }
  }

  /** The parser has checked that the arguments fit. */
  private compileCall({ definition, argument, n, target }: Call, isHeld: boolean): Term {
    switch (definition.takes) {
      case '':
        return definition.create(this.clock);
      case 'name':
        return definition.create(this.seriesOf((argument as { name: string }).name));
      case 'x':
        return definition.create(this.compile(argument as Expression, isHeld && !definition.isTimer), this.clock);
      case 'x, target':
        return definition.create(this.compile(argument as Expression), this.compile(target as Expression), this.clock);
      case 'x, n':
        return windowed(this.compile(argument as Expression), definition.create(n));
    }
  }
}

/** One side that is known not to hold settles it, as in `count(x) > 100 and max(x, 100) > 9` before the 100th sample. */
function both(left: CompiledTest, right: CompiledTest): CompiledTest {
  const sides = [left, right];
  return {
    holds: () => left.holds() && right.holds(),
    isKnown: () => sides.every((side) => side.isKnown()) || sides.some((side) => side.isKnown() && !side.holds()),
  };
}

function either(left: CompiledTest, right: CompiledTest): CompiledTest {
  return { holds: () => left.holds() || right.holds(), isKnown: () => left.isKnown() && right.isKnown() };
}

/** A name, or a function that remembers samples. A sum or a plain function may have a timer in it, which must run on. */
function standsForSamples(expression: Expression): boolean {
  if (expression.kind !== 'call') return expression.kind === 'name';
  return !expression.definition.isPlain && !expression.definition.isTimer;
}
