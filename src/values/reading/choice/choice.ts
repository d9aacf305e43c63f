/** Where one name is read, since a log may print it in several places with several meanings. */
import { plainName } from '../../names.ts';
import type { FoundRow, Summary, TableDoubt } from '../findings/finding.ts';
import type { Line } from '../tokens/line.ts';
import { type Offer, RANKS } from './offer.ts';

/** The line that is being read. The reader uses one such object again and again. */
export interface Sighting {
  line: Line;
  /** Set for the findings of a table. */
  row: FoundRow | undefined;
  /** The one that the label, or the row's header, stands in. */
  summary: Summary | undefined;
  /** The line is some table's row. */
  isRow: boolean;
}

/** Why a number is not read. */
export type Reason =
  | TableDoubt
  /** Its line or header has the name twice. */
  | { kind: 'twice' }
  /** The name is read somewhere else. */
  | { kind: 'other-place'; usual: Offer }
  | { kind: 'summary'; heading: string }
  /**
   * These three leave no doubt. The number repeats the latest sample, is an average of samples, or is another value's.
   */
  | { kind: 'repeat' | 'statistics' | 'other-name' };

/** Takes what is chosen for one name. */
export interface Receiver {
  sample(value: number, offer: Offer, sighting: Sighting): void;
  /** For a sample from the same place as the last. Without this, every row is read in full. */
  sampleAgain?: ((value: number, printed: string, offer: Offer) => void) | undefined;
  /** Its place holds no plain number. `isGap` is false for a clock or a date, which nobody takes for one. */
  text(isGap: boolean, offer: Offer, sighting: Sighting): void;
  pass(reason: Reason, offer: Offer, sighting: Sighting): void;
}

/** After this many samples, a name is no echo of the input, and only a plain label or a plain table takes it over. */
export const SETTLED = 3;
/** After this many, it keeps its place for good. */
export const MAX_SAMPLES_BEFORE_MOVE = 100;
/** Two numbers that differ by less than this share are one value, printed with other digits. */
const SAME_VALUE = 1e-3;
const MANY_HEADINGS = 5;
const CLOCK_OR_DATE = /^\d+([:/-])\d+\1\d/;

/** A better place takes a name over, and among equals the first keeps it. */
export class Choice {
  readonly receiver: Receiver;
  /** Nobody wants its samples any more. */
  isClosed = false;
  private place: Offer | undefined;
  private samples = 0;
  private lastLine: Line | undefined;
  private lastRow: FoundRow | undefined;
  private lastValue = Number.NaN;
  private mayRepeat = false;
  /** How often each label with a remark has been passed over, while the name is read from a plain one. */
  private remarks: Map<string, number> | undefined;
  private lastSummary: Summary | undefined;
  private lastTable: { table: object; isSummedUp: boolean } | undefined;
  private hasComeOutsideSummaries = false;
  private cameFirstInSummary: boolean | undefined;
  private wasSummedUp = false;

  constructor(receiver: Receiver) {
    this.receiver = receiver;
  }

  /** Lets the next label set the place. */
  forgetLabel(): void {
    if (this.place?.label) this.place = undefined;
  }

  /**
   * Whether this offer has given the name a sample in this line, and will in any other, so that it need not be asked.
   */
  alwaysTakes(offer: Offer, line: Line): boolean {
    const isSettled = this.samples >= MAX_SAMPLES_BEFORE_MOVE && this.receiver.sampleAgain !== undefined;
    return isSettled && this.place === offer && this.lastLine === line;
  }

  consider(offer: Offer, sighting: Sighting): void {
    const { line, row } = sighting;
    const { label, nameWithNumbers, finding } = offer;
    if (label && nameWithNumbers && plainName(line.withNumbers(label.start, label.end)) !== nameWithNumbers) return;
    if (row?.doubt) {
      if (this.isItsPlace(offer) && finding.unit !== undefined) this.receiver.pass(row.doubt, offer, sighting);
    } else if (finding.unit === undefined) this.considerText(offer, sighting);
    // A line that is a row of the name's table gives nothing else.
    else if (line !== this.lastLine || this.place?.label) this.considerNumber(offer, sighting);
  }

  private considerNumber(offer: Offer, sighting: Sighting): void {
    const { line } = sighting;
    const value = line.valueAt(offer.finding.spot);
    // A NaN cannot end a run well, so it counts however it is labelled.
    const isLabelledNan = Number.isNaN(value) && offer.label !== undefined && !offer.rivals && line !== this.lastLine;
    if (isLabelledNan && !this.place && /^[^=:]*\*\*/.test(line.text)) return;
    const reason = isLabelledNan ? undefined : this.reasonAgainst(offer, value, sighting);
    if (reason) {
      this.receiver.pass(this.isRepeat(value, reason) ? { kind: 'repeat' } : reason, offer, sighting);
      return;
    }
    if (!isLabelledNan) this.place = offer;
    this.samples++;
    this.lastLine = line;
    this.lastRow = sighting.row;
    this.lastValue = value;
    this.mayRepeat = true;
    this.receiver.sample(value, offer, sighting);
  }

