import type { Notices } from '../messages/catalogue.ts';
import { Label, type Labelled } from './label.ts';
import type { Row } from './layout.ts';
import type { Series } from './series.ts';
import { type Table, TableReader } from './table.ts';
import type { Values } from './values.ts';

/** A name that is read without `--track`, and how this source has been seen to print it. */
interface Sought {
  series: Series;
  label: Label;
  isColumn: boolean;
}

/** Finds the samples in one source's lines, by labels and by table columns. */
export class Sampler {
  private readonly values: Values;
  private readonly notices: Notices;
  private readonly sought: Sought[];
  private readonly tables: TableReader<Sought>;

  constructor(values: Values, notices: Notices) {
    this.values = values;
    this.notices = notices;
    this.sought = values.untracked.map((series) => {
      return { series, label: new Label(series.name, values.ignoreCase), isColumn: false };
    });
    const bySeries = new Map(this.sought.map((each) => [each.series, each]));
    this.tables = new TableReader({
      lookUp: (name) => bySeries.get(values.find(name) as Series),
      onTwice: ({ series }) => notices.raise({ code: 'column-twice', name: series.name }),
      onForeignRows: ({ columns }, after) => {
        for (const { wanted } of columns) notices.raise({ code: 'other-table', name: wanted.series.name, after });
      },
    });
  }

  /** Outside a table, only a line with one of these can give a sample. */
  get words(): string[] {
    return this.sought.map(({ series }) => series.name.split(' ').reduce((a, b) => (b.length > a.length ? b : a)));
  }

  /** Whether rows may follow this line, in which the names themselves do not stand. */
  mayHeadTable(line: string): boolean {
    return this.sought.some(({ label }) => label.standsAloneIn(line)) && this.tables.headersIn(line).length > 0;
  }

  /** Learns the header from the top of a file whose old lines are not read. Returns whether there is one. */
  learnHeader(lines: string[]): boolean {
    for (const line of lines) if (!this.tables.rowIn(line)) this.tables.passText(line, true);
    this.tables.forgetRows();
    return lines.some((line) => this.mayHeadTable(line));
  }

  read(line: string): void {
    const row = this.tables.rowIn(line);
    if (row) this.readColumns(row, this.tables.table as Table<Sought>);
    let mayBeHeader = false;
    for (const each of this.sought) {
      if (each.series.isTracked || (row && each.isColumn)) continue;
      const places = each.label.findIn(line);
      if (places.length > 0) this.readLabel(each, places, line);
      else if (each.label.standsAloneIn(line)) {
        mayBeHeader = true;
        this.values.noteMention(each.series, line);
      }
    }
    if (!row) this.tables.passText(line, mayBeHeader);
  }

  private readColumns(row: Row, { columns }: Table<Sought>): void {
    for (const { index, wanted } of columns) {
      if (wanted.series.isTracked) continue;
      const reading = row.reading(index);
      wanted.isColumn = true;
      if (reading) this.values.give(wanted.series, reading, row.printed(index));
      else wanted.series.unitCheck.refuse(row.printed(index));
    }
  }

  private readLabel(sought: Sought, places: Labelled[], line: string): void {
    const { series } = sought;
    const { name } = series;
    const { reading, printed, qualifier, isBare } = places[0] as Labelled;
    if (places.length > 1) {
      const longer = new Set(places.flatMap((place) => (place.qualifier ? `${place.qualifier} ${name}` : [])));
      this.notices.raise({ code: 'name-twice', name, line, longer: [...longer].slice(0, 3) });
    } else if (Number.isNaN(reading.value)) {
      // A NaN cannot end a run well, so it counts however it is labelled. But `*** name ***` is a banner.
      const isBanner = printed.startsWith('*') && isBare && (series.count === 0 || /^\W*\*/.test(line));
      if (!isBanner) this.values.give(series, reading, printed);
    } else if (this.isSameValue(sought, qualifier)) {
      this.values.give(series, reading, printed);
    } else if (!series.isOnlyCounted) {
      const usual = sought.isColumn ? '' : `${series.qualifier} ${name}`.trim();
      this.notices.raise({ code: 'other-label', name, line, usual, other: qualifier && `${qualifier} ${name}` });
    }
  }

  /** `kinetic energy` and `total energy` are two values. A column outranks a label, and a plain label any other. */
  private isSameValue({ series, isColumn }: Sought, qualifier: string): boolean {
    if (series.isOnlyCounted) return true;
    if (isColumn) return false;
    if (series.qualifier === undefined || qualifier === '') series.qualifier = qualifier;
    return qualifier === series.qualifier || qualifier.toLowerCase() === series.qualifier.toLowerCase();
  }
}
