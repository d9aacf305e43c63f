import { mentionOf } from './advice.ts';
import { Memory } from './reading/memory.ts';
import { Reader } from './reading/reader.ts';
import type { Line } from './reading/tokens/line.ts';
import type { Shape } from './reading/tokens/shape.ts';
import type { Series } from './series.ts';
import type { Values } from './values.ts';

/** Finds the samples of the run's names in one source's lines. */
export class Sampler {
  readonly words: string[];
  readonly reader: Reader;
  private readonly series: Series[];
  /** The names for which every line that has them is of interest: those with no sample, and those of `--show`. */
  private sought: { series: Series; regex: RegExp }[];
  private readonly mentions = new Memory<Shape, Series[]>();

  constructor(values: Values) {
    this.series = values.untracked;
    this.words = values.wanted.words;
    this.reader = new Reader(values.wanted);
    this.sought = this.series.map((series) => ({
      series,
      regex: mentionOf(series.name, values.ignoreCase ? 'i' : ''),
    }));
  }

  read(text: string): void {
    // A --track that names its values may turn out to supply every name.
    while (this.series.length > 0 && (this.series[0] as Series).isTracked) this.series.shift();
    if (this.series.length === 0) return;
    const line = this.reader.read(text);
    if (this.sought.length > 0) this.noteMentions(line);
  }

  private noteMentions(line: Line): void {
    const mentioned = this.mentions.get(line.shape) ?? this.mentions.keep(line.shape, this.mentionedIn(line.text));
    for (const series of mentioned) if (isSought(series)) series.places.noteMention(line);
    if (!isSought(this.sought[0]?.series as Series)) this.sought = this.sought.filter(({ series }) => isSought(series));
  }

  private mentionedIn(text: string): Series[] {
    return this.sought.filter(({ regex }) => regex.test(text)).map(({ series }) => series);
  }
}

function isSought({ count, isShown }: Series): boolean {
  return count === 0 || isShown;
}
