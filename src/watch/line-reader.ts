import { Failure } from '../failure.ts';
import type { Finding, Findings, Interest } from '../match/findings.ts';
import { LF } from '../match/lines/line-ends.ts';
import type { Passage } from '../match/lines/passage.ts';
import { visibleLines } from '../match/lines/visible-lines.ts';
import { Scanner } from '../match/scanner.ts';
import type { Notices } from '../messages/catalogue.ts';
import type { Plan } from '../plan.ts';
import type { Reason } from '../reasons.ts';
import type { Skipped } from '../sources/source.ts';
import { shortened } from '../text.ts';
import type { Survey, SurveyReader } from '../values/list/survey.ts';
import type { Sampler } from '../values/sampler.ts';
import { ifCompressed } from './hints/compressed.ts';
import type { LogReaders } from './log-readers.ts';
import type { LineSource, RuleEngine } from './rule-engine.ts';

/** A reason to stop, and the place of its line in the chunk that gave it. */
export interface Decision {
  reason: Reason<'matched' | 'failed' | 'error'>;
  start: number;
  end: number;
  /** If the line ended in CR: the bytes of the LF that belongs to it, should one come next. */
  possibleLf?: Buffer | undefined;
}

export interface ReaderParts {
  source: LineSource;
  plan: Plan;
  rules: RuleEngine;
  survey?: Survey | undefined;
  readers: LogReaders;
  notices: Notices;
  /** Asked again after each decision. */
  isJudged(): boolean;
  skipped: Skipped | undefined;
  /** It is a file or stdin. A command may well be meant to print compressed data. */
  mayBeArchive?: boolean;
}

const HEADER_BYTES = 256 * 1024;
const EVERY_LINE: Interest = {
  words: [''],
  ignoreCase: false,
  wantsOthers: () => true,
  linesBefore: () => 0,
  noteSkip() {},
};

/**
 * Reads one source's bytes as lines, from its start or from where it was written anew. The lines are judged one by one
 * as the decisions are taken from it, so each is judged in the phase that the one before has left.
 */
export class LineReader {
  readonly scanner: Scanner;
  private readonly parts: ReaderParts;
  private readonly sampler: Sampler | undefined;
  private readonly surveyReader: SurveyReader | undefined;
  private isAtStart: boolean;
  /** The first bytes are the end of a line that was skipped, so they may look like what they are not. */
  private startsMidLine = false;

  constructor(parts: ReaderParts) {
    const { plan, rules, notices, skipped } = parts;
    const { patterns, encoding, ignoreCase } = plan;
    const { sampler, surveyReader } = parts.readers.of(parts.source.logName?.());
    if (skipped && (sampler || surveyReader)) {
      const head = visibleLines(skipped.head(HEADER_BYTES), encoding);
      for (const reader of [sampler?.reader, surveyReader]) reader?.learnHeaders(head);
    }
    const interest = surveyReader ? EVERY_LINE : sampler && interestOf(sampler, ignoreCase);
    this.parts = parts;
    this.scanner = new Scanner(patterns, { encoding, interest, notices, passes: rules.passesTests });
    this.sampler = sampler;
    this.surveyReader = surveyReader;
    this.isAtStart = !skipped;
    this.startsMidLine = Boolean(interest && skipped?.endsMidLine);
  }

  /** If the patterns take long it stops after a line. The bytes not taken must be pushed next. */
  push(bytes: Buffer): { decisions: Iterable<Decision>; taken: number } {
    const { source, notices, mayBeArchive } = this.parts;
    if (this.isAtStart && mayBeArchive) notices.raise(ifCompressed(bytes, source.name));
    this.isAtStart = false;
    const { findings, taken } = this.scanner.pushSome(bytes);
    const decisions = this.decide(findings, this.startsMidLine);
    this.startsMidLine &&= !bytes.includes(LF);
    return { decisions, taken };
  }

  /** Tests the unfinished line, as far as more text could not undo a match. */
  peek(isSettled: boolean): Iterable<Decision> {
    return this.decide(this.scanner.peek(isSettled), this.startsMidLine);
  }

  /** Tests the unfinished line as a whole one. */
  end(isCutOff: boolean): Iterable<Decision> {
    return this.decide(this.scanner.end(isCutOff), this.startsMidLine);
  }

  /** For where bytes may be missing. Both parts of a line that is cut there may look like what they are not. */
  skipGap(isMidLine: boolean): Iterable<Decision> {
    const decisions = this.end(true);
    this.startsMidLine = isMidLine;
    return decisions;
  }

  private *decide(findings: Findings, startsMidLine: boolean): Iterable<Decision> {
    const { scanner } = this;
    const { source, isJudged } = this.parts;
    const next = (): Decision | undefined => this.nextDecision(findings, startsMidLine);
    for (let decision = next(); decision; decision = next()) {
      yield decision;
      if (!isJudged()) return;
    }
    if (!scanner.tooSlow) return;
    yield { reason: { kind: 'error', failure: tooSlow(scanner.tooSlow, source.name) }, start: 0, end: 0 };
  }

  /** This loop runs much faster outside the generator. */
  private nextDecision(findings: Findings, startsMidLine: boolean): Decision | undefined {
    const { source, rules, survey } = this.parts;
    for (let finding = findings.take(); finding; finding = findings.take()) {
      const { text, matches, isWhole, start } = finding;
      const isFragment = startsMidLine && start === 0;
      if (isWhole && !isFragment && !rules.isLate) this.surveyReader?.read(text);
      if (survey && !rules.isLate && matches.some(({ pattern }) => pattern.role === 'step')) survey.endStep();
      const reason = rules.judge(finding, source, isFragment ? undefined : this.sampler);
      const decision = reason ? this.decisionAt(finding, reason) : this.judgeRun(finding, findings.rest);
      if (decision) return decision;
    }
    return undefined;
  }

  /** Most rows of a table decide nothing, and it is quicker to read them without cutting them out. */
  private judgeRun(last: Finding, passage: Passage | undefined): Decision | undefined {
    const { source, rules } = this.parts;
    const run = passage && !this.surveyReader && last.matches.length === 0 && this.sampler?.reader.runIn(passage);
    const holding = run && rules.tester?.readRun(run, passage);
    if (!passage || !holding || holding.length === 0) return undefined;
    const row = passage.lineAbove();
    const reason = rules.decide(row, holding, source);
    return reason && this.decisionAt(row, reason);
  }

  private decisionAt(finding: Finding, reason: Decision['reason']): Decision {
    return { reason, start: finding.start, end: finding.end, possibleLf: this.scanner.possibleLfAfter(finding) };
  }
}

function interestOf({ words, reader }: Sampler, ignoreCase: boolean): Interest {
  return {
    words,
    ignoreCase,
    wantsOthers: () => reader.needsOtherLines,
    linesBefore: (text) => reader.linesBefore(text),
    noteSkip: () => reader.noteSkip(),
  };
}

function tooSlow({ pattern, line }: NonNullable<Scanner['tooSlow']>, source: string): Failure {
  return new Failure(
    `the pattern /${shortened(pattern.text)}/ takes too long on a line of ${line.length} characters on ${source}; ` +
      'simplify it, or write it without lookaround and backreferences',
  );
}
