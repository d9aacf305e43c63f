import { type Encoding, unitsIn } from './encoding.ts';
import { OpenLine, SLICE_SIZES } from './open-line.ts';
import { type Piece, visibleTextOf } from './piece.ts';
import { guess, sniff } from './sniff.ts';

/** Every line in these bytes, as a pattern would see it. The last need not have ended. */
export function visibleLines(bytes: Buffer, given: Encoding | undefined): string[] {
  const encoding = given ?? sniff(bytes) ?? guess(bytes);
  const open = new OpenLine({ ...SLICE_SIZES, firstSize: Infinity });
  const lines: string[] = [];
  const take = (piece: Piece): unknown => lines.push(visibleTextOf(piece, encoding));
  const parts = unitsIn(bytes, encoding).split(/\r\n?|\n/);
  if (parts.at(-1) === '') parts.pop();
  for (const units of parts) {
    open.add(units, 0, encoding, take);
    open.finish(0, 0, encoding, take);
  }
  return lines;
}
