import type { Batch, Interest } from './findings.ts';
import { type Encoding, unitsIn } from './lines/encoding.ts';
import type { Line } from './lines/line.ts';
import { startOfLineAbove, USUAL_LINE_BYTES, wholeLinesIn } from './lines/line-ends.ts';
import { hasMove } from './lines/moves.ts';
import { CHEAP_STRING_LENGTH, SLICE_SIZES, type SliceSizes } from './lines/open-line.ts';
import type { Passage } from './lines/passage.ts';
import { type Piece, type Take, visibleTextOf } from './lines/piece.ts';
import { guess, sniff } from './lines/sniff.ts';
import { Splitter, type Splitting } from './lines/splitter.ts';
import { cluesToText } from './patterns/literals.ts';
import { type Pattern, servesConditions } from './patterns/pattern.ts';
import { BULK_BYTES, Prefilter } from './prefilter/prefilter.ts';
import { Sweep } from './prefilter/sweep.ts';

export interface SieveOptions {
  encoding?: Encoding | undefined;
  interest?: Interest | undefined;
  slices?: SliceSizes | undefined;
}

/** What a search has ruled out for some whole lines. */
type Known = 'nothing' | 'no-decision' | 'no-candidate';

const NOTHING = Buffer.alloc(0);

/** Takes from one source's bytes the lines that may matter, as a person would see them. */
export class Sieve {
  /** As it was given or, once there is enough to tell, as the bytes show. */
  encoding: Encoding | undefined;

  private readonly prefilter: Prefilter;
  /** Where most lines are wanted for their values, this spares them the patterns that seldom match. */
  private readonly decidingFilter: Prefilter | undefined;
  private readonly splitter: Splitter;
  private readonly interest: Interest | undefined;
  private readonly hasIgnore: boolean;
  /** Too few bytes to tell the encoding, or half a code unit. */
  private unread = NOTHING;

  constructor(patterns: Pattern[], { encoding, interest, slices = SLICE_SIZES }: SieveOptions) {
    const seeking = patterns.filter(({ role }) => role !== 'ignore');
    const words = interest?.words.map((word) => ({ ...interest, clues: cluesToText(word) })) ?? [];
    // No pattern is run on a line of a passage, so where passages are read, --ignore needs its candidates too.
    this.prefilter = interest
      ? new Prefilter([...patterns, ...words])
      : new Prefilter(seeking, new Sweep(seeking, encoding === undefined));
    const deciding = seeking.filter(({ role }) => !servesConditions(role));
    const wantsOthers = interest !== undefined || deciding.length < seeking.length;
    this.decidingFilter = wantsOthers && deciding.length > 0 ? new Prefilter(deciding) : undefined;
    this.splitter = new Splitter(this.prefilter, slices, interest !== undefined);
    this.interest = interest;
    this.hasIgnore = seeking.length < patterns.length;
    this.encoding = encoding;
  }

  get isRedrawing(): boolean {
    return this.splitter.isRedrawing;
  }

  push(chunk: Buffer): Batch {
    const earlier = this.unread.length;
    const bytes = earlier > 0 ? Buffer.concat([this.unread, chunk]) : chunk;
    this.encoding ??= sniff(bytes);
    const encoding = this.encoding;
    const readable = encoding ? bytes.length - (bytes.length % encoding.bytesPerUnit) : 0;
    this.unread = readable < bytes.length ? Buffer.from(bytes.subarray(readable)) : NOTHING;
    const batch: Batch = { lines: [], passages: [] };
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
    const first = end > start ? start + this.skippable(bytes.subarray(start, end)) : start;
    // The first line has not been read yet, and may be a header.
    if (this.interest && (this.interest.wantsOthers() || batch.lines.some(this.isCandidate)))
      split(start, first, 'no-candidate');
    else if (first > start) {
      this.splitter.resumeAfter({ endsInCr: false });
      this.interest?.noteSkip();
    }
    const firstDeciding = end > first ? first + this.withoutDecision(bytes.subarray(first, end)) : first;
    split(first, firstDeciding, 'no-decision');
    split(firstDeciding, readable, 'nothing');
    return batch;
  }

  /** Goes on after this line, as if nothing had come since. */
  resumeAfter(line: Piece): void {
    this.splitter.resumeAfter(line);
    this.unread = NOTHING;
  }

  /** The unfinished line as it stands. */
  peek(isSettled: boolean): Batch {
    const encoding = this.encoding ?? guess(this.unread);
    const ahead = (): string => unitsIn(this.unread, encoding);
    if (this.unread.includes('\n') || this.unread.includes('\r') || hasMove(ahead())) this.encoding = encoding;
    return this.upTo((take) => this.splitter.peek(ahead(), encoding, take), encoding, { isSettled });
  }

  /** Ends the last line. */
  end(isCutOff: boolean): Batch {
    const encoding = this.encoding ?? guess(this.unread);
    this.encoding = encoding;
    return this.upTo((take) => this.splitter.end(encoding, take), encoding, { isCutOff });
  }

  /** The lines that waited for the encoding, and the open line, which `give` supplies. */
  private upTo(give: (take: Take) => void, encoding: Encoding, traits: Partial<Line>): Batch {
    const batch = this.push(NOTHING);
    give((piece) => this.prepare(piece, encoding) && batch.lines.push({ ...piece, ...traits }));
    return batch;
  }

  /** For a block that lies at this offset in its chunk. */
  private into({ lines, passages }: Batch, offset: number, encoding: Encoding, known: Known): Splitting {
    const inChunk = (place: number): number => Math.max(0, offset + place * encoding.bytesPerUnit);
    const take = (piece: Piece): void => {
      piece.start = inChunk(piece.start);
      piece.end = inChunk(piece.end);
      piece.mayDecide = known === 'nothing';
      // V8 makes a store quicker than a push here.
      if (this.prepare(piece, encoding)) lines[lines.length] = piece;
    };
    const takePassage = (passage: Passage): void => {
      passage.block.offset = offset;
      passage.place = lines.length;
      passages[passages.length] = passage;
    };
    return { take, takePassage: this.interest && takePassage, isClear: known === 'no-candidate' };
  }

  /** How many of these bytes, which are whole lines, have no candidate, nor a line that one may need before it. */
  private skippable(bytes: Buffer): number {
    let count = this.prefilter.skippable(bytes);
    for (let left = this.interest?.linesBefore() ?? 0; left > 0 && count > 0; left--)
      count = startOfLineAbove(bytes, count);
    return count;
  }

  /** How many of these bytes, which are whole lines, no deciding pattern can match. */
  private withoutDecision(bytes: Buffer): number {
    const count = this.decidingFilter?.skippable(bytes) ?? 0;
    // Each line that is left over costs about as much as a candidate.
    this.decidingFilter?.learn((bytes.length - count) / USUAL_LINE_BYTES, bytes.length);
    return count;
  }

  /** Makes a piece's text what a person would see. Returns whether it is worth judging. */
  private prepare(piece: Piece, encoding: Encoding): boolean {
    if (piece.extent === 'slice' && !this.hasIgnore && !this.isCandidate(piece)) return false;
    piece.text = visibleTextOf(piece, encoding);
    return true;
  }

  private readonly isCandidate = ({ text }: Piece): boolean => this.prefilter.searchIn(text)(0) >= 0;
}
