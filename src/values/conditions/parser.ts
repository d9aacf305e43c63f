import { quotedName } from '../../text.ts';
import { nearest } from '../names.ts';
import { FUNCTIONS, signatureOf } from './functions.ts';
import { type Arithmetic, isComparison } from './operators.ts';
import { ConditionError, type Expression, isTest, type Node, nodesOf, type Span, type Test } from './syntax.ts';
import { type Token, tokensOf } from './tokens.ts';

const MAX_LENGTH = 4096;
const MAX_DEPTH = 64;
const MAX_WINDOW = 1_000_000;

/** Throws a ConditionError, which marks the place and gives the fix. */
export function parseCondition(text: string): Test {
  if (text.length > MAX_LENGTH) {
    const message = 'the condition passes its limit of 4,096 characters; split it into several';
    throw new ConditionError(message, text, { start: MAX_LENGTH, end: text.length });
  }
  return new Parser(text).whole();
}

/** For `--show`. Several words with nothing between them can only be one name, so here they need no quotes. */
export function parseName(text: string): string {
  const tokens = tokensOf(text).slice(0, -1);
  const names = tokens.flatMap((token) => ('name' in token ? token.name : []));
  const isOneName = tokens.length === 1 || tokens.every(({ kind }) => kind === 'word');
  if (names.length > 0 && isOneName) return names.join(' ');
  const fix = text.trim()
    ? `if this is one, put it in quotes: ${quotedName(text.trim())}`
    : 'is a shell variable unset?';
  throw new ConditionError(`it takes a name; ${fix}`, text, { start: 0, end: text.length });
}

/** One method for each level of precedence, the loosest first. Brackets may hold a number or a test. */
class Parser {
  private readonly text: string;
  private readonly tokens: Token[];
  private at = 0;
  private depth = 0;

  constructor(text: string) {
    this.text = text;
    this.tokens = tokensOf(text);
  }

  whole(): Test {
    if (this.next.kind === 'end') this.refuse('the condition is empty; is a shell variable unset?');
    const node = this.logic('or');
    if (this.at < this.tokens.length - 1) this.refuseLeftover();
    if (!isTest(node)) {
      this.refuse(`nothing is compared; add a limit, as in x < 1e-6, or use --until or --fail-on for text`, node);
    }
    if (!nodesOf(node).some((part) => part.kind === 'name' || (part.kind === 'call' && part.definition.readsClock))) {
      this.refuse('it has no name in it, so it would never be tested; is a shell variable unset?', node);
    }
    return node;
  }

  private logic(kind: 'or' | 'and'): Node {
    const operand = (): Node => (kind === 'or' ? this.logic('and') : this.comparison());
    let left = operand();
    while (this.take(kind)) {
      const right = operand();
      left = { kind, left: this.asTest(left), right: this.asTest(right), start: left.start, end: right.end };
    }
    return left;
  }

  private comparison(): Node {
    const left = this.arithmetic(['+', '-']);
    const operator = this.next.text;
    if (!isComparison(operator)) return left;
    this.at++;
    const right = this.arithmetic(['+', '-']);
    if (isComparison(this.next.text)) {
      const [first, second] = [this.text.slice(left.start, right.end), this.text.slice(right.start).trim()];
      this.refuse(`comparisons cannot be chained; write ${first} and ${second}`);
    }
    const sides = { left: this.asNumber(left), right: this.asNumber(right) };
    return { kind: 'comparison', operator, ...sides, start: left.start, end: right.end };
  }

  private arithmetic(operators: Arithmetic[]): Node {
    const operand = (): Node => (operators.includes('+') ? this.arithmetic(['*', '/']) : this.signed());
    for (let left = operand(); ; ) {
      const operator = operators.find((each) => this.take(each));
      if (!operator) return left;
      const right = this.asNumber(operand());
      left = { kind: 'arithmetic', operator, left: this.asNumber(left), right, start: left.start, end: right.end };
    }
  }

  private signed(): Node {
    const { start } = this.next;
    let value = 1;
    while (this.take('+') || this.take('-')) if (this.tokens[this.at - 1]?.text === '-') value = -value;
    const node = this.primary();
    const span = { start, end: node.end };
    if (value === 1) return node;
    if (node.kind === 'number') return { ...node, ...span, value: -node.value };
    return {
      kind: 'arithmetic',
      operator: '*',
      left: { kind: 'number', value, ...span },
      right: this.asNumber(node),
      ...span,
    };
  }

