import type { Notices } from '../messages/catalogue.ts';
import { Places } from './places.ts';
import type { Summary } from './sample.ts';
import { UnitCheck } from './unit-check.ts';

/** All that is known of one name. Lines are numbered over all sources. */
export class Series implements Summary {
  readonly name: string;
  readonly unitCheck: UnitCheck;
  /** The options whose conditions read it as a number. */
  readonly readBy = new Set<'stop-if' | 'fail-if' | 'expect'>();
  /** A condition has it, if only in count(). */
  isNamed = false;
  /** Some condition has it in more than count() and stalled(), which both can do without a number. */
  needsNumber = false;
  /** `--show` has it. */
  isShown = false;
  /** `--track` supplies it, so it is read in no other way. */
  isTracked = false;
  /** The line of its first sample, if that looks like a setting. */
  possibleEcho: string | undefined;
  /** It had a number before the last `--after`, which was not taken. */
  cameEarly = false;
  /** The first file that gave it a sample. */
  file: string | undefined;

  readonly places = new Places();

  count = 0;
  /** The lines on which a `--track` group gave it text that is no sample. */
  textCount = 0;
  first = Number.NaN;
  last = Number.NaN;
  min = Number.NaN;
  max = Number.NaN;
  /** The number of the first sample with that extreme, from 1. */
  minAt = 0;
  maxAt = 0;
  /** How many samples only repeated the number of a progress bar's last frame, and whether the latest did. */
  redraws = 0;
  endsInRedraw = false;
  private wasFrame = false;
  /** The latest sample as it was printed, or the latest text if there is no sample. */
  printed: string | null = null;
  /** What the conditions see. It is `last`, unless lines after the success have given more. */
  current = Number.NaN;
  /** The last line that gave it a sample, and the last that gave it anything. */
  sampledAt = -1;
  seenAt = -1;
  /** The last line on which it was read. With `--per-step`, the sample comes later. */
  readAt = -1;
  /** The last line on which its number could not be read. It is unknown from there to its next sample. */
  gapAt = -1;
  /** The last line on which its sample was in doubt. No success may rest on that one. */
  doubtfulAt = -1;
  /** What last stood in its place without giving a sample, such as `00:12:07`, and on which line. */
  text = '';
  textAt = -1;

  constructor(name: string, notices: Pick<Notices, 'raise'>) {
    this.name = name;
    this.unitCheck = new UnitCheck(name, notices);
  }

  /** As it was printed. Null at a gap. */
  get latest(): string | null {
    return this.gapAt > this.sampledAt ? null : this.printed;
  }

  /** Only count() has it, so it need not be a number, and need not come at all. */
  get isOnlyCounted(): boolean {
    return this.isNamed && this.readBy.size === 0 && !this.isShown;
  }

  /** Only stalled() reads it, which goes by the text where there is no number. */
  get isOnlyTimed(): boolean {
    return this.readBy.size > 0 && !this.needsNumber && !this.isShown;
  }

  get onlyMeansSuccess(): boolean {
    return this.readBy.size > 0 && !this.readBy.has('fail-if');
  }

  /** A `--track` group that no condition has, and that captures words. It may be there only to be read by people. */
  get seenAsText(): boolean {
    return !this.isNamed && this.textCount > 0;
  }

  /** `isFrame`: the line will be written over, as a frame of a progress bar is. */
  add(value: number, printed: string, line: number, isFrame = false): void {
    this.endsInRedraw = this.wasFrame && value === this.last;
    if (this.endsInRedraw) this.redraws++;
    this.wasFrame = isFrame;
    if (this.count++ === 0) this.first = value;
    this.last = value;
    const isFirstNumber = Number.isNaN(this.min) && (this.count === 1 || !Number.isNaN(value));
    if (value < this.min || isFirstNumber) {
      this.min = value;
      this.minAt = this.count;
    }
    if (value > this.max || isFirstNumber) {
      this.max = value;
      this.maxAt = this.count;
    }
    this.printed = printed;
    this.show(value, line);
  }

  /** Gives a sample to the conditions alone. */
  show(value: number, line: number): void {
    this.current = value;
    this.sampledAt = line;
    this.seenAt = line;
  }

  addText(text: string, line: number): void {
    this.textCount++;
    if (this.count === 0) this.printed = text;
    this.showText(line);
  }

  /** Gives a line to `count()` alone. */
  showText(line: number): void {
    this.readAt = line;
    this.seenAt = line;
  }
}
