import { copyOf } from '../../text.ts';
import { Choice, MAX_SAMPLES_BEFORE_MOVE, type Sighting } from '../reading/choice/choice.ts';
import type { Offer } from '../reading/choice/offer.ts';
import { Reader } from '../reading/reader.ts';
import { type PerStep, StepSamples } from '../step-samples.ts';
import { EveryName } from './every-name.ts';
import { Forgotten } from './forgotten.ts';
import { byInterest, FoundName } from './found-name.ts';

/** Most names are only other ways to write one that is listed. */
const MAX_NAMES = 8000;
const MAX_LISTED = 1000;
/** A heading with a quote, a sign or a number in front could also stand in a label, where it would not be found. */
const NO_NAME = /["=;{}]|^[':]|[':,;]$|^\d+ |^[^(]*\)|.{200}/;
/** With more lines of text than this before them, lines of numbers are no file of their own, but perhaps a matrix. */
const MAX_TEXTS_BEFORE_POSITIONS = 3;

export type SurveyReader = Pick<Reader, 'read' | 'learnHeaders'>;

export interface SurveyEvents {
  /** Returns what is to be told of each of the name's samples, from its first on. */
  onListed?(name: string): (value: number) => void;
  onGap?(found: FoundName, text: string): void;
  onForget?(name: string): void;
}

interface Entry {
  found: FoundName;
  choice: Choice;
}

/** Reads every name that the output has, in a fixed amount of memory, and lists one name for each series. */
export class Survey {
  /** How many names were dropped to make room. */
  dropped = 0;
  private readonly ignoreCase: boolean;
  private readonly events: SurveyEvents;
  private readonly names = new Map<string, Entry>();
  private readonly everyName: EveryName;
  private readonly forgotten = new Forgotten();
  private readonly step: StepSamples<FoundName> | undefined;
  private listedCount = 0;
  private line = 0;
  /** How many lines have had words and were no comments. It stops counting once they are too many. */
  private texts = 0;

  constructor(ignoreCase: boolean, events: SurveyEvents = {}, perStep?: PerStep) {
    this.step = perStep && new StepSamples(perStep);
    this.ignoreCase = ignoreCase;
    this.events = events;
    this.everyName = new EveryName(
      (name) => this.choiceOf(name),
      (columns) =>
        this.forget(columns.flatMap(({ names }) => names).flatMap((name) => this.names.get(this.keyOf(name)) ?? [])),
    );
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
    for (const { name: found, value } of this.step?.end() ?? []) {
      if (value !== undefined) found.add(value, '', this.line);
    }
  }

  /** For one source. `read` takes each of its lines. */
  newReader(): SurveyReader {
    const reader = new Reader(this.everyName);
    return {
      learnHeaders: (lines) => reader.learnHeaders(lines),
      read: (text) => {
        this.line++;
        if (this.texts <= MAX_TEXTS_BEFORE_POSITIONS && /^[^#%@]*?\p{L}{4}/u.test(text)) this.texts++;
        const line = reader.read(text);
        if (this.names.size >= MAX_NAMES || this.listedCount >= MAX_LISTED) this.makeRoom();
        return line;
      },
    };
  }

  private choiceOf(name: string): Choice | undefined {
    const key = this.keyOf(name);
    const known = this.names.get(key);
    if (known || this.forgotten.mayHave(key) || NO_NAME.test(name)) return known?.choice;
    if (this.names.size >= MAX_NAMES) {
      this.forgotten.add(key);
      return undefined;
    }
    const found = new FoundName(copyOf(name));
    const choice: Choice = new Choice({
      sample: (value, offer, sighting) => this.take(entry, value, offer, sighting),
      text: (isGap, { finding }, { line }) => isGap && this.events.onGap?.(found, line.textAt(finding.spot)),
      pass() {},
    });
    const entry = { found, choice };
    this.names.set(this.keyOf(found.name), entry);
    return choice;
  }

  private take({ found, choice }: Entry, value: number, offer: Offer, { row, isRow }: Sighting): void {
    if (!found.unitCheck.accepts(value, offer.finding.unit ?? '')) return;
    if (!found.isListed) {
      if ((row || !isRow) && this.isBest(found, offer)) this.list(found, offer);
      // From here on it cannot move to a place for which it is the best name.
      else if (found.count >= MAX_SAMPLES_BEFORE_MOVE) choice.isClosed = true;
    }
    if (this.step) this.step.offer(found, value, '');
    else found.add(value, '', this.line);
  }

  private isBest({ name }: FoundName, { isBest, finding: { place } }: Offer): boolean {
    if (place.kind === 'position') return this.texts <= MAX_TEXTS_BEFORE_POSITIONS;
    if (place.kind === 'label') return isBest === true;
    // Rows that come later without their header are no reason to offer their cells by position.
    this.texts = Infinity;
    return isBest === true && !name.startsWith('(');
  }

  private list(found: FoundName, { finding: { place } }: Offer): void {
    found.isInventory = place.kind === 'column' && place.isInventory;
    found.list(this.events.onListed?.(found.name));
    this.listedCount++;
  }

  /** Drops the less interesting half. Among labels that have come once the older go, since a series starts so too. */
  private makeRoom(): void {
    const all = [...this.names.values()].sort(
      (a, b) => b.found.count - a.found.count || b.found.sampledAt - a.found.sampledAt,
    );
    const listed = all
      .filter(({ found }) => found.isListed)
      .sort((a, b) => Number(b.found.changes) - Number(a.found.changes));
    const others = all.filter(({ found }) => !found.isListed);
    this.forget([...listed.slice(MAX_LISTED / 2), ...others.slice(MAX_NAMES / 2)]);
  }

  /** Such a name is never taken up again, since its count would be wrong. */
  private forget(entries: Entry[]): void {
    for (const { found, choice } of entries) {
      const key = this.keyOf(found.name);
      if (!this.names.delete(key)) continue;
      this.forgotten.add(key);
      choice.isClosed = true;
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
