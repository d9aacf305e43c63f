import type { Claim } from '../claim.ts';
import type { Search } from '../search.ts';
import { type Start, textsOf } from './header.ts';
import { type Heading, namesOf } from './headings.ts';
import type { Row } from './row.ts';
import type { Table } from './table.ts';

/** One name for one column of a table. */
export class Column {
  /** Its name is claimed at its first number, so a column of text takes no name from a label. */
  state: 'waiting' | 'read' | 'lost' = 'waiting';
  readonly table: Table;
  readonly index: number;
  readonly claim: Claim;
  /** As the header's first line has it, which may be longer than this name. */
  readonly heading: string;

  constructor(table: Table, index: number, claim: Claim, heading: string) {
    this.table = table;
    this.index = index;
    this.claim = claim;
    this.heading = heading;
  }

  /** A name belongs to one table. That table may come again with other columns, if it starts alike or has only gained. */
  continues(earlier: Column): boolean {
    if (earlier.table === this.table) return true;
    if (earlier.table.tag !== this.table.tag) return false;
    const [before, now] = [textsOf(earlier.table.first), textsOf(this.table.first)];
    const known = new Set(now);
    return earlier.heading === this.heading && (before[0] === now[0] || before.every((text) => known.has(text)));
  }
}

/** The wanted columns, from left to right. Where a name fits several, it means the one that it names most fully. */
export function columnsOf(table: Table, row: Row, start: Start, search: Search): Column[] {
  const below = start.below.map((line) => start.layout.wordsUnder(line, row) ?? []);
  const best = new Map<Claim, { column: Column; rank: number; isTwice: boolean }>();
  for (let index = 0; index < row.headings.length; index++) {
    const { text } = row.headings[index] as Heading;
    const names = text
      ? namesOf(
          text,
          below.map((line) => line[index] ?? ''),
        )
      : [];
    for (let rank = 0; rank < names.length; rank++) {
      const name = names[rank] as string;
      const claim = /\p{L}/u.test(name) && names.indexOf(name) === rank ? search.claimOf(name) : undefined;
      const rival = claim && best.get(claim);
      if (rival?.rank === rank) rival.isTwice = true;
      if (!claim || (rival && rival.rank <= rank)) continue;
      best.set(claim, { column: new Column(table, index, claim, text), rank, isTwice: false });
    }
  }
  for (const [claim, { isTwice }] of best) if (isTwice) claim.receiver.doubt({ kind: 'column-twice' });
  const columns = [...best.values()].filter(({ isTwice }) => !isTwice).map(({ column }) => column);
  return columns.sort((a, b) => a.index - b.index);
}
