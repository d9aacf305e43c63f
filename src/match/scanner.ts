import type { Notices } from '../messages/catalogue.ts';
import { type Batch, type Finding, Findings, type Interest } from './findings.ts';
import { LineMatcher } from './line-matcher.ts';
import type { Encoding } from './lines/encoding.ts';
import type { Piece } from './lines/piece.ts';
import type { Passes, Pattern } from './patterns/pattern.ts';
import { Sieve, type SieveOptions } from './sieve.ts';
import { TrailingBlanks } from './trailing-blanks.ts';

export interface ScanOptions extends SieveOptions {
  /** Told, once for each pattern, of a line that the pattern narrowly misses. */
  notices?: Notices | undefined;
  /** Asked of each line only once the lines before it have been judged. */
  passes?: Passes;
}

const NOTHING = Buffer.alloc(0);

/**
 * Turns one source's bytes into findings. Where the chunks are split never changes what matches.
 * The findings of one call must be taken, in order, before the next call.
 */
export class Scanner {
  /** Set once a pattern could not be run on a line. The findings end before that line. */
  tooSlow: { pattern: Pattern; line: string } | undefined;

  private readonly sieve: Sieve;
  private readonly matcher: LineMatcher;
  private readonly trailingBlanks: TrailingBlanks | undefined;
  private readonly interest: Interest | undefined;
  private readonly passes: Passes;

  constructor(patterns: Pattern[], options: ScanOptions = {}) {
    const { interest, notices, passes = () => true } = options;
    this.sieve = new Sieve(patterns, options);
    this.matcher = new LineMatcher(patterns, interest !== undefined);
    this.trailingBlanks = notices && new TrailingBlanks(patterns, notices, passes);
    this.passes = passes;
    this.interest = interest;
  }

  get encoding(): Encoding | undefined {
    return this.sieve.encoding;
  }

  /** The unfinished line is being written over, as by a spinner. It may never end, nor its source go quiet. */
  get isRedrawing(): boolean {
    return this.sieve.isRedrawing;
  }

  /** The chunk may be reused once this returns. It must be no longer than a first slice. */
  push(chunk: Buffer): Findings {
    return this.findingsAmong(this.sieve.push(chunk));
  }

  /** Like `push`, but if the patterns take long it stops after a line. The bytes not taken must be pushed next. */
  pushSome(chunk: Buffer): { findings: Findings; taken: number } {
    let taken = chunk.length;
    const findings = this.findingsAmong(this.sieve.push(chunk), (line) => {
      const lineEnd = this.encoding?.toBytes(line.endsInCr ? '\r' : '\n') ?? NOTHING;
      if (line.extent !== 'finished' || !chunk.subarray(0, line.end).subarray(-lineEnd.length).equals(lineEnd))
        return false;
      this.sieve.resumeAfter(line);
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
    return this.findingsAmong(this.sieve.peek(isSettled));
  }

  /** Ends the last line. */
  end(isCutOff = false): Findings {
    return this.findingsAmong(this.sieve.end(isCutOff));
  }

  private findingsAmong({ lines, passages }: Batch, mayStopAfter = (_line: Piece): boolean => false): Findings {
    if (this.tooSlow) return new Findings({ lines: [], passages: [] }, this.passes, undefined);
    const { tried, tooSlow, hasStopped } = this.matcher.match(lines, mayStopAfter);
    if (tooSlow) this.tooSlow = { pattern: tooSlow, line: lines[tried]?.text ?? '' };
    lines.length = tried;
    this.trailingBlanks?.lookAt(lines);
    const reached = hasStopped ? passages.filter(({ place }) => place < tried) : passages;
    return new Findings({ lines, passages: reached }, this.passes, this.interest);
  }
}
