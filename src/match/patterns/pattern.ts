import type { AST } from '@eslint-community/regexpp';
import { Failure } from '../../failure.ts';
import { mayBeCutShort } from '../../numbers.ts';
import type { Line } from '../lines/line.ts';
import { escapeLiteral } from './dialect.ts';
import { backtrackingEngine, type Engine, type Found } from './engines.ts';
import { linearEngine } from './linear-engine.ts';
import { type Clue, cluesTo } from './literals.ts';
import { NumberGroup } from './number-group.ts';
import { surely } from './open-ended.ts';
import { refuseMisreadings } from './refusals.ts';
import { groupsOf, lineEndsIn, parse, withoutNames } from './syntax.ts';
import { withWordEdges } from './word-edges.ts';
import { UNBOUNDED, type WorstCase, worstCaseOf } from './worst-case.ts';
import { WrittenPattern } from './written-pattern.ts';

/** The option that a pattern was given to. */
export type Role = 'until' | 'fail-on' | 'ignore' | 'after' | 'step' | 'track';

export type Captures = Found['captures'];

export interface PatternMatch {
  pattern: Pattern;
  captures: Captures;
}

export const NO_MATCHES: readonly PatternMatch[] = [];

/** One `--when`. It may be asked again about the same text, if the search was cut off. */
export interface GroupTest {
  group: string;
  passes(printed: string, nanPasses: boolean): boolean;
}

/** A group that took no part in the match is null. */
export type Groups = Record<string, string | null>;

export interface PatternOptions {
  ignoreCase: boolean;
  fixedStrings: boolean;
  tests: GroupTest[];
}

/** One pattern from the command line, with the `--when` tests that apply to it. */
export class Pattern {
  readonly text: string;
  readonly role: Role;
  readonly ignoreCase: boolean;
  readonly syntax: AST.Pattern;
  readonly clues: Clue[];
  readonly groupNumbers = new Map<string, number>();
  /** A `--track` with the groups `name` and `value`. Each of its matches on a line counts. */
  readonly namesItsValues: boolean;
  /** It has a `$`. */
  readonly looksAtLineEnd: boolean;

  private readonly tests: { capture: number; test: GroupTest }[];
  private readonly numbers: NumberGroup[];
  private worstCase: WorstCase | undefined;
  private forFinished: Engine;
  private forUnfinished: Engine;
  private triedLinearEngine = false;

  constructor(text: string, role: Role, options: PatternOptions) {
    if (text === '') throw new Failure('an empty pattern matches every line; is a shell variable unset?');
    const { syntax, ignoreCase } = new WrittenPattern(options.fixedStrings ? escapeLiteral(text) : text);
    refuseMisreadings(syntax);
    groupsOf(syntax).forEach(({ name }, index) => {
      if (name) this.groupNumbers.set(name, index + 1);
    });

    this.text = text;
    this.role = role;
    this.namesItsValues = role === 'track' && this.groupNumbers.has('name') && this.groupNumbers.has('value');
    this.ignoreCase = ignoreCase || options.ignoreCase;
    this.syntax = parse(withoutNames(withWordEdges(syntax)));
    this.looksAtLineEnd = lineEndsIn(this.syntax).length > 0;
    this.clues = cluesTo(this.syntax.alternatives);
    this.tests = options.tests.flatMap((test) => {
      const capture = this.groupNumbers.get(test.group);
      return capture ? [{ capture, test }] : [];
    });
    this.numbers = this.numberGroups().filter(({ mayBeCut }) => mayBeCut);
    this.forFinished = backtrackingEngine(this.syntax.raw, this.ignoreCase);
    this.forUnfinished = backtrackingEngine(surely(this.syntax), this.ignoreCase);
  }

  /** Those that count: the first, or all if it names its values. */
  matchesOn(line: Line): readonly PatternMatch[] {
    let found = this.find(line);
    if (!found) return NO_MATCHES;
    const matches = [{ pattern: this, captures: found.captures }];
    while (this.namesItsValues) {
      found = this.find(line, Math.max(found.end, found.start + 1));
      if (!found) break;
      matches.push({ pattern: this, captures: found.captures });
    }
    return matches;
  }

  /** The first match on the line that passes the tests. */
  find({ text, from, extent }: Line, start = from): Found | undefined {
    if (extent !== 'finished' && (this.role === 'track' || this.role === 'step')) return undefined;
    const hasTests = this.tests.length > 0;
    if (hasTests && extent === 'prompt') return undefined;
    const engine = extent === 'finished' ? this.forFinished : this.forUnfinished;
    for (let at = start; at <= text.length; ) {
      const found = engine.search(text, at);
      // A number at the edge of a slice may be cut short. The next slice has it whole.
      if (!found || (hasTests && extent === 'slice' && mayBeCutShort(text, found.end))) break;
      for (const number of this.numbers) number.complete(text, found, engine);
      if (this.passesTests(found)) return found;
      at = Math.max(found.end, at + 1);
    }
    return undefined;
  }

  /** The most steps that a line of this length can take. */
  mostStepsOn(length: number): number {
    this.worstCase ??= worstCaseOf(this.syntax);
    return this.worstCase.factor * (length + 1) ** this.worstCase.degree;
  }

  /** Moves to the engine that no line can slow down. False if that was tried before, or it cannot run this pattern. */
  switchToLinearEngine(): boolean {
    const wanted = [...this.groupNumbers.values()];
    const engine = this.triedLinearEngine ? undefined : linearEngine(this.syntax, this.ignoreCase, wanted);
    this.triedLinearEngine = true;
    if (!engine) return false;
    // Its only assertions about what follows are $ and \b, so only a match that reaches the end can be undone.
    const looksAhead = surely(this.syntax) !== this.syntax.raw;
    this.worstCase = UNBOUNDED;
    this.forFinished = engine;
    this.forUnfinished = {
      ...engine,
      search(text, from) {
        const found = engine.search(text, from);
        return looksAhead && found?.end === text.length ? undefined : found;
      },
    };
    return true;
  }

  private numberGroups(): NumberGroup[] {
    const tracked = this.role === 'track' ? [...this.groupNumbers] : [];
    const captures = new Set([
      ...this.tests.map(({ capture }) => capture),
      ...tracked.flatMap(([name, capture]) => (this.namesItsValues && name === 'name' ? [] : capture)),
    ]);
    return groupsOf(this.syntax).flatMap((group, index) =>
      captures.has(index + 1) ? new NumberGroup(group, index + 1, this.ignoreCase) : [],
    );
  }

  private passesTests({ captures }: Found): boolean {
    for (const { capture, test } of this.tests) {
      if (!test.passes(captures[capture] ?? '', this.role === 'fail-on')) return false;
    }
    return true;
  }

  groupsIn(captures: Captures): Groups {
    return Object.fromEntries([...this.groupNumbers].map(([name, number]) => [name, captures[number] ?? null]));
  }
}
