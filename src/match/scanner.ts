import type { Notices } from '../messages/catalogue.ts';
import { type Batch, type Finding, Findings, type Interest } from './findings.ts';
import { LineMatcher } from './line-matcher.ts';
import { type Encoding, unitsIn } from './lines/encoding.ts';
import type { Gap } from './lines/gap.ts';
import type { Line } from './lines/line.ts';
import { wholeLinesIn } from './lines/line-ends.ts';
import { hasMove } from './lines/moves.ts';
import { CHEAP_STRING_LENGTH, SLICE_SIZES, type SliceSizes } from './lines/open-line.ts';
import { type Piece, type Take, visibleTextOf } from './lines/piece.ts';
import { guess, sniff } from './lines/sniff.ts';
import { Splitter, type Splitting } from './lines/splitter.ts';
import { cluesToText } from './patterns/literals.ts';
import { type Passes, type Pattern, servesConditions } from './patterns/pattern.ts';
import { BULK_BYTES, Prefilter } from './prefilter/prefilter.ts';
import { Sweep } from './prefilter/sweep.ts';
import { TrailingBlanks } from './trailing-blanks.ts';

export interface ScanOptions {
  encoding?: Encoding | undefined;
  interest?: Interest | undefined;
  slices?: SliceSizes | undefined;
  /** Told, once for each pattern, of a line that the pattern narrowly misses. */
  notices?: Notices | undefined;
  /** Asked of each line only once the lines before it have been judged. */
  passes?: Passes;
}

/** What a search has ruled out for some whole lines. */
type Known = 'nothing' | 'no-decision' | 'no-candidate';

const NOTHING = Buffer.alloc(0);

/**
 * Turns one source's bytes into findings. Where the chunks are split never changes what matches.
 * The findings of one call must be taken, in order, before the next call.
 */
export class Scanner {
  /** Set once a pattern could not be run on a line. The findings end before that line. */
  tooSlow: { pattern: Pattern; line: string } | undefined;
  /** As it was given or, once there is enough to tell, as the bytes show. */
  encoding: Encoding | undefined;

  private readonly matcher: LineMatcher;
  private readonly prefilter: Prefilter;
  /** Where most lines are wanted for their values, this spares them the patterns that seldom match. */
  private readonly decidingFilter: Prefilter | undefined;
  private readonly splitter: Splitter;
  private readonly trailingBlanks: TrailingBlanks | undefined;
  private readonly interest: Interest | undefined;
  private readonly passes: Passes;
  /** Too few bytes to tell the encoding, or half a code unit. */
  private unread = NOTHING;

  constructor(
    patterns: Pattern[],
    { encoding, interest, slices = SLICE_SIZES, notices, passes = () => true }: ScanOptions = {},
  ) {
    const words = interest?.words.map((word) => ({ ...interest, clues: cluesToText(word) })) ?? [];
    this.matcher = new LineMatcher(patterns, interest !== undefined);
    // No pattern is run on a line of a gap, so where gaps are read, --ignore needs its candidates too.
    this.prefilter = interest
      ? new Prefilter([...patterns, ...words])
      : new Prefilter(this.matcher.seeking, new Sweep(this.matcher.seeking, encoding === undefined));
    const deciding = this.matcher.seeking.filter(({ role }) => !servesConditions(role));
    const wantsOthers = interest !== undefined || deciding.length < this.matcher.seeking.length;
    this.decidingFilter = wantsOthers && deciding.length > 0 ? new Prefilter(deciding) : undefined;
    this.splitter = new Splitter(this.prefilter, slices, interest !== undefined);
    this.trailingBlanks = notices && new TrailingBlanks(patterns, notices, passes);
    this.passes = passes;
    this.interest = interest;
    this.encoding = encoding;
  }

  /** The unfinished line is being written over, as by a spinner. It may never end, nor its source go quiet. */
  get isRedrawing(): boolean {
    return this.splitter.isRedrawing;
  }

  /** The chunk may be reused once this returns. It must be no longer than a first slice. */
  push(chunk: Buffer): Findings {
    return this.findingsAmong(this.batchIn(chunk));
  }

  /** Like `push`, but if the patterns take long it stops after a line. The bytes not taken must be pushed next. */
  pushSome(chunk: Buffer): { findings: Findings; taken: number } {
    let taken = chunk.length;
    const findings = this.findingsAmong(this.batchIn(chunk), (line) => {
      const lineEnd = this.encoding?.toBytes(line.endsInCr ? '\r' : '\n') ?? NOTHING;
      if (line.extent !== 'finished' || !chunk.subarray(0, line.end).subarray(-lineEnd.length).equals(lineEnd))
        return false;
      this.splitter.resumeAfter(line);
      this.unread = NOTHING;
      taken = line.end;
      return true;
    });
    return { findings, taken };
  }

  /** If this finding's line ended in CR: the bytes of the LF that belongs to it, should one come next. */
  possibleLfAfter({ endsInCr }: Finding): Buffer | undefined {
    return endsInCr ? this.encoding?.toBytes('\n') : undefined;
  }

