import type { Notice, Notices } from '../messages/catalogue.ts';
import { trackFor } from './advice.ts';
import { Contexts } from './contexts.ts';
import { plainName } from './names.ts';
import type { Reason, Receiver, Sighting } from './reading/choice/choice.ts';
import { type Offer, subjectOf } from './reading/choice/offer.ts';
import type { Line } from './reading/tokens/line.ts';
import type { Series } from './series.ts';
import type { Values } from './values.ts';

const MAX_OFFERED = 3;
const SETTING_WORD = /tol|target|thresh|criteri|limit|goal|setting|param|option|config|input/i;

/** Takes what the reader chooses for one of the run's names. Once `--track` supplies the name, that is nothing. */
export class SeriesReceiver implements Receiver {
  readonly sampleAgain: Receiver['sampleAgain'];
  private readonly series: Series;
  private readonly values: Values;
  private readonly notices: Notices;
  /** The kinds of reason that have been put into words. */
  private readonly said = new Set<string>();
  private readonly contexts = new Contexts();

  constructor(series: Series, values: Values, notices: Notices) {
    this.series = series;
    this.values = values;
    this.notices = notices;
    if (series.isShown) return;
    this.sampleAgain = (value, printed, { finding }) => {
      if (!series.isTracked) values.give(series, value, finding.unit ?? '', printed);
    };
  }

  sample(value: number, offer: Offer, sighting: Sighting): void {
    const { series, values } = this;
    const { line } = sighting;
    const before = series.last;
    if (series.isTracked) return;
    if (series.count === 0) this.noteFirst(value, offer, line);
    values.give(series, value, offer.finding.unit ?? '', line.textAt(offer.finding.spot));
    const isTaken = series.readAt === values.line;
    if (series.isShown)
      series.places.note(isTaken ? 'read' : values.isHeldBack(series) ? 'early' : 'other-unit', offer, sighting);
    if (isTaken && !Number.isNaN(value) && !values.isLate) this.noteContext(value === before, offer, line);
  }

  text(isGap: boolean, offer: Offer, sighting: Sighting): void {
    const { series } = this;
    if (series.isTracked) return;
    const text = sighting.line.textAt(offer.finding.spot);
    this.values.giveText(series, text);
    if (isGap) this.values.giveGap(series, text);
    if (series.isShown) series.places.note('text', offer, sighting);
  }

  pass(reason: Reason, offer: Offer, sighting: Sighting): void {
    const { series, values } = this;
    if (series.isShown) series.places.note(reason.kind, offer, sighting);
    const kind = `${reason.kind} ${offer.finding.place.kind}`;
    if (series.isTracked || values.isLate || values.isHeldBack(series) || this.said.has(kind)) return;
    this.said.add(kind);
    this.notices.raise(noticeOf(reason, series.name, offer, sighting));
  }

  private noteContext(isRepeat: boolean, offer: Offer, line: Line): void {
    const earlier = this.contexts.note(offer, line);
    if (!earlier) return;
    if (earlier.isSettled && !isRepeat) this.values.doubt(this.series);
    this.notices.raise({ code: 'mixed-lines', name: this.series.name, one: earlier.firstLine, other: line.text });
  }

  private noteFirst(value: number, { label, finding: { place } }: Offer, line: Line): void {
    // People type small round numbers, such as 1e-6, and solvers do not compute them.
    const isLikeSetting =
      label?.qualifier || SETTING_WORD.test(line.text) || /^[1-9]e-(?![12]$)/.test(value.toExponential());
    this.series.possibleEcho = label && isLikeSetting ? line.text : undefined;
    if (place.kind === 'label' && place.followers > 0) {
      this.notices.raise({ code: 'more-numbers', name: this.series.name, line: line.text });
    }
  }
}

function noticeOf(reason: Reason, name: string, offer: Offer, { line, row }: Sighting): Notice | undefined {
  switch (reason.kind) {
    case 'twice':
      if (row) return { code: 'column-twice', name, header: plainName(row.table.header) };
      return { code: 'name-twice', name, line: line.text, longer: namesForEach(offer.rivals ?? [], name, line) };
    case 'other-place': {
      if (row) return { code: 'other-column', name, header: plainName(row.table.header) };
      const other = longerName(offer, name);
      const usual = reason.usual.label ? longerName(reason.usual, name) : '';
      const track = offer.label?.qualifier ? trackFor(name, line.text) : undefined;
      return { code: 'other-label', name, line: line.text, usual, other: other === name ? '' : other, track };
    }
    case 'other-table':
      return { code: reason.kind, name, after: reason.after };
    case 'earlier-row':
      return { code: reason.wasRead ? 'doubtful-sample' : 'skipped-row', name, line: reason.line };
    case 'summary':
      return { code: 'in-summary', name, line: line.text, heading: plainName(reason.heading) };
    default:
      return undefined;
  }
}

/** The longer names that tell these labels of one line apart. */
function namesForEach(rivals: Offer[], name: string, { shape }: Line): string[] {
  const longer = rivals.slice(0, 100).map((offer) => longerName(offer, name));
  const { start = 0, qualifier = '' } = rivals[0]?.label ?? {};
  // Such a line is one of several, each with its own subject, and a name without the subject would mix them.
  const subject = subjectOf(shape.text, start - (qualifier ? qualifier.length + 1 : 0));
  if (subject) return [`${subject}, ${longer[0]}`];
  return longer
    .filter((each) => each !== name && longer.indexOf(each) === longer.lastIndexOf(each))
    .slice(0, MAX_OFFERED);
}

/** With the word before it and its remark, unless they have a number. */
function longerName({ label }: Offer, name: string): string {
  const { qualifier = '', remark = '' } = label ?? {};
  const before = /\d/.test(qualifier) ? '' : qualifier;
  return plainName(`${before} ${name}${/[\s=:]0/.test(remark) ? '' : remark}`);
}
