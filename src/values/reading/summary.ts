/** The prefilter lets through the lines that have one of these. */
export const SUMMARY_WORDS = [
  'AVERAGES',
  'A V E R A',
  'FLUCTUATIONS',
  'F L U C T',
  'SUMMARY',
  'FINAL RESULTS',
  'Averages',
  'Summary',
];

const HEADING = new RegExp(SUMMARY_WORDS.join('|'));
/** A line with a value of its own, or a sentence, is no heading. */
const NO_HEADING = /[=:]\s*[-+]?\.?\d|\d\.\d|(?:\b[a-z]+\b[^a-z]*){4}/;
const MAX_HEADING_LENGTH = 200;
const MAX_LINES = 30;

/** Follows the block under a heading such as AVERAGES. Its numbers sum up earlier samples, and are no new ones. */
export class Summaries {
  /** Stands for the block that the latest line is in. */
  current: { linesLeft: number; hasValues: boolean } | undefined;

  read(line: string, mayHead: boolean): void {
    const { current } = this;
    if (mayHead && headsSummary(line)) this.current = { linesLeft: MAX_LINES, hasValues: false };
    else if (current) {
      const endsParagraph = !/[\p{L}\d]/u.test(line);
      if (current.linesLeft-- === 0 || (current.hasValues && endsParagraph)) this.current = undefined;
      current.hasValues ||= /\d\.\d|[=:]\s*[-+]?\d/.test(line);
    }
  }
}

function headsSummary(line: string): boolean {
  return line.length <= MAX_HEADING_LENGTH && HEADING.test(line) && !NO_HEADING.test(line);
}
