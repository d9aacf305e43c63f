import { copyOf } from '../text.ts';
import type { Reason, Sighting } from './reading/choice/choice.ts';
import type { Offer } from './reading/choice/offer.ts';
import type { Line } from './reading/tokens/line.ts';

const MAX_PLACES = 100;

/** `early` is before the last `--after`. A `mention` has the name, but neither as a label nor over rows. */
export type Outcome = 'read' | 'text' | 'other-unit' | 'early' | 'mention' | Reason['kind'];

/** The lines of one kind in which a name has stood. */
export interface Place {
  outcome: Outcome;
  count: number;
  /** The first such line, and the name's number in it. */
  line: string;
  printed: string;
  /** The text of the line's shape. */
  shape: string;
  /** Set for a column. */
  header: string | undefined;
  offer: Offer | undefined;
}

/** Where one name has stood, and what came of it. */
export class Places {
  private readonly byKey = new Map<string, Place>();
  private last: Place | undefined;

  /** In the order in which they first came. A line that is a label's or a header is not also a mere mention. */
  get all(): Place[] {
    const all = [...this.byKey.values()];
    const isExplained = (mention: Place): boolean =>
      all.some(({ offer, shape, header }) => offer && (header ? header === mention.line : shape === mention.shape));
    return all.filter((place) => place.offer || !isExplained(place));
  }

  get mentions(): Place[] {
    return [...this.byKey.values()].filter(({ offer }) => !offer);
  }

  note(outcome: Outcome, offer: Offer, { line, row }: Sighting): void {
    if (this.last?.offer === offer && this.last.outcome === outcome) this.last.count++;
    else
      this.last = this.count(
        `${outcome} ${offer.key} ${row ? '' : line.shape.text}`,
        outcome,
        line,
        offer,
        row?.table.header,
      );
  }

  noteMention(line: Line): void {
    this.count(line.shape.text, 'mention', line, undefined, undefined);
  }

  private count(
    key: string,
    outcome: Outcome,
    line: Line,
    offer: Offer | undefined,
    header: string | undefined,
  ): Place | undefined {
    let place = this.byKey.get(key);
    if (!place && this.byKey.size < MAX_PLACES * (offer ? 2 : 1)) {
      const printed = offer ? copyOf(line.textAt(offer.finding.spot)) : '';
      place = { outcome, count: 0, line: copyOf(line.text), printed, shape: line.shape.text, header, offer };
      this.byKey.set(key, place);
    }
    if (place) place.count++;
    return place;
  }
}
