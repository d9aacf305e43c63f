import type { AST } from '@eslint-community/regexpp';
import { Failure } from '../../failure.ts';
import { mayBeCutShort } from '../../numbers.ts';
import type { Line } from '../lines/line.ts';
import { escapeLiteral } from './dialect.ts';
import { backtrackingEngine, type Engine, type Found } from './engines.ts';
import { linearEngine } from './linear-engine.ts';
import { type Clue, cluesTo, sureText } from './literals.ts';
import { NumberGroup } from './number-group.ts';
import { surely } from './open-ended.ts';
import { refuseMisreadings } from './refusals.ts';
import { groupsOf, isAnchored, lineEndsIn, parse, withoutNames } from './syntax.ts';
import { withWordEdges } from './word-edges.ts';
import { UNBOUNDED, type WorstCase, worstCaseOf } from './worst-case.ts';
import { WrittenPattern } from './written-pattern.ts';

/** The option that a pattern was given to. `cannot-save` is a profile's comment `# Cannot save after`. */
export type Role = 'until' | 'fail-on' | 'ignore' | 'after' | 'step' | 'reset' | 'track' | 'cannot-save';

/** These serve the conditions. They need a whole line, and decide nothing themselves. */
export function servesConditions(role: Role): boolean {
  return role === 'track' || role === 'step' || role === 'reset';
}

export type Captures = Found['captures'];

export interface PatternMatch {
  pattern: Pattern;
  captures: Captures;
}

/** A group of a `--track` that holds a value. */
export interface TrackedGroup {
  /** The value's name, or the number of the group that holds it. */
  name: string | number;
  capture: number;
}

export const NO_MATCHES: readonly PatternMatch[] = [];

/** Applies `--when` to a match of a tested pattern. */
export type Passes = (match: PatternMatch, line: Line) => boolean;

/** A group that took no part in the match is null. */
export type Groups = Record<string, string | null>;

export interface PatternOptions {
  ignoreCase: boolean;
  fixedStrings?: boolean;
  isFromProfile?: boolean;
  /** The groups that `--when` tests. */
  testedGroups?: string[];
}

/** One pattern from the command line or a profile. */
export class Pattern {
  readonly text: string;
  readonly role: Role;
  readonly ignoreCase: boolean;
  readonly fixedStrings: boolean;
  /** A profile serves many kinds of run, so it is no mistake if this never matches. */
  readonly isFromProfile: boolean;
  readonly syntax: AST.Pattern;
  readonly clues: Clue[];
  readonly groupNumbers = new Map<string, number>();
  /** A `--track` with the groups `name` and `value`. Each of its matches on a line counts. */
  readonly namesItsValues: boolean;
  readonly trackedGroups: TrackedGroup[];
  /** `--when` tests one of its groups, so any of its matches on a line may be the one that counts. */
  readonly isTested: boolean;
  /** It has a `$`. */
  readonly looksAtLineEnd: boolean;

  /** A line without this is ruled out in a third of the time that the engine would take. */
  private readonly sureText: string;
  private readonly numbers: NumberGroup[];
  private readonly mayCountAgain: boolean;
  private worstCase: WorstCase | undefined;
  private forFinished: Engine;
  private forUnfinished: Engine;
  private triedLinearEngine = false;

  constructor(text: string, role: Role, options: PatternOptions) {
    const { testedGroups = [] } = options;
    if (text === '') throw new Failure('an empty pattern matches every line; is a shell variable unset?');
    const { syntax, ignoreCase } = new WrittenPattern(options.fixedStrings ? escapeLiteral(text) : text);
    refuseMisreadings(syntax);
    groupsOf(syntax).forEach(({ name }, index) => {
      if (name) this.groupNumbers.set(name, index + 1);
    });

    this.text = text;
    this.role = role;
    this.fixedStrings = options.fixedStrings ?? false;
    this.isFromProfile = options.isFromProfile ?? false;
    this.namesItsValues = role === 'track' && this.groupNumbers.has('name') && this.groupNumbers.has('value');
    this.trackedGroups =
      role === 'track' ? withSharedCaptures(trackedGroupsOf(this.groupNumbers, this.namesItsValues), syntax) : [];
    this.ignoreCase = ignoreCase || options.ignoreCase;
    this.syntax = parse(withoutNames(withWordEdges(syntax)));
    this.looksAtLineEnd = lineEndsIn(this.syntax).length > 0;
    this.clues = cluesTo(this.syntax.alternatives);
    this.sureText = this.ignoreCase ? '' : sureText(this.clues);
    this.isTested = testedGroups.some((group) => this.groupNumbers.has(group));
    this.mayCountAgain = (this.namesItsValues || this.isTested) && !isAnchored(this.syntax);
    this.numbers = this.numberGroups(testedGroups).filter(({ mayBeCut }) => mayBeCut);
    this.forFinished = backtrackingEngine(this.syntax.raw, this.ignoreCase);
    this.forUnfinished = backtrackingEngine(surely(this.syntax), this.ignoreCase);
  }

