import type { Choice, Sighting } from './choice/choice.ts';
import type { NamedOffer, Names } from './choice/names.ts';
import { bestOffers, columnOffer, type Offer, positionOffer } from './choice/offer.ts';
import type { Column, Finding } from './findings/finding.ts';
import { labelsOf } from './findings/labels.ts';
import { positionsOf } from './findings/positions.ts';
import { Summaries } from './findings/summaries.ts';
import { LINES_ABOVE_HEADER } from './findings/tables/headers.ts';
import { kindOf } from './findings/tables/line-kinds.ts';
import { Tables } from './findings/tables/tables.ts';
import { Memory } from './memory.ts';
import { type Lines, Run } from './run.ts';
import { Cutter } from './tokens/cutter.ts';
import type { Line } from './tokens/line.ts';
import type { Shape } from './tokens/shape.ts';

/**
 * Takes one source's lines through the three steps: tokens, findings, and each name's choice.
 *
 * What a line gives a name depends only on the lines that have the name's longest word, on a few above each, and on
 * those that follow a header or a summary's heading. So the other lines may be left out, and it does not matter which
 * other names are wanted.
 */
export class Reader {
  private readonly names: Names;
  private readonly cutter = new Cutter();
  private readonly summaries = new Summaries();
  private readonly tables: Tables;
  private readonly offers = new Memory<Shape | Finding<Column>[], NamedOffer[]>();
  private readonly runs = new Memory<NamedOffer[], Run | false>();
  /** The latest line that may be a header with a wanted name. */
  private header: Line | undefined;
  private sighting: Sighting | undefined;

  constructor(names: Names) {
    this.names = names;
    this.tables = new Tables(names);
  }

  /** Whether the next line may matter even if it has no wanted word. */
  get needsOtherLines(): boolean {
    return this.tables.hasWanted || this.summaries.current !== undefined || this.awaitsRows;
  }

  private get awaitsRows(): boolean {
    if (this.header && !this.tables.awaitsRows(this.header)) this.header = undefined;
    return this.header !== undefined;
  }

  /** How many of the lines before this one may matter, since it may be a header or stand just above one. */
  linesBefore(text?: string): number {
    return text === undefined || kindOf(this.cutter.peek(text).shape).isText ? LINES_ABOVE_HEADER : 0;
  }

  noteSkip(): void {
    this.tables.forgetLines();
  }

  /** For the lines that follow the last that was read, if they go on with its table. */
  runIn(lines: Lines): Run | undefined {
    const row = this.summaries.current ? undefined : this.tables.repeatable;
    const line = this.sighting?.line;
    const offers = row && line && this.offers.get(line.shape)?.length === 0 ? this.offers.get(row.findings) : undefined;
    if (!line || !offers?.every(({ choice, offer }) => choice.alwaysTakes(offer, line))) return undefined;
    const run = this.runs.get(offers) ?? this.runs.keep(offers, Run.of(line.shape, offers) ?? false);
    return run !== false && run.begin(lines) ? run : undefined;
  }

  /** Learns the tables from the top of a file whose old lines give no samples. */
  learnHeaders(texts: string[]): void {
    for (const text of texts) this.tables.read(this.cutter.cut(text), undefined);
    this.noteSkip();
  }

  /** Returns the line as it was cut. */
  read(text: string): Line {
    const line = this.cutter.cut(text);
    this.summaries.read(line);
    const summary = this.summaries.current;
    const rows = this.tables.read(line, summary, this.awaitsRows);
    if (kindOf(line.shape).mayBeHeader && this.names.hasWord(text)) this.header = line;

    this.sighting ??= { line, row: undefined, summary, isRow: false };
    const { sighting, offers } = this;
    sighting.line = line;
    sighting.isRow = rows.length > 0 && !rows[0]?.doubt;
    for (const row of rows) {
      sighting.row = row;
      sighting.summary = row.table.summary;
      this.hand(offers.get(row.findings) ?? offers.keep(row.findings, this.offersOfRow(row.findings)), sighting);
    }
    sighting.row = undefined;
    sighting.summary = summary;
    this.hand(offers.get(line.shape) ?? offers.keep(line.shape, this.offersOfLine(line)), sighting);
    return line;
  }

  private hand(offers: NamedOffer[], sighting: Sighting): void {
    for (const { choice, offer } of offers) if (!choice.isClosed) choice.consider(offer, sighting);
  }

  private offersOfRow(findings: Finding<Column>[]): NamedOffer[] {
    return bestForEachName(
      findings.flatMap((finding) => [
        ...finding.place.names.flatMap((name, at) => this.named(name, columnOffer(finding, at))),
        ...(this.names.partsOf?.(finding) ?? []),
      ]),
    );
  }

  private offersOfLine(line: Line): NamedOffer[] {
    return bestForEachName([
      ...labelsOf(line.shape).flatMap((finding) => this.names.offersOf(finding, line)),
      ...positionsOf(line.shape).flatMap((finding) =>
        this.named(`column(${finding.place.index})`, positionOffer(finding)),
      ),
    ]);
  }

  private named(name: string, offer: Offer): NamedOffer[] {
    const choice = this.names.choiceOf(name);
    return choice ? [{ choice, offer }] : [];
  }
}

function bestForEachName(all: NamedOffer[]): NamedOffer[] {
  if (all.length < 2) return all;
  const byChoice = new Map<Choice, Offer[]>();
  for (const { choice, offer } of all) {
    if (!byChoice.get(choice)?.push(offer)) byChoice.set(choice, [offer]);
  }
  return [...byChoice].flatMap(([choice, offers]) => bestOffers(offers).map((offer) => ({ choice, offer })));
}
