import { isAscii } from 'node:buffer';
import { copyOf } from '../../text.ts';
import { NO_MATCHES } from '../patterns/pattern.ts';
import type { Prefilter } from '../prefilter/prefilter.ts';
import type { Encoding } from './encoding.ts';
import { CR, LF, lineEndFinder, lineStartBefore, pastLineEnd } from './line-ends.ts';
import { hasMove } from './moves.ts';
import { OpenLine, type SliceSizes } from './open-line.ts';
import type { Piece, Take } from './piece.ts';
import { HIDING_CHARACTERS } from './visible.ts';

/** Cuts blocks of code units into the lines that may match. Only the open line is kept between blocks. */
export class Splitter {
  private readonly prefilter: Prefilter;
  private readonly slices: SliceSizes;
  private open: OpenLine;
  private endedInCr = false;

  constructor(prefilter: Prefilter, slices: SliceSizes) {
    this.prefilter = prefilter;
    this.slices = slices;
    this.open = new OpenLine(slices);
  }

  get isRedrawing(): boolean {
    return this.open.isRedrawn;
  }

  /** A block must be no longer than a first slice. */
  split(bytes: Buffer, encoding: Encoding, take: Take): void {
    const block = encoding.toUnits(bytes);
    if (block === '') return;
    const { open } = this;
    const offer = this.filtered((piece) => {
      piece.endsInCr = block.charCodeAt(piece.end - 1) === CR;
      take(piece);
    });
    const lineEndFrom = lineEndFinder(block);
    /** The slow way, for a line that began in an earlier block or moves the cursor. */
    const finishOpenLine = (start: number, end: number): void =>
      open.finish(open.add(block.slice(start, end), start, encoding, offer), pastLineEnd(block, end), encoding, offer);

    let at = this.endedInCr && block.charCodeAt(0) === LF ? 1 : 0;
    this.endedInCr = block.endsWith('\r');
    const tail = lineEndFrom(at) === block.length ? at : lineStartBefore(block, block.length);
    if (at < tail && !open.isEmpty) {
      finishOpenLine(at, lineEndFrom(at));
      at = pastLineEnd(block, lineEndFrom(at));
    }

    const first = at;
    let candidates = 0;
    const hides = HIDING_CHARACTERS.some((character) => block.includes(character));
    const isRaw = hides || encoding.bytesPerUnit > 1 || !isAscii(bytes);
    const candidateFrom = this.prefilter.searchIn(block, encoding.bytesPerUnit === 1 ? bytes : undefined);
    while (at < tail) {
      const inside = candidateFrom(at);
      if (inside < 0 || inside >= tail) break;
      // Where most lines are candidates, it is quicker to step over one or two than to read backwards.
      let start = at;
      for (let steps = 0; lineEndFrom(start) < inside; steps++) {
        start = steps < 2 ? pastLineEnd(block, lineEndFrom(start)) : lineStartBefore(block, inside);
      }
      const lineEnd = lineEndFrom(start);
      const text = block.slice(start, lineEnd);
      at = pastLineEnd(block, lineEnd);
      candidates++;
      if (hides && hasMove(text)) {
        finishOpenLine(start, lineEnd);
        continue;
      }
      take({
        text,
        from: 0,
        extent: 'finished',
        isRaw,
        mayDecide: true,
        isWhole: true,
        matches: NO_MATCHES,
        start,
        end: at,
        endsInCr: block.charCodeAt(at - 1) === CR,
        counted: undefined,
      });
    }
    this.prefilter.learn(candidates, tail - first);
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
      if (piece.extent === 'slice' || this.prefilter.searchIn(piece.text)(0) >= 0) take(piece);
    };
  }
}