  private reasonAgainst(offer: Offer, value: number, sighting: Sighting): Reason | undefined {
    const { summary, row, line } = sighting;
    // The last row may come once more after the summary, with its header.
    if (this.wasSummedUp && row && value === this.lastValue && line.text === this.lastLine?.text)
      return { kind: 'repeat' };
    if (this.isSummedUp(sighting) && summary) {
      return summary.isStatistics ? { kind: 'statistics' } : { kind: 'summary', heading: summary.heading };
    }
    const usual = this.place;
    if (usual && !this.isItsPlace(offer) && !this.mayTakeOver(offer, usual)) {
      return this.isOtherName(offer, usual) ? { kind: 'other-name' } : { kind: 'other-place', usual };
    }
    return offer.rivals && { kind: 'twice' };
  }

  private considerText(offer: Offer, sighting: Sighting): void {
    const usual = this.place;
    const hasNumbers = usual !== undefined && usual.rank < RANKS.text;
    if (sighting.line === this.lastLine) return;
    if (usual && !this.isItsPlace(offer) && (hasNumbers || offer.rank >= usual.rank)) return;
    // A banner's `Time : 02:07:45` is not where `Time = 1` stands.
    const isClock = offer.label && CLOCK_OR_DATE.test(sighting.line.textAt(offer.finding.spot));
    if (isClock && hasNumbers && signOf(offer) !== signOf(usual)) return;
    if (!hasNumbers) this.place = offer;
    this.receiver.text(hasNumbers || !isClock, offer, sighting);
  }

  /**
   * A table may come again with other columns, if it starts with the same heading, or keeps all or many of the old
   * ones.
   */
  private isItsPlace({ key, finding: { place } }: Offer): boolean {
    const usual = this.place?.finding.place;
    if (key === this.place?.key) return true;
    if (place.kind !== 'column' || usual?.kind !== 'column' || place.heading !== usual.heading) return false;
    const known = new Set(place.headings);
    const shared = usual.headings.filter((heading) => known.has(heading)).length;
    return shared === usual.headings.length || (shared >= MANY_HEADINGS && 2 * shared > usual.headings.length);
  }

  private mayTakeOver({ rank, finding: { place } }: Offer, usual: Offer): boolean {
    if (Math.floor(rank) >= Math.floor(usual.rank)) return false;
    const isPlain = place.kind === 'column' ? place.isPlain : rank === RANKS.plain;
    return this.samples < (isPlain ? MAX_SAMPLES_BEFORE_MOVE : SETTLED);
  }

  /** `Cl(f)` is another value as long as a plain `Cl` comes as often. If `Cl` was only a banner's, that is in doubt. */
  private isOtherName({ label, rank }: Offer, usual: Offer): boolean {
    if (rank === RANKS.bars) return usual.finding.place.kind === 'column';
    if (!label?.remark || usual.rank > RANKS.plain) return false;
    this.remarks ??= new Map();
    const count = (this.remarks.get(label.remark) ?? 0) + 1;
    if (this.remarks.size < MAX_SAMPLES_BEFORE_MOVE) this.remarks.set(label.remark, count);
    return count <= this.samples;
  }

  /** A closing line may print the last value once more. A place that does so again and again may be the name's own. */
  private isRepeat(value: number, { kind }: Reason): boolean {
    const isRepeat =
      kind !== 'twice' && this.mayRepeat && Math.abs(value - this.lastValue) <= SAME_VALUE * Math.abs(value);
    this.mayRepeat &&= !isRepeat;
    return isRepeat;
  }

  /** A summary has each name once, or in one table. A name that came first in a summary is read there. */
  private isSummedUp({ summary: above, row, line }: Sighting): boolean {
    if (row && row.table === this.lastTable?.table) return this.lastTable.isSummedUp;
    // A row with a later step sums up nothing, whatever stands above its header.
    const summary =
      above?.isStatistics === false && stepOf(row, line) > stepOf(this.lastRow, this.lastLine) ? undefined : above;
    const isInSummary = summary !== undefined && summary !== this.lastSummary;
    this.lastSummary = summary;
    this.hasComeOutsideSummaries ||= !isInSummary;
    this.cameFirstInSummary ??= isInSummary;
    this.wasSummedUp = isInSummary && (summary.isStatistics ? this.hasComeOutsideSummaries : !this.cameFirstInSummary);
    if (row) this.lastTable = { table: row.table, isSummedUp: this.wasSummedUp };
    return this.wasSummedUp;
  }
}

function signOf({ finding: { place } }: Offer): string {
  return place.kind === 'label' ? place.sign : '';
}

/** A row's first number. */
function stepOf(row: FoundRow | undefined, line: Line | undefined): number {
  const first = row?.findings.find(({ unit }) => unit !== undefined);
  return first && line ? line.valueAt(first.spot) : Number.NaN;
}
