import type { Reading } from '../../numbers.ts';
import { copyOf } from '../../text.ts';
import { Claim } from '../reading/claim.ts';
import { EveryName } from '../reading/every-name.ts';
import type { Label } from '../reading/label.ts';
import { Reader } from '../reading/reader.ts';
import { Column } from '../reading/tables/column.ts';
import { type PerStep, StepSamples } from '../step-samples.ts';
import { BestNames } from './best-names.ts';
import { Forgotten } from './forgotten.ts';
import { byInterest, FoundName } from './found-name.ts';

/** Most names are only other ways to write one that is listed. */
const MAX_NAMES = 8000;
const MAX_LISTED = 1000;
const NO_NAME = /["=]|[':,;]$|^\d+ |^[^(]*\)|.{200}/;

export type SurveyReader = Pick<Reader, 'read' | 'learnHeaders'>;

export interface SurveyEvents {
  /** Returns what is to be told of each of the name's samples from now on. */
  onListed?(name: string): FoundName['onSample'];
  onGap?(found: FoundName, text: string): void;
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
  private readonly step: StepSamples<FoundName> | undefined;
  private listedCount = 0;
  private line = 0;
  private readonly bestNames = new BestNames();

  constructor(ignoreCase: boolean, events: SurveyEvents = {}, perStep?: PerStep) {
    this.step = perStep && new StepSamples(perStep);
    this.ignoreCase = ignoreCase;
    this.events = events;
  }

  /** Those that people watch come first. */
  get listed(): FoundName[] {
    return [...this.names.values()]
      .flatMap(({ found }) => (found.isListed && found.count > 0 ? found : []))
      .sort(byInterest);
  }

  /** The listed names that are not among these. */
  beside(named: { name: string }[]): FoundName[] {
    const keys = new Set(named.map(({ name }) => this.keyOf(name)));
    return this.listed.filter(({ name }) => !keys.has(this.keyOf(name)));
  }

  has(name: string): boolean {
    return Boolean(this.names.get(this.keyOf(name))?.found.count);
  }

  /** With `--per-step`, this is when each name gets its sample. */
  endStep(): void {
    for (const { name: found, value, printed } of this.step?.end() ?? []) {
      if (value !== undefined) found.add(value, printed, this.line);
    }
  }

  /** For one source. `read` takes each of its lines. */
  newReader(): SurveyReader {
    const giveUp = (claim: Claim): void => this.forget([...this.names].filter(([, each]) => each.claim === claim));
    const reader = new Reader(new EveryName((name) => this.claimOf(name), giveUp));
    return {
      learnHeaders: (lines) => reader.learnHeaders(lines),
      read: (line) => {
        this.line++;
        this.bestNames.startLine();
        reader.read(line);
        if (this.names.size >= MAX_NAMES || this.listedCount >= MAX_LISTED) this.makeRoom();
      },
    };
  }

  private claimOf(name: string): Claim | undefined {
    const key = this.keyOf(name);
    const known = this.names.get(key);
    // A heading with a quote, a sign or a number in front could also stand in a label, where it would not be found.
    if (known || this.names.size >= MAX_NAMES || this.forgotten.mayHave(key) || NO_NAME.test(name)) return known?.claim;
    const found = new FoundName(copyOf(name));
    const claim = new Claim({
      takesEveryLabel: false,
      sample: (reading, printed, from) => this.take(found, reading, printed, from),
      gap: (text) => found.isForgotten || this.events.onGap?.(found, text),
      doubt() {},
    });
    this.names.set(this.keyOf(found.name), { found, claim });
    return claim;
  }

  private take(found: FoundName, reading: Reading, printed: string, from: Label | Column): void {
    if (found.isForgotten || !found.unitCheck.accepts(reading)) return;
    if (this.bestNames.picks(found.wording, from) && !found.isListed) {
      found.isListed = true;
      found.onSample = this.events.onListed?.(found.name);
      found.isInventory = from instanceof Column && from.table.first.cells[0]?.kind === 'text';
      this.listedCount++;
    }
    if (this.step) this.step.offer(found, reading.value, printed);
    else found.add(reading.value, printed, this.line);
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
      this.step?.forget(found);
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

/** For a few lines. */
export function surveyOf(lines: string[], ignoreCase = false): Survey {
  const survey = new Survey(ignoreCase);
  const reader = survey.newReader();
  for (const line of lines) reader.read(line);
  return survey;
}