  /** Those that may count: the first, or all if it names its values or is tested. */
  matchesOn(line: Line): readonly PatternMatch[] {
    let found = this.findIfLikely(line, line.from);
    if (!found) return NO_MATCHES;
    const matches = [{ pattern: this, captures: found.captures }];
    while (this.mayCountAgain) {
      found = this.findIfLikely(line, Math.max(found.end, found.start + 1));
      if (!found) break;
      matches.push({ pattern: this, captures: found.captures });
    }
    return matches;
  }

  find({ text, from, extent, isSettled }: Line, start = from): Found | undefined {
    if (extent !== 'finished' && servesConditions(this.role)) return undefined;
    if (start > text.length || (this.isTested && extent === 'prompt')) return undefined;
    const engine = extent === 'finished' ? this.forFinished : this.forUnfinished;
    const found = engine.search(text, start);
    // A number at the edge of a slice may be cut short. The next slice has it whole.
    if (!found || (this.isTested && extent === 'slice' && mayBeCutShort(text, found.end))) return undefined;
    if (extent === 'prompt' && !isSettled && this.hasGroupAtEnd(text, found)) return undefined;
    for (const number of this.numbers) number.complete(text, found, engine);
    return found;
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

  /** To look for the text that every match has is quicker than to run the pattern. */
  private findIfLikely(line: Line, start: number): Found | undefined {
    return line.text.includes(this.sureText, start) ? this.find(line, start) : undefined;
  }

  private numberGroups(testedGroups: string[]): NumberGroup[] {
    const tracked = this.trackedGroups.map(({ capture }) => capture);
    const captures = new Set(this.role === 'track' ? tracked : testedGroups.map((name) => this.groupNumbers.get(name)));
    return groupsOf(this.syntax).flatMap((group, index) =>
      captures.has(index + 1) ? new NumberGroup(group, index + 1, this.ignoreCase) : [],
    );
  }

  /** An `--ignore` does not wait for its groups, since nobody reads them and the line would count meanwhile. */
  private hasGroupAtEnd(text: string, { end, captures }: Found): boolean {
    const groups = this.role === 'ignore' ? [] : Object.values(this.groupsIn(captures));
    return end === text.length && groups.some((group) => group !== null && text.endsWith(group));
  }

  groupsIn(captures: Captures): Groups {
    return Object.fromEntries([...this.groupNumbers].map(([name, number]) => [name, captures[number] ?? null]));
  }
}

/** Two names for one text, as in `(?<a>(?<b>\S+))`, take it from one capture, so that its number is read once. */
function withSharedCaptures(tracked: TrackedGroup[], syntax: AST.Pattern): TrackedGroup[] {
  const groups = groupsOf(syntax);
  const outermost = (capture: number): number => {
    const outer = tracked.find((each) => isAllOf(groups[each.capture - 1], groups[capture - 1]));
    return outer ? outermost(outer.capture) : capture;
  };
  return tracked.map(({ name, capture }) => ({ name, capture: outermost(capture) }));
}

function isAllOf(outer: AST.CapturingGroup | undefined, inner: AST.CapturingGroup | undefined): boolean {
  return outer?.alternatives.length === 1 && outer.alternatives[0]?.raw === inner?.raw;
}

function trackedGroupsOf(groupNumbers: Map<string, number>, namesItsValues: boolean): TrackedGroup[] {
  return [...groupNumbers].flatMap(([name, capture]): TrackedGroup | [] => {
    if (namesItsValues && name === 'value') return { name: groupNumbers.get('name') as number, capture };
    return namesItsValues && name === 'name' ? [] : { name, capture };
  });
}
