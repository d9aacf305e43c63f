import type { Notices } from '../messages/catalogue.ts';
import { hasDecimalComma, hasThousandsComma } from '../numbers.ts';
import { isSameUnit } from './units.ts';

/** Decides which readings of one name can be compared with each other, and says so when one cannot. */
export class UnitCheck {
  private readonly name: string;
  private readonly notices: Pick<Notices, 'raise'>;
  private unit: string | undefined;

  constructor(name: string, notices: Pick<Notices, 'raise'>) {
    this.name = name;
    this.notices = notices;
  }

  /** Units are never converted, so only the first one counts. NaN and infinity are the same in any unit. */
  fits(value: number, unit: string): boolean {
    if (unit === this.unit || !Number.isFinite(value)) return true;
    this.unit ??= unit;
    return isSameUnit(unit, this.unit);
  }

  /** Like `fits`, with a warning. */
  accepts(value: number, unit: string): boolean {
    if (this.fits(value, unit)) return true;
    this.notices.raise({ code: 'other-unit', name: this.name, first: this.unit ?? '', now: unit });
    return false;
  }

  /** For text that stands where this name's number should. */
  refuse(text: string): void {
    if (!/\p{Nd}/u.test(text)) return;
    const code = hasThousandsComma(text)
      ? 'thousands-separator'
      : hasDecimalComma(text)
        ? 'decimal-comma'
        : 'not-a-number';
    this.notices.raise({ code, name: this.name, text });
  }

  /** Lets the next reading set the unit. */
  reset(): void {
    this.unit = undefined;
  }
}
