import type { Notice, Notices } from '../messages/catalogue.ts';
import { plainName } from './names.ts';
import type { Doubt, Receiver } from './reading/claim.ts';
import { type Label, subjectOf } from './reading/label.ts';
import type { Series } from './series.ts';
import type { Values } from './values.ts';

const MAX_OFFERED = 3;
const SETTING_WORD = /tol|target|thresh|criteri|limit|goal|setting|param|option|config|input/i;

/** Takes what the reader finds for one of the conditions' names. Once `--track` supplies the name, that is nothing. */
export function receiverFor(series: Series, values: Values, notices: Notices): Receiver {
  const doubts = new Set<Doubt['kind']>();
  return {
    takesEveryLabel: series.isOnlyCounted,
    sample(reading, printed, from) {
      if (series.isTracked) return;
      if (series.count === 0)
        series.possibleEcho = 'line' in from && isLikeSetting(from, reading.value) ? from.line : undefined;
      values.give(series, reading, printed);
    },
    gap(text) {
      if (!series.isTracked) values.giveGap(series, text);
    },
    doubt(doubt) {
      if (series.isTracked || doubts.has(doubt.kind)) return;
      doubts.add(doubt.kind);
      notices.raise(noticeOf(doubt, series.name));
    },
  };
}

/** People type small round numbers, such as 1e-6, and solvers do not compute them. */
function isLikeSetting({ line, qualifier }: Label, value: number): boolean {
  return qualifier !== '' || SETTING_WORD.test(line) || /^[1-9]e-(?![12]$)/.test(value.toExponential());
}

function noticeOf(doubt: Doubt, name: string): Notice {
  switch (doubt.kind) {
    case 'name-twice':
      return { code: doubt.kind, name, line: doubt.labels[0]?.line ?? '', longer: namesForEach(doubt.labels, name) };
    case 'other-label': {
      const { label, usual } = doubt;
      const other = longerName(label, name);
      const facts = {
        line: label.line,
        usual: usual ? longerName(usual, name) : '',
        other: other === name ? '' : other,
      };
      return { code: doubt.kind, name, ...facts };
    }
    case 'column-twice':
      return { code: doubt.kind, name };
    case 'other-column':
      return { code: doubt.kind, name, header: plainName(doubt.header) };
    case 'other-table':
      return { code: doubt.kind, name, after: doubt.after };
  }
}

/** The longer names that tell these labels of one line apart. */
function namesForEach(labels: Label[], name: string): string[] {
  const [first] = labels as [Label];
  const longer = labels.slice(0, 100).map((label) => longerName(label, name));
  // Such a line is one of several, each with its own subject, and a name without the subject would mix them.
  const subject = subjectOf(first.line, first.start - (first.qualifier ? first.qualifier.length + 1 : 0));
  if (subject) return [`${subject}, ${longer[0]}`];
  return longer
    .filter((each) => each !== name && longer.indexOf(each) === longer.lastIndexOf(each))
    .slice(0, MAX_OFFERED);
}

/** With the word before it, and with its remark unless that has a count in it. */
function longerName({ qualifier, separator }: Label, name: string): string {
  const remark = /^\s*[([](?!.* \d).*[)\]]/.exec(separator)?.[0] ?? '';
  return plainName(`${qualifier} ${name}${remark}`);
}