  private primary(): Node {
    const token = this.next;
    if (token.text === '(') return { ...this.inBrackets(() => this.logic('or')), ...this.since(token) };
    if (token.kind === 'end')
      this.refuse('the condition ends too soon; add a name or a number (is a shell variable unset?)');
    if (token.kind === 'symbol') this.refuse(`a name or a number is missing before ${token.text}; add one`);
    this.at++;
    const span = this.since(token);
    if (token.kind === 'number') return { kind: 'number', value: token.value, isDuration: token.isDuration, ...span };
    if (token.kind === 'word' && this.next.text === '(') return this.call(token);
    if (token.kind === 'word' && /^(?:nan|inf|infinity)$/i.test(token.text)) {
      this.refuse(
        `${token.text} cannot be compared with; --fail-if 'abs(x) > 1e300' holds for NaN and infinity`,
        token,
      );
    }
    return { kind: 'name', name: 'name' in token ? token.name : '', ...span };
  }

  private call(name: Token): Expression {
    const definition = FUNCTIONS.get(name.text) ?? this.refuseFunction(name);
    const [argument, second, extra] = this.inBrackets(() => {
      const all: Expression[] = [];
      if (this.next.text === ')') return all;
      do all.push(this.asNumber(this.logic('or')));
      while (this.take(','));
      return all;
    });
    const span = this.since(name);
    const { takes, isPlain, leastN = 1 } = definition;
    const fitsSecond = takes === 'x, n' || Boolean(second) === (takes === 'x, target');
    const fits = takes === '' ? !argument : argument && !extra && fitsSecond;
    if (!fits || (takes === 'name' && argument?.kind !== 'name')) {
      this.refuse(`these are the wrong arguments; write ${signatureOf(name.text)}`, span);
    }
    if (argument && !isPlain && !hasName(argument)) {
      const isSwapped = takes === 'x, n' && second;
      this.refuse(
        isSwapped ? 'n comes second; put a name first' : `${name.text} needs samples; put a name in it`,
        argument,
      );
    }
    const [n, target] = takes === 'x, n' ? [second && this.asCount(second, leastN)] : [undefined, second];
    return { kind: 'call', definition, argument, n, target, ...span };
  }

  private inBrackets<T>(parse: () => T): T {
    const opening = this.next;
    if (++this.depth > MAX_DEPTH) this.refuse(`brackets are more than ${MAX_DEPTH} deep; leave some out`);
    this.at++;
    const inside = parse();
    if (this.next.kind === 'end') this.refuse('this bracket is never closed; add )', opening);
    if (!this.take(')')) this.refuseLeftover();
    this.depth--;
    return inside;
  }

  private asCount(node: Expression, least: number): number {
    if (node.kind !== 'number' || node.isDuration || !Number.isInteger(node.value) || node.value < least) {
      return this.refuse(`n is a number of samples; write a whole number from ${least} up`, node);
    }
    return node.value > MAX_WINDOW ? this.refuse('n is above 1,000,000; lower it, or leave it out', node) : node.value;
  }

  private asNumber(node: Node): Expression {
    return isTest(node)
      ? this.refuse('a comparison is no number; move it out, and join it with and or or', node)
      : node;
  }

  private asTest(node: Node): Test {
    return isTest(node) ? node : this.refuse('nothing is compared; give each side of and or or its own limit', node);
  }

  private refuseFunction(name: Token): never {
    const [meant] = nearest(name.text, [...FUNCTIONS.keys()]);
    const known = `the functions are ${[...FUNCTIONS.keys()].join(', ')}; a name with brackets goes in quotes`;
    return this.refuse(`${name.text} is no function; ${meant ? `did you mean ${signatureOf(meant)}?` : known}`, name);
  }

  private refuseLeftover(): never {
    const [before, token] = [this.tokens[this.at - 1], this.next];
    if (token.text === ')') this.refuse('this bracket was never opened; remove it');
    if (token.text === ',')
      this.refuse('a comma has no meaning here; write 0.5 or 1000, and join comparisons with and or or');
    if (before?.text.toLowerCase() === 'not') this.refuse('there is no "not"; turn the comparison round', before);
    if (before?.kind === 'word' && token.kind === 'word') {
      const words = /^[^<>=!(),*/+-]*?(?= *(?:[<>=!(),*/+-]|$))/.exec(this.text.slice(before.start))?.[0];
      this.refuse(`an operator is missing; if it is one name, put it in quotes: "${words}"`);
    }
    return this.refuse(`an operator is missing before ${token.text}; add one such as *, < or and, or leave a unit out`);
  }

  private get next(): Token {
    return this.tokens[this.at] as Token;
  }

  private take(symbol: string): boolean {
    const found = this.next.kind === 'symbol' && this.next.text === symbol;
    if (found) this.at++;
    return found;
  }

  /** From this token to the last that was taken. */
  private since({ start }: Token): Span {
    return { start, end: this.tokens[this.at - 1]?.end ?? start };
  }

  private refuse(message: string, place: Span = this.next): never {
    throw new ConditionError(message, this.text, place);
  }
}

function hasName(expression: Expression): boolean {
  return nodesOf(expression).some(({ kind }) => kind === 'name');
}
