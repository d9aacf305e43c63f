import { nameSource } from './names.ts';
import { PART_OF_NAME } from './reading/label.ts';
import { Reader } from './reading/reader.ts';
import { WantedNames } from './reading/wanted-names.ts';
import type { Series } from './series.ts';
import type { Values } from './values.ts';

/** Finds the samples of the conditions' names in one source's lines. */
export class Sampler {
  readonly words: string[];
  readonly reader: Reader;
  private readonly values: Values;
  private readonly series: Series[];
  /** The names that have had no sample. */
  private missing: { series: Series; regex: RegExp }[];

  constructor(values: Values) {
    const { untracked, ignoreCase } = values;
    const names = untracked.map((series) => ({ name: series.name, claim: values.claimOf(series) }));
    const search = new WantedNames(names, ignoreCase);
    this.values = values;
    this.series = untracked;
    this.words = search.words;
    this.reader = new Reader(search);
    this.missing = untracked.map((series) => {
      const source = nameSource(series.name);
      const whole = `${source}(?<!${PART_OF_NAME}${source})(?![\\p{L}\\p{N}_])`;
      return { series, regex: new RegExp(whole, ignoreCase ? 'iu' : 'u') };
    });
  }

  read(line: string): void {
    // A --track that names its values may turn out to supply every name.
    while (this.series.length > 0 && (this.series[0] as Series).isTracked) this.series.shift();
    if (this.series.length === 0) return;
    this.reader.read(line);
    if (this.missing.length > 0) this.noteMentions(line);
  }

  private noteMentions(line: string): void {
    for (const { series, regex } of this.missing) {
      if (series.count > 0) this.missing = this.missing.filter((each) => each.series !== series);
      else if (regex.test(line)) this.values.noteMention(series, line);
    }
  }
}
