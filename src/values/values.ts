import type { Notices } from '../messages/catalogue.ts';
import { type Reading, readNumber, withoutPunctuation } from '../numbers.ts';
import type { Condition } from './conditions/condition.ts';
import { plainName } from './names.ts';
import { Choice } from './reading/choice/choice.ts';
import { WantedNames } from './reading/choice/wanted-names.ts';
import { SeriesReceiver } from './receiver.ts';
import { Series } from './series.ts';
import { type PerStep, StepSamples } from './step-samples.ts';

/** Beyond the conditions' own names. */
const MAX_TRACKED = 256;
const MAX_NAME_LENGTH = 200;

export interface ValuesOptions {
  conditions: Condition[];
  /** The names of `--show`. */
  shown: string[];
  /** The groups of `--track` patterns that are values by their own names. */
  trackedNames: string[];
  ignoreCase: boolean;
  perStep?: PerStep | undefined;
  notices: Notices;
  onSample?: ((name: string, value: number) => void) | undefined;
}

/** A run's values by name. It takes the samples of one line at a time, from whichever source. */
export class Values {
  readonly ignoreCase: boolean;
  /** The number of the line that is being read. */
  line = 0;
  /** The last line that changed any series. */
  changedAt = -1;
  /** Where the line is from, if it is from a file. A log keeps its name when it is rotated. */
  file: string | undefined;
  /** The line will be written over, as a frame of a progress bar is. */
  isFrame = false;
  /** The line came after the success. Only `--fail-if` sees its samples, and the run's values stay as they were. */
  isLate = false;
  /** Some sample has been in doubt. */
  hasDoubts = false;
  /** The names that are found by their labels or columns. All sources agree on where each is read. */
  readonly wanted: WantedNames;

  private readonly options: ValuesOptions;
  private readonly byName = new Map<string, Series>();
  private readonly choices: Choice[];
  private readonly step: StepSamples<Series> | undefined;
  private lastGroup: { text: string; reading?: Reading | undefined } = { text: '' };
  private successCounts = false;
  private hasMixedFiles = false;
  private readonly maxNames: number;

  constructor(options: ValuesOptions) {
    this.options = options;
    this.ignoreCase = options.ignoreCase;
    this.step = options.perStep && new StepSamples(options.perStep);
    for (const { names, numericNames, onlyTimedNames, role } of options.conditions) {
      for (const name of names) this.named(name).isNamed = true;
      for (const name of numericNames) this.named(name).readBy.add(role);
      for (const name of numericNames) this.named(name).needsNumber ||= !onlyTimedNames.includes(name);
    }
    for (const name of options.shown) this.named(name).isNamed = this.named(name).isShown = true;
    this.maxNames = this.byName.size + MAX_TRACKED;
    for (const name of options.trackedNames) this.tracked(name);
    const names = this.untracked.map((series) => {
      return { name: series.name, choice: new Choice(new SeriesReceiver(series, this, options.notices)) };
    });
    this.choices = names.map(({ choice }) => choice);
    this.wanted = new WantedNames(names, this.ignoreCase);
  }

  get all(): Series[] {
    return [...this.byName.values()];
  }

  /** Those that must be found by their labels or columns. */
  get untracked(): Series[] {
    return this.all.filter(({ isTracked }) => !isTracked);
  }

  /** Success counts from here on, and what a banner printed sets no unit or label. */
  beginAnew(): void {
    this.successCounts = true;
    for (const series of this.all) series.unitCheck.reset();
    for (const choice of this.choices) choice.forgetLabel();
  }

  find(name: string): Series | undefined {
    return this.byName.get(this.keyOf(name));
  }

  /** Finds it, or adds it. */
  named(name: string): Series {
    const series = this.find(name) ?? new Series(name, this.options.notices);
    this.byName.set(this.keyOf(name), series);
    return series;
  }

  /** Before the last `--after`, a name that no `--fail-if` reads takes no samples. */
  isHeldBack(series: Series): boolean {
    return !this.successCounts && series.onlyMeansSuccess;
  }

