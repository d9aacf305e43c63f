import { Excerpt } from './excerpt.ts';
import type { Feed } from './feed.ts';

const BYTES_FOR_A_LINE = 400;
const MAX_BYTES = 16 * 1024 * 1024;
/** With more sources, each would get too few lines to be of use. */
const MAX_SOURCES = 3;
const MAX_KEPT = 256;

export interface Quote {
  source: string;
  lines: string[];
}

/** Keeps the last lines that the user was not shown, to quote them if the run fails. */
export class Tail {
  private readonly count: number;
  private readonly linesAfterFailure: number;
  /** The source that wrote last is last. */
  private readonly excerpts = new Map<Feed, Excerpt>();
  /** The source of the line that failed the run, and how many more of its lines are kept. */
  private failed: { feed: Feed; linesLeft: number } | undefined;

  /** Unless the run goes on after a failure, half of the lines are kept for what led up to it. */
  constructor(count: number, runsOn: boolean) {
    this.count = count;
    this.linesAfterFailure = runsOn ? Infinity : count >> 1;
  }

  add(feed: Feed, bytes: Buffer): void {
    const { failed } = this;
    let end = bytes.length;
    if (failed?.feed === feed) {
      for (end = 0; end < bytes.length && failed.linesLeft > 0; failed.linesLeft--) {
        end = bytes.indexOf(0x0a, end) + 1 || bytes.length;
      }
    }
    if (end === 0 || this.count === 0) return;
    const excerpt =
      this.excerpts.get(feed) ?? new Excerpt('last', Math.min(MAX_BYTES, (this.count + 20) * BYTES_FOR_A_LINE));
    excerpt.add(bytes.subarray(0, end));
    this.excerpts.delete(feed);
    this.excerpts.set(feed, excerpt);
    if (this.excerpts.size > MAX_KEPT) this.forget(this.excerpts.keys().next().value as Feed);
  }

  /** Notes that the line which was added last has failed the run. */
  markFailure(feed: Feed): void {
    this.failed = { feed, linesLeft: this.linesAfterFailure };
  }

  forget(feed: Feed): void {
    this.excerpts.delete(feed);
  }

  /** The lines are shared evenly among the sources that wrote last. A file with the failure in it gets them all. */
  quotes(): Quote[] {
    const { count } = this;
    const failed = this.failed?.feed;
    const all = [...this.excerpts];
    const chosen =
      failed?.parts.kind === 'file'
        ? all.filter(([feed]) => feed === failed)
        : all.slice(-Math.min(count, MAX_SOURCES));
    const quotes = chosen.map(([feed, excerpt]) => ({ source: feed.parts.name, lines: excerpt.lines(feed.encoding) }));
    let left = count;
    for (const [index, quote] of quotes.toSorted((a, b) => a.lines.length - b.lines.length).entries()) {
      quote.lines = quote.lines.slice(-Math.floor(left / (quotes.length - index)));
      left -= quote.lines.length;
    }
    return quotes.filter(({ lines }) => lines.length > 0);
  }
}
