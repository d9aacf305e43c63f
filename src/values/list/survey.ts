import type { Reading } from '../../numbers.ts';
import { Claim } from '../reading/claim.ts';
import { EveryName, MAX_WORDS } from '../reading/every-name.ts';
import { type Label, subjectOf } from '../reading/label.ts';
import { isOpenEnded } from '../reading/prose.ts';
import { Reader } from '../reading/reader.ts';
import { Column } from '../reading/tables/column.ts';
import { Forgotten } from './forgotten.ts';
import { byInterest, FoundName } from './found-name.ts';

/** Most names are only other ways to write one that is listed. */
const MAX_NAMES = 8000;
const MAX_LISTED = 1000;
const NO_NAME = /["=]|[':,;]$|.{200}/;

export type SurveyReader = Pick<Reader, 'read' | 'learnHeaders'>;

export interface SurveyEvents {
  /** For the names that are listed. */
  onSample?(name: string, value: number): void;
  onForget?(name: string): void;
}

/** Reads every name that the output has, in a fixed amount of memory, and lists one name for each series. */
export class Survey {
  /** How many names were dropped to make room. */
  dropped = 0;
  private readonly ignoreCase: boolean;
  private readonly events: SurveyEvents;
  private readonly names = new Map<string, { found: FoundName; claim: Claim }>();
  private readonly forgotten = new Forgotten();
  private listedCount = 0;
  private line = 0;
  /** The table that the present line is a row of, and the places in it that have a listed name. */
  private table: object | undefined;
  private readonly taken = new Set<number>();

  constructor(ignoreCase: boolean, events: SurveyEvents = {}) {
    this.ignoreCase = ignoreCase;
    this.events = events;
  }

  /** Those that people watch come first. */
  get listed(): FoundName[] {
    return [...this.names.values()].flatMap(({ found }) => (found.isListed ? found : [])).sort(byInterest);
  }

  /** The listed names that are not among these. */
  beside(named: { name: string }[]): FoundName[] {
    const keys = new Set(named.map(({ name }) => this.keyOf(name)));
    return this.listed.filter(({ name }) => !keys.has(this.keyOf(name)));
  }

  has(name: string): boolean {
    return Boolean(this.names.get(this.keyOf(name))?.found.count);
  }

  /** For one source. `read` takes each of its lines. */
  newReader(): SurveyReader {
    const giveUp = (claim: Claim): void => this.forget([...this.names].filter(([, each]) => each.claim === claim));
    const reader = new Reader(new EveryName((name) => this.claimOf(name), giveUp));
    return {
      learnHeaders: (lines) => reader.learnHeaders(lines),
      read: (line) => {
        this.line++;
        this.table = undefined;
        if (this.taken.size > 0) this.taken.clear();
        reader.read(line);
        if (this.names.size >= MAX_NAMES || this.listedCount >= MAX_LISTED) this.makeRoom();
      },
    };
  }

  private claimOf(name: string): Claim | undefined {
    const key = this.keyOf(name);
    const known = this.names.get(key);
    // A heading with a quote or a sign in it could also stand in a label, where it would not be found.
    if (known || this.names.size >= MAX_NAMES || this.forgotten.mayHave(key) || NO_NAME.test(name)) return known?.claim;
    // A slice would keep its whole chunk of output in memory.
    const found = new FoundName(structuredClone(name));
    const claim = new Claim({
      takesEveryLabel: false,
      sample: (reading, printed, from) => this.take(found, reading, printed, from),
      gap() {},
      doubt() {},
    });
    this.names.set(this.keyOf(found.name), { found, claim });
    return claim;
  }

  private take(found: FoundName, reading: Reading, printed: string, from: Label | Column): void {
    if (found.isForgotten || !found.unitCheck.accepts(reading)) return;
    found.add(reading.value, printed, this.line);
    if (this.isBestName(found.name, from) && !found.isListed) {
      found.isListed = true;
      this.listedCount++;
    }
    if (found.isListed) this.events.onSample?.(found.name, reading.value);
  }

  /** A number may have several names. The reader gives the likeliest first, and columns before labels. */
  private isBestName(name: string, from: Label | Column): boolean {
    if (from instanceof Column) this.table ??= from.table;
    const isGood =
      from instanceof Column ? from.table === this.table && !name.startsWith('(') : !this.table && isWhole(name, from);
    const place = from instanceof Column ? from.index : (from.reading?.end ?? 0);
    return isGood && !this.taken.has(place) && Boolean(this.taken.add(place));
  }

  /** Drops the less interesting half. Among labels that have come once the older go, since a series starts so too. */
  private makeRoom(): void {
    const all = [...this.names].sort(
      ([, a], [, b]) => b.found.count - a.found.count || b.found.sampledAt - a.found.sampledAt,
    );
    const listed = all
      .filter(([, { found }]) => found.isListed)
      .sort(([, a], [, b]) => Number(b.found.changes) - Number(a.found.changes));
    const others = all.filter(([, { found }]) => !found.isListed);
    this.forget([...listed.slice(MAX_LISTED / 2), ...others.slice(MAX_NAMES / 2)]);
  }

  /** Such a name is never taken up again, since its count would be wrong. */
  private forget(entries: [string, { found: FoundName }][]): void {
    for (const [key, { found }] of entries) {
      this.names.delete(key);
      this.forgotten.add(key);
      found.isForgotten = true;
      if (!found.isListed) continue;
      this.listedCount--;
      this.dropped++;
      this.events.onForget?.(found.name);
    }
  }

  private keyOf(name: string): string {
    return this.ignoreCase ? name.toLowerCase() : name;
  }
}

/** No word before the name belongs to it, nor a remark after it. */
function isWhole(name: string, { line, start, qualifier, separator }: Label): boolean {
  if (/^\s*[([](?!.*[\s=:]\d)/.test(separator) || subjectOf(line, start) || isOpenEnded(name)) return false;
  return name.includes(',')
    ? subjectOf(line, line.indexOf(', ', start) + 2) !== undefined
    : !qualifier || qualifier === 'of' || name.split(' ').length === MAX_WORDS;
}

/** For a few lines. */
export function surveyOf(lines: string[], ignoreCase = false): Survey {
  const survey = new Survey(ignoreCase);
  const reader = survey.newReader();
  for (const line of lines) reader.read(line);
  return survey;
}
