import { MAX_WORDS } from '../reading/every-name.ts';
import { type Label, subjectOf } from '../reading/label.ts';
import { isOpenEnded } from '../reading/prose.ts';
import { Column } from '../reading/tables/column.ts';

/** Picks one name for each number of a line. The reader offers the likeliest first, and columns before labels. */
export class BestNames {
  /** The table that the line is a row of. */
  private table: object | undefined;
  /** The places in the line that have a name. */
  private readonly taken = new Set<number>();

  startLine(): void {
    this.table = undefined;
    if (this.taken.size > 0) this.taken.clear();
  }

  picks(name: string, from: Label | Column): boolean {
    if (!(from instanceof Column)) return !this.table && isWhole(name, from) && this.takes(from.reading?.end ?? 0);
    this.table ??= from.table;
    return from.table === this.table && !name.startsWith('(') && this.takes(from.index);
  }

  private takes(place: number): boolean {
    const isFree = !this.taken.has(place);
    this.taken.add(place);
    return isFree;
  }
}

/** No word before the name belongs to it, nor a remark after it. */
function isWhole(name: string, { line, start, qualifier, separator }: Label): boolean {
  if (/^\s*[([](?!.*[\s=:]\d)/.test(separator) || subjectOf(line, start) || isOpenEnded(name)) return false;
  if (name.includes(',')) return subjectOf(line, line.indexOf(', ', start) + 2) !== undefined;
  return !qualifier || qualifier === 'of' || name.split(' ').length === MAX_WORDS;
}
