import { remembered } from '../memory.ts';
import type { Line } from '../tokens/line.ts';
import type { Shape } from '../tokens/shape.ts';
import type { Summary } from './finding.ts';

const STATISTICS_WORDS = ['AVERAGES', 'A V E R A', 'FLUCTUATIONS', 'F L U C T'];
/** A line with none of these heads no summary. */
export const SUMMARY_WORDS = [...STATISTICS_WORDS, 'SUMMARY', 'FINAL RESULTS', 'Averages', 'Summary', 'averages'];

const HEADING = new RegExp(SUMMARY_WORDS.join('|'));
const STATISTICS = new RegExp(STATISTICS_WORDS.join('|'));
/** As `final averages taken over 200 steps`, which is a heading although it is a sentence. */
const AVERAGES_OVER = /[Aa]verages (?:\w+ )?over /;
/** A line with a value of its own, or a sentence, is no heading. */
const NO_HEADING = /[=:]\s*0|0\.0|(?:\b[a-z]+\b[^a-z]*){4}|averages/;
const MAX_HEADING_LENGTH = 200;
const MAX_LINES = 30;

const partOf = remembered(({ text }: Shape): 'statistics' | 'heading' | 'values' | 'text' | 'blank' => {
  if (text.length <= MAX_HEADING_LENGTH && HEADING.test(text)) {
    if (AVERAGES_OVER.test(text)) return 'statistics';
    if (!NO_HEADING.test(text)) return STATISTICS.test(text) ? 'statistics' : 'heading';
  }
  return /0\.0|[=:]\s*0/.test(text) ? 'values' : /[\p{L}\d]/u.test(text) ? 'text' : 'blank';
});

/** Follows the paragraph under a heading such as AVERAGES, whose numbers sum up earlier ones. */
export class Summaries {
  /** The one that the latest line is in. */
  current: Summary | undefined;
  private linesLeft = 0;
  private hasValues = false;

  read({ shape, text }: Line): void {
    const part = partOf(shape);
    if (part === 'heading' || part === 'statistics') {
      this.current = { heading: text, isStatistics: part === 'statistics' };
      this.linesLeft = MAX_LINES;
      this.hasValues = false;
    } else if (this.current) {
      if (this.linesLeft-- === 0 || (this.hasValues && part === 'blank')) this.current = undefined;
      this.hasValues ||= part === 'values';
    }
  }
}
