import type { Claim } from './claim.ts';
import { hasSpacedEquals, type Label } from './label.ts';
import type { OtherLines } from './other-lines.ts';
import { startsLikeProse } from './prose.ts';
import type { Search } from './search.ts';
import { Summaries } from './summary.ts';
import { hasValue, MAX_HEADER_LINES } from './tables/header.ts';
import type { Run } from './tables/run.ts';
import { Tables } from './tables/tables.ts';

/**
 * Turns one source's lines into samples, by labels and by the columns of tables.
 *
 * What a line gives a name depends only on the lines that have the name's longest word, on those above them in
 * a header, and on those that follow a header or a summary's heading. So the other lines may be left out, and it does
 * not matter which other names are wanted.
 */
export class Reader {
  private readonly search: Search;
  private readonly tables: Tables;
  private readonly summaries = new Summaries();
  /** The names that have a label in the line that is being read. */
  private readonly labelled: Claim[] = [];
  private labelledCount = 0;

  constructor(search: Search) {
    this.search = search;
    this.tables = new Tables(search);
  }

  /** Whether the next line may matter even if it has no wanted word. */
  get needsOtherLines(): boolean {
    return !this.tables.isIdle || this.summaries.current !== undefined;
  }

  /** How many of the lines before this one may matter, since a name of several words may start higher up in a header. */
  linesBefore(line?: string): number {
    if (!this.search.hasPhrases || (line !== undefined && (isAssignment(line) || hasValue(line)))) return 0;
    return MAX_HEADER_LINES - 1;
  }

  /** Skips as many of these lines as can give no sample. */
  skim(lines: OtherLines): void {
    if (!this.needsOtherLines) lines.skipAll();
    else if (!this.summaries.current && this.tables.areAtRest) this.skipProse(lines);
  }

  /** For the lines that follow the last that was read, if they may go on with its table in plain numbers. */
  runIn(lines: OtherLines): Run | undefined {
    return this.summaries.current ? undefined : this.tables.only?.runIn(lines);
  }

  /** Learns the headers from the top of a file whose old lines give no samples. */
  learnHeaders(lines: string[]): void {
    this.tables.learnHeaders(lines);
  }

  read(line: string): void {
    if (!this.summaries.current && (this.tables.readPlainRow(line) || this.tables.passOver(line))) return;
    const assigns = isAssignment(line);
    const mayHead = !assigns && !hasValue(line);
    this.summaries.read(line, mayHead);
    if (assigns) this.tables.readAssignment(line);
    else this.tables.read(line);
    if (mayHead) this.tables.offerHeader(line, this.summaries.current);
    this.search.findLabels(line, this.gather);
    for (let at = 0; at < this.labelledCount; at++) this.labelled[at]?.judgeLabels(this.tables, this.summaries.current);
    this.labelledCount = 0;
  }

  private skipProse(lines: OtherLines): void {
    const start = lines.at;
    while (lines.maySkip && startsLikeProse(lines.units, lines.at)) lines.skipLine();
    if (lines.at > start) this.tables.passTexts(lines.skippedSince(start));
  }

  private readonly gather = (claim: Claim, label: Label): void => {
    if (claim.gather(label)) this.labelled[this.labelledCount++] = claim;
  };
}

/** Such a line heads nothing. It is the commonest kind, and the quickest to tell. */
function isAssignment(line: string): boolean {
  return hasSpacedEquals(line, line.indexOf('=') - 1);
}