  give(series: Series, value: number, unit: string, printed: string): void {
    if (this.isHeldBack(series)) {
      series.cameEarly = true;
      return;
    }
    // A clock that goes from `59s` to `1m` has changed, and what --track counts need have no unit.
    if (series.isOnlyTimed && !series.unitCheck.fits(value, unit)) {
      this.giveText(series, `${printed} ${unit}`);
      return;
    }
    if (!(series.isOnlyCounted && series.isTracked) && !series.unitCheck.accepts(value, unit)) return;
    if (this.file !== undefined && this.file !== series.file) this.noteFile(series, this.file);
    series.readAt = this.line;
    if (this.step) this.step.offer(series, value, printed);
    else this.record(series, value, printed);
  }

  /** With `--per-step`, this is when each name gets its sample. */
  endStep(): void {
    for (const { name: series, value, printed } of this.step?.end() ?? []) {
      if (value === undefined) series.gapAt = this.line;
      else this.record(series, value, printed);
    }
  }

  forgetStep(): void {
    this.step?.end();
  }

  private record(series: Series, value: number, printed: string): void {
    this.changedAt = this.line;
    if (this.isLate) {
      series.show(value, this.line);
      return;
    }
    series.add(value, printed, this.line, this.isFrame && !this.step);
    this.options.onSample?.(series.name, value);
    if (Number.isNaN(value) && series.onlyMeansSuccess && series.readBy.has('stop-if')) {
      this.options.notices.raise({ code: 'nan-sample', name: series.name, printed });
    }
  }

  /** Text with digits stands where the number should. */
  giveGap(series: Series, text: string): void {
    const needsNoNumber = series.isOnlyTimed || (series.isOnlyCounted && series.isTracked);
    if (needsNoNumber || this.isHeldBack(series) || !/\p{Nd}/u.test(text)) return;
    if (this.step) this.step.offer(series, undefined, text);
    else series.gapAt = this.changedAt = this.line;
    series.unitCheck.refuse(text);
  }

  /** The sample that this line has given may be wrong. */
  doubt(series: Series): void {
    series.doubtfulAt = this.line;
    this.hasDoubts = true;
  }

  /** For stalled(), which sees any change of what stands in the name's place. */
  giveText(series: Series, text: string): void {
    if (this.isHeldBack(series)) return;
    series.text = text;
    series.textAt = this.changedAt = this.line;
  }

  /** Takes the text of a `--track` group. The first that a line gives for a name is the one that counts. */
  track(name: string, text: string): void {
    const series = this.tracked(name);
    if (!series || series.readAt === this.line || this.isHeldBack(series)) return;
    // One group within another gives the same text to two names.
    if (text !== this.lastGroup.text) this.lastGroup = { text, reading: readNumber(text) };
    const { reading } = this.lastGroup;
    if (reading) this.give(series, reading.value, reading.unit, withoutPunctuation(text, reading));
    else this.giveGap(series, text);
    if (series.readAt === this.line) return;
    if (this.isLate) series.showText(this.line);
    else series.addText(text, this.line);
    this.giveText(series, text);
  }

  private noteFile(series: Series, file: string): void {
    // To count lines over several files is no mistake.
    if (series.file === undefined || series.isOnlyCounted) series.file = file;
    else if (!this.hasMixedFiles) {
      this.hasMixedFiles = true;
      this.options.notices.raise({ code: 'mixed-samples', name: series.name, one: series.file, other: file });
    }
  }

  private tracked(captured: string): Series | undefined {
    const series =
      this.find(captured) ?? (this.isLate ? this.find(plainName(captured)) : this.admit(plainName(captured)));
    if (series) series.isTracked = true;
    return series;
  }

  private admit(name: string): Series | undefined {
    if (this.find(name) || (name && name.length <= MAX_NAME_LENGTH && this.byName.size < this.maxNames))
      return this.named(name);
    if (this.byName.size >= this.maxNames) this.options.notices.raise({ code: 'too-many-names', limit: MAX_TRACKED });
    return undefined;
  }

  private keyOf(name: string): string {
    return this.ignoreCase ? name.toLowerCase() : name;
  }
}
