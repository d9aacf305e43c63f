import type { Label } from '../reading/label.ts';
import { MAX_WORDS } from '../reading/names-in.ts';
import { isOpenEnded } from '../reading/prose.ts';
import { Column } from '../reading/tables/column.ts';

/** Picks one name for each number of a line. The reader offers the likeliest first, and columns before labels. */
export class BestNames {
  /** The table that the line is a row of. */
  private table: object | undefined;
  private line = 0;
  /** For each place in a line, the last line in which it got a name. */
  private readonly takenOn: number[] = [];

  startLine(): void {
    this.table = undefined;
    this.line++;
  }

  picks(wording: Wording, from: Label | Column): boolean {
    const isColumn = from instanceof Column;
    const place = isColumn ? from.index : (from.reading?.end ?? 0);
    if (isColumn) this.table ??= from.table;
    if (this.takenOn[place] === this.line) return false;
    const isBest = isColumn ? from.table === this.table && !wording.isRemark : !this.table && isWhole(wording, from);
    if (isBest) this.takenOn[place] = this.line;
    return isBest;
  }
}

/** What a name's own text says of how good a name it is. */
export interface Wording {
  isRemark: boolean;
  isOpenEnded: boolean;
  hasComma: boolean;
  isLongest: boolean;
}

export function wordingOf(name: string): Wording {
  return {
    isRemark: name.startsWith('('),
    isOpenEnded: isOpenEnded(name),
    hasComma: name.includes(','),
    isLongest: name.split(' ').length === MAX_WORDS,
  };
}

/** No word before the name belongs to it, nor a remark after it. */
function isWhole(wording: Wording, { qualifier, separator, form, fitsSubject }: Label): boolean {
  if (wording.isOpenEnded || !fitsSubject) return false;
  if (form && /^\s*[([](?!.*[\s=:]\d)/.test(separator)) return false;
  return wording.hasComma || !qualifier || qualifier === 'of' || wording.isLongest;
}
