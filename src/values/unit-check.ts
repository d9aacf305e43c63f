import type { Notices } from '../messages/notices.ts';
import { hasDecimalComma, type Reading } from '../numbers.ts';
import { quoteLine } from '../text.ts';
import { isSameUnit } from './units.ts';

/** Decides which readings of one name can be compared with each other, and says so once when one cannot. */
export class UnitCheck {
  private readonly name: string;
  private readonly notices: Notices;
  private unit: string | undefined;
  private hasWarnedOfUnit = false;
  private hasWarnedOfText = false;

  constructor(name: string, notices: Notices) {
    this.name = name;
    this.notices = notices;
  }

  /** Units are never converted, so only the first one counts. NaN and infinity are the same in any unit. */
  accepts({ value, unit }: Reading): boolean {
    if (unit === this.unit || !Number.isFinite(value)) return true;
    this.unit ??= unit;
    if (isSameUnit(unit, this.unit)) return true;
    if (!this.hasWarnedOfUnit) {
      const described = (each: string): string => (each ? `the unit ${quoteLine(each)}` : 'no unit');
      this.notices.warn(
        `${this.name} first had ${described(this.unit)} and now has ${described(unit)}; ` +
          'units are not converted, so such samples are not read',
      );
    }
    this.hasWarnedOfUnit = true;
    return false;
  }

  /** For text that stands where this name's number should. */
  refuse(text: string): void {
    if (this.hasWarnedOfText || !/\d/.test(text)) return;
    this.hasWarnedOfText = true;
    const unread = `so it is not read as ${this.name}`;
    if (/^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?!\d)/.test(text)) {
      this.notices.warn(`${quoteLine(text)} is no number, ${unread}; run the command with LC_ALL=C to drop the comma`);
    } else if (hasDecimalComma(text)) {
      this.notices.hint(`${quoteLine(text)} has a decimal comma, ${unread}; run the command with LC_ALL=C`);
    } else {
      this.notices.warn(`${quoteLine(text)} is no number, ${unread}; if a number is in it, capture only that`);
    }
  }

  /** Lets the next reading set the unit. */
  reset(): void {
    this.unit = undefined;
  }
}