  /** Tests the unfinished line, for when the source has gone quiet. */
  peek(isSettled = false): Findings {
    const encoding = this.encoding ?? guess(this.unread);
    const ahead = (): string => unitsIn(this.unread, encoding);
    if (this.unread.includes('\n') || this.unread.includes('\r') || hasMove(ahead())) this.encoding = encoding;
    return this.findingsUpTo((take) => this.splitter.peek(ahead(), encoding, take), encoding, { isSettled });
  }

  /** Ends the last line. */
  end(isCutOff = false): Findings {
    const encoding = this.encoding ?? guess(this.unread);
    this.encoding = encoding;
    return this.findingsUpTo((take) => this.splitter.end(encoding, take), encoding, { isCutOff });
  }

  private batchIn(chunk: Buffer): Batch {
    const earlier = this.unread.length;
    const bytes = earlier > 0 ? Buffer.concat([this.unread, chunk]) : chunk;
    this.encoding ??= sniff(bytes);
    const encoding = this.encoding;
    const readable = encoding ? bytes.length - (bytes.length % encoding.bytesPerUnit) : 0;
    this.unread = readable < bytes.length ? Buffer.from(bytes.subarray(readable)) : NOTHING;
    const batch: Batch = { lines: [], gaps: [] };
    if (!encoding) return batch;

    const split = (from: number, to: number, known: Known): void => {
      for (let at = from; at < to; at += CHEAP_STRING_LENGTH) {
        const block = bytes.subarray(at, Math.min(at + CHEAP_STRING_LENGTH, to));
        this.splitter.split(block, encoding, this.into(batch, at - earlier, encoding, known));
      }
    };
    const isBulk = encoding.bytesPerUnit === 1 && readable > BULK_BYTES;
    const { start, end } = isBulk ? wholeLinesIn(bytes) : { start: 0, end: 0 };
    split(0, start, 'nothing');
    const first = end > start ? start + this.prefilter.skippable(bytes.subarray(start, end)) : start;
    // The first line has not been read yet, and may be a header.
    if (this.interest && (this.interest.wantsOthers() || batch.lines.some(this.isCandidate)))
      split(start, first, 'no-candidate');
    else if (first > start) this.splitter.resumeAfter({ endsInCr: false });
    const firstDeciding = end > first ? first + this.withoutDecision(bytes.subarray(first, end)) : first;
    split(first, firstDeciding, 'no-decision');
    split(firstDeciding, readable, 'nothing');
    return batch;
  }

  /** For a block that lies at this offset in its chunk. */
  private into({ lines, gaps }: Batch, offset: number, encoding: Encoding, known: Known): Splitting {
    const inChunk = (place: number): number => Math.max(0, offset + place * encoding.bytesPerUnit);
    const take = (piece: Piece): void => {
      piece.start = inChunk(piece.start);
      piece.end = inChunk(piece.end);
      piece.mayDecide = known === 'nothing';
      if (this.prepare(piece, encoding)) lines[lines.length] = piece;
    };
    const takeGap = (gap: Gap): void => {
      gap.end = inChunk(gap.end);
      gap.place = lines.length;
      gaps.push(gap);
    };
    return { take, takeGap: this.interest && takeGap, isClear: known === 'no-candidate' };
  }

  /** How many of these bytes, which are whole lines, no deciding pattern can match. */
  private withoutDecision(bytes: Buffer): number {
    const count = this.decidingFilter?.skippable(bytes) ?? 0;
    this.decidingFilter?.learn(count < bytes.length ? 1 : 0, Math.max(count, BULK_BYTES));
    return count;
  }

  /** Those among the lines that waited for the encoding, and the open line, which `give` supplies. */
  private findingsUpTo(give: (take: Take) => void, encoding: Encoding, traits: Partial<Line>): Findings {
    const batch = this.batchIn(NOTHING);
    give((piece) => this.prepare(piece, encoding) && batch.lines.push({ ...piece, ...traits }));
    return this.findingsAmong(batch);
  }

  /** Makes a piece's text what a person would see. Returns whether it is worth judging. */
  private prepare(piece: Piece, encoding: Encoding): boolean {
    if (piece.extent === 'slice' && this.matcher.ignoring.length === 0 && !this.isCandidate(piece)) return false;
    piece.text = visibleTextOf(piece, encoding);
    return true;
  }

  private readonly isCandidate = ({ text }: Piece): boolean => this.prefilter.searchIn(text)(0) >= 0;

  private findingsAmong({ lines, gaps }: Batch, mayStopAfter = (_line: Piece): boolean => false): Findings {
    if (this.tooSlow) return new Findings({ lines: [], gaps: [] }, this.passes, undefined);
    const { tried, tooSlow, hasStopped } = this.matcher.match(lines, mayStopAfter);
    if (tooSlow) this.tooSlow = { pattern: tooSlow, line: lines[tried]?.text ?? '' };
    lines.length = tried;
    this.trailingBlanks?.lookAt(lines);
    const reached = hasStopped ? gaps.filter(({ place }) => place < tried) : gaps;
    return new Findings({ lines, gaps: reached }, this.passes, this.interest);
  }
}
