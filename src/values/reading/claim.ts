import type { Reading } from '../../numbers.ts';
import type { Label } from './label.ts';
import type { Column } from './tables/column.ts';
import type { Tables } from './tables/tables.ts';

/** Why a number that stands by a name is not read. */
export type Doubt =
  | { kind: 'name-twice'; labels: Label[] }
  | { kind: 'other-label'; label: Label; usual: Label | undefined }
  | { kind: 'column-twice' }
  | { kind: 'other-column'; header: string }
  | { kind: 'other-table'; after: string };

/** Takes what is read for one name. */
export interface Receiver {
  /** Its lines are only counted, so it does not matter how they are labelled. */
  readonly takesEveryLabel: boolean;
  sample(reading: Reading, printed: string, from: Label | Column): void;
  /** Its place holds what should be a number, but cannot be read. */
  gap(text: string): void;
  doubt(doubt: Doubt): void;
}

/** After this many samples, a name is no echo of the input, and only the plainest forms can take it over. */
const SETTLED = 3;
const CLOCK_OR_DATE = /^\d+([:/-])\d+\1\d/;

/**
 * Decides where one name is read, since a log may print it in several places with several meanings.
 * A column beats a label, a plain label beats any other, and among equals the first keeps it.
 */
export class Claim {
  readonly receiver: Receiver;
  /** The label that it was last read from. */
  private label: Label | undefined;
  /** By source, since each has tables of its own. */
  private columns: Map<Tables, Column> | undefined;
  /** Its first label in the line that is being read, and all of them if there are more. */
  private gathered: Label | undefined;
  private several: Label[] | undefined;
  private samples = 0;
  private lastSummary: object | undefined;
  private hasComeOutsideSummaries = false;
  private wasSummedUp = false;

  constructor(receiver: Receiver) {
    this.receiver = receiver;
  }

  /** It last stood in a summary, so its next row may be a recap. */
  get isAfterSummary(): boolean {
    return this.lastSummary !== undefined;
  }

  /** Lets the next label set the kind that is read. */
  forgetLabel(): void {
    this.label = undefined;
  }

  /** Keeps a label until its line has been searched. Returns whether it is the line's first for this name. */
  gather(label: Label): boolean {
    if (this.several) this.several.push(label);
    else if (this.gathered) this.several = [this.gathered, label];
    else this.gathered = label;
    return !this.several;
  }

  /** Judges the gathered labels. In a row of the name's own table they count for nothing. */
  judgeLabels(source: Tables, summary: object | undefined): void {
    const rivals = this.several && plainest(this.several);
    const label = (rivals ? rivals[0] : this.gathered) as Label;
    const column = this.columns?.get(source);
    this.gathered = this.several = undefined;
    if (column && source.isInRowOf(column.table)) return;
    const { reading, printed } = label;
    if (!reading) {
      if (!column && this.isItsPlace(label)) this.receiver.gap(printed);
    } else if (rivals && rivals.length > 1) this.receiver.doubt({ kind: 'name-twice', labels: rivals });
    else if (Number.isNaN(reading.value)) {
      // A NaN cannot end a run well, so it counts however it is labelled.
      if (!this.isBanner(label, column)) this.give(reading, label);
    } else if (!this.receiver.takesEveryLabel && (column || !this.mayTakeOver(label))) {
      this.receiver.doubt({ kind: 'other-label', label, usual: column ? undefined : this.label });
    } else if (!this.sumsUp(summary)) {
      this.label = label;
      this.give(reading, label);
    }
  }

  /** Asked at a column's first number. Says whether the name is read there from now on. */
  offerColumn(column: Column, source: Tables): Column['state'] {
    const { table } = column;
    const held = this.columns?.get(source);
    if (held && held.table !== table && held.table.lastRowAt === table.lastRowAt) return 'lost';
    // A row that comes again after the summary is a recap.
    if (this.wasSummedUp && held?.table.latest === table.latest) return 'waiting';
    if (this.sumsUp(table.summary)) return 'lost';
    if (held ? !column.continues(held) : this.samples >= SETTLED && this.label && !table.first.isPlain) {
      this.receiver.doubt({ kind: 'other-column', header: table.header });
      return 'lost';
    }
    if (held) held.state = 'lost';
    this.columns = (this.columns ?? new Map()).set(source, column);
    return 'read';
  }

  private give(reading: Reading, label: Label): void {
    this.samples++;
    this.receiver.sample(reading, label.printed, label);
  }

  private mayTakeOver(label: Label): boolean {
    const usual = this.label;
    if (!usual || isSameKind(label, usual)) return true;
    if (label.form) return Boolean(usual.form) && label.form === usual.form && !label.qualifier;
    return !label.qualifier || (usual.form !== '' && this.samples < SETTLED);
  }

  /** A banner's `Time : 02:07:45` is not where `Time = 1` stands. */
  private isItsPlace(label: Label): boolean {
    const usual = this.label;
    if (CLOCK_OR_DATE.test(label.printed) && label.separator.trim() !== usual?.separator.trim()) return false;
    return !usual || isSameKind(label, usual);
  }

  /** As in `*** name ***`. */
  private isBanner({ printed, separator, line }: Label, column: Column | undefined): boolean {
    return (
      printed.startsWith('*') && !/[=:]/.test(separator) && ((this.samples === 0 && !column) || /^\W*\*/.test(line))
    );
  }

  /** A summary has each name once. A name that stands nowhere else is read there. */
  private sumsUp(summary: object | undefined): boolean {
    const isInSummary = summary !== undefined && summary !== this.lastSummary;
    this.lastSummary = summary;
    this.hasComeOutsideSummaries ||= !isInSummary;
    this.wasSummedUp = isInSummary && this.hasComeOutsideSummaries;
    return this.wasSummedUp;
  }
}

/** `kinetic energy` and `total energy` are two values, and so are `loss (train)` and `loss (test)`. */
function isSameKind(a: Label, b: Label): boolean {
  return a.form === b.form && (a.qualifier === b.qualifier || a.qualifier.toLowerCase() === b.qualifier.toLowerCase());
}

function plainest(labels: Label[]): Label[] {
  if (labels.every(({ reading, form }) => reading && !form)) return labels;
  const readable = labels.filter(({ reading }) => reading);
  const plain = readable.filter(({ form }) => !form);
  return plain.length > 0 ? plain : readable.length > 0 ? readable : labels;
}
