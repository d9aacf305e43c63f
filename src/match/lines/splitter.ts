import { isAscii } from 'node:buffer';
import { copyOf } from '../../text.ts';
import type { Prefilter } from '../prefilter/prefilter.ts';
import type { Encoding } from './encoding.ts';
import { CR, LF, LineEnds, lineStartBefore, startOfLineAt } from './line-ends.ts';
import { hasMove } from './moves.ts';
import { OpenLine, type SliceSizes } from './open-line.ts';
import { Passage, PassageBlock } from './passage.ts';
import { type Piece, type Take, wholeLine } from './piece.ts';
import { HIDING_CHARACTERS } from './visible.ts';

/** What is known of a block, and where its parts go. */
export interface Splitting {
  take: Take;
  /** Set if the lines between the candidates may be wanted too. */
  takePassage: ((passage: Passage) => void) | undefined;
  /** It has been searched, and has no candidate. */
  isClear: boolean;
}

/** Cuts blocks of code units into the lines that may match. Only the open line is kept between blocks. */
export class Splitter {
  private readonly prefilter: Prefilter;
  private readonly slices: SliceSizes;
  private readonly takesEveryLine: boolean;
  private open: OpenLine;
  private endedInCr = false;

  constructor(prefilter: Prefilter, slices: SliceSizes, takesEveryLine: boolean) {
    this.takesEveryLine = takesEveryLine;
    this.prefilter = prefilter;
    this.slices = slices;
    this.open = new OpenLine(slices);
  }

  get isRedrawing(): boolean {
    return this.open.isRedrawn;
  }

  /** A block must be no longer than a first slice. */
  split(bytes: Buffer, encoding: Encoding, { take, takePassage, isClear }: Splitting): void {
    const block = encoding.toUnits(bytes);
    if (block === '') return;
    const { open } = this;
    const offer = this.filtered((piece) => {
      piece.endsInCr = block.charCodeAt(piece.end - 1) === CR;
      take(piece);
    });
    const lineEnds = new LineEnds(block);
    /** The slow way, for a line that began in an earlier block or moves the cursor. */
    const finishOpenLine = (start: number, end: number): void =>
      open.finish(open.add(block.slice(start, end), start, encoding, offer), lineEnds.past(end), encoding, offer);

    let at = this.endedInCr && block.charCodeAt(0) === LF ? 1 : 0;
    this.endedInCr = block.endsWith('\r');
    const tail = lineEnds.from(at) === block.length ? at : lineStartBefore(block, block.length);
    if (at < tail && !open.isEmpty) {
      finishOpenLine(at, lineEnds.from(at));
      at = lineEnds.past(lineEnds.from(at));
    }

    const first = at;
    let candidates = 0;
    let skipped = 0;
    const hides = HIDING_CHARACTERS.some((character) => block.includes(character));
    const isRaw = hides || encoding.bytesPerUnit > 1 || !isAscii(bytes);
    const candidateFrom =
      isClear && !hides ? () => -1 : this.prefilter.searchIn(block, encoding.bytesPerUnit === 1 ? bytes : undefined);
    const passageBlock = new PassageBlock(block, isRaw, encoding);
    const passUpTo = (end: number): void => {
      skipped += end - at;
      if (takePassage && at < end) takePassage(new Passage(passageBlock, at, end));
    };
    while (at < tail) {
      const inside = candidateFrom(at);
      if (inside < 0 || inside >= tail) break;
      const start = encoding.bytesPerUnit === 1 ? startOfLineAt(bytes, inside) : lineStartBefore(block, inside);
      passUpTo(start);
      const lineEnd = lineEnds.from(start);
      const text = block.slice(start, lineEnd);
      at = lineEnds.past(lineEnd);
      candidates++;
      if (hides && hasMove(text)) finishOpenLine(start, lineEnd);
      else take(wholeLine(text, isRaw, start, at, lineEnds.isCr(at - 1)));
    }
    passUpTo(tail);
    this.prefilter.learn(candidates, tail - first, skipped);
    if (tail < block.length) open.add(copyOf(block.slice(tail)), tail, encoding, offer);
  }

  /** The open line as it stands, with any units of it that could not be split yet. */
  peek(ahead: string, encoding: Encoding, take: Take): void {
    this.open.peek(ahead, encoding, this.filtered(take));
  }

  /** The open line, now that nothing will follow. */
  end(encoding: Encoding, take: Take): void {
    if (!this.open.isEmpty) this.open.finish(0, 0, encoding, this.filtered(take));
  }

  /** Goes on after a line that ended in CR or LF, as if nothing had come since. */
  resumeAfter({ endsInCr }: Pick<Piece, 'endsInCr'>): void {
    this.open = new OpenLine(this.slices);
    this.endedInCr = endsInCr;
  }

  /** Slices are all taken, since `--ignore` must see them. */
  private filtered(take: Take): Take {
    return (piece) => {
      const isWanted = piece.extent === 'slice' || (piece.isWhole && this.takesEveryLine);
      if (isWanted || !this.prefilter.rulesOutLine(piece.text)) take(piece);
    };
  }
}
